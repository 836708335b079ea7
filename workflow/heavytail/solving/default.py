"""What `maximize` does unless it is given an algorithm. docs/solve/library.md has the reasons."""

import math

from heavytail.problems.structure import Similarities, WeightedCover
from heavytail.search.solvers import solver
from heavytail.solving import program
from heavytail.solving.bounds import facility_bound, free_cover, whole_if_due
from heavytail.solving.linear import limits_of
from heavytail.solving.relaxation import relax
from heavytail.solving.search import Search

LAZY_SWEEPS = 4  # evaluations for each element, with which `greedy_swaps` completes a set


def by_default(search: Search, has_start: bool, effort: int) -> None:
    """After `greedy`, it spends at most so many evaluations, as an `effort`."""
    constrained, instance = search.checks.constrained, search.checks.instance
    form = constrained.original.structure and constrained.original.structure()
    if has_start and instance.first_set is not None:
        search.offer(instance.first_set)
    greedy = None if has_start else _greedy(search)
    search.evaluations = min(search.evaluations, effort)
    if isinstance(form, WeightedCover):
        _by_program(search, free_cover(form, constrained))
    is_unfinished = greedy is not None and not greedy.finished
    if (
        instance.has_penalties or is_unfinished or isinstance(form, Similarities)
    ) and search.evaluations > 2 * instance.n:
        share = max(search.evaluations // 3, min(LAZY_SWEEPS * instance.n, search.evaluations))
        search.run(solver("greedy_swaps", lazy=True), share, time_share=0.3)
    if isinstance(form, Similarities) and search.goes_on and search.value > -math.inf:
        with search.timed(0.3) as deadline:
            search.bound = facility_bound(form, constrained, search.best.final, search.value, deadline)
    if search.evaluations >= 20 * instance.n or search.seconds < math.inf:
        share = 1.0 if form else 0.8
        search.run(solver("geometric_annealing"), int(share * search.evaluations), share)
    search.run(solver("one_plus_one"))


def _greedy(search: Search):  # type: ignore[no-untyped-def]
    """It may spend everything, unless it is likely to be left with too small a set."""
    n, picks = search.checks.instance.n, limits_of(search.checks.constrained).most_elements()
    is_sure = search.checks.is_submodular() or n * (picks + 1) < search.evaluations
    share = search.evaluations - (0 if is_sure else LAZY_SWEEPS * n)
    return search.run(solver("greedy"), share, time_share=1.0 if is_sure else 0.8) if share > n else None


def _by_program(search: Search, cover: WeightedCover) -> None:
    constrained = search.checks.constrained
    limits = limits_of(constrained)
    with search.timed(0.3) as deadline:
        relaxed = relax(cover, limits, deadline)
    search.bound = whole_if_due(relaxed.priced.most + cover.rounding, constrained)
    search.offer(limits.rounded(relaxed.shares))
    for size in program.CORES:
        if not search.goes_on:
            return
        with search.timed(0.3) as deadline:
            settled = program.settle(cover, limits, relaxed, search.value, size, deadline)
        if settled is None:
            return
        search.offer(settled.inside)
        search.bound = min(search.bound, whole_if_due(settled.bound, constrained))
