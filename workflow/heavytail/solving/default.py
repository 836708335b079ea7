"""What `maximize` does unless it is given an algorithm. docs/solve/library.md has the reasons."""

import math
from typing import Any

from heavytail.problems.structure import CutForm, Similarities, WeightedCover
from heavytail.search.engine import Run
from heavytail.search.solvers import solver
from heavytail.solving import cut_annealing, program
from heavytail.solving.bounds import facility_bound, free_cover, whole_if_due
from heavytail.solving.linear import limits_of
from heavytail.solving.relaxation import relax
from heavytail.solving.search import Search

# These count evaluations for each element.
LAZY_SWEEPS = 4  # with which `greedy_swaps` completes a set
ANNEALING_SWEEPS = 20  # below which annealing is of no use
MUTATION_SWEEPS = 200

SHORT_SEARCH = 16_000  # evaluations; a compiled run would thin a longer trace
left_in_python = 100_000  # evaluations of this process. They take about as long as compiling the stages.


def by_default(search: Search, has_start: bool, is_open: bool) -> None:
    """If the budget `is_open`, it is that of `greedy`, and a built-in problem's `effort` comes on top."""
    constrained, instance = search.checks.constrained, search.checks.instance
    form: Any = constrained.original.structure and constrained.original.structure()
    is_free_cut = isinstance(form, CutForm) and not constrained.has_limit
    search.in_python = _spares_compiling(search)
    if has_start:
        search.offer(search.first_set())
    greedy = None if has_start else _greedy(search)
    if is_open and instance.effort:
        search.evaluations = cut_annealing.usual_offers(form) if is_free_cut else instance.effort
    if greedy and not search.goes_on:
        search.warn_if_unfinished(solver("greedy"), greedy)
    if isinstance(form, WeightedCover | CutForm):
        if has_start and constrained.has_limit:  # the program needs a good set to beat
            _swap(search)
        _by_program(search, free_cover(form.cover if isinstance(form, CutForm) else form, constrained))
    if is_free_cut and _can_anneal(search):
        cut_annealing.anneal(search, form)
        return
    if constrained.has_limit or _has_quick_gains(search) or not (greedy and greedy.finished):
        _swap(search)
    if isinstance(form, Similarities) and search.goes_on and search.value > -math.inf:
        with search.timed(0.3) as deadline:
            search.bound = facility_bound(form, constrained, search.best.final, search.value, deadline)
    if instance.moves_slowly:
        search.run(solver("one_plus_one"), MUTATION_SWEEPS * instance.n if is_open else search.evaluations)
    elif form and _can_anneal(search):
        search.run(solver("geometric_annealing"))
    else:
        if _can_anneal(search):  # heavy tails then cross the gaps that single flips cannot
            search.run(solver("geometric_annealing"), search.evaluations * 4 // 5, time_share=0.8)
        search.run(solver("one_plus_one"))


def front_by_default(search: Search, has_start: bool, operator: Any) -> None:
    gsemo, search.in_python = solver("gsemo", operator or "unif_1"), _spares_compiling(search)
    if has_start:
        search.run(gsemo, 1)  # evaluates it
    search.in_turn([solver("greedy"), gsemo])


def _spares_compiling(search: Search) -> bool:
    """The first short searches call a user's compiled function from Python, which gives the same runs."""
    global left_in_python
    instance = search.checks.instance
    users = instance.users_function
    if (
        not (users and instance.state)
        or users.state_check
        or instance.shows_noise
        or search.seconds < math.inf
    ):
        return False
    if search.evaluations > min(SHORT_SEARCH, left_in_python):
        return False
    left_in_python -= search.evaluations
    return True


def _has_quick_gains(search: Search) -> bool:
    """The built-in problems on data have, and they also know which gains rise."""
    return bool(search.checks.instance.effort)


def _can_anneal(search: Search) -> bool:
    return search.goes_on and search.evaluations >= ANNEALING_SWEEPS * search.checks.instance.n


def _swap(search: Search) -> None:
    instance, left = search.checks.instance, search.evaluations
    share = 0.9 if instance.moves_slowly else 0.4
    if left > instance.n:
        evaluations = max(int(share * left), min(LAZY_SWEEPS * instance.n, left))
        search.run(solver("greedy_swaps", lazy=True), evaluations, share)


def _greedy(search: Search) -> Run | None:
    """It may spend everything, unless it is likely to be left with too small a set."""
    n, picks = search.checks.instance.n, limits_of(search.checks.constrained).most_elements()
    is_lazy = search.checks.is_submodular() or _has_quick_gains(search)
    is_sure = is_lazy or n * (picks + 1) < search.evaluations
    share = search.evaluations - (0 if is_sure else LAZY_SWEEPS * n)
    return search.run(solver("greedy"), share, time_share=0.7) if share > n else None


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
