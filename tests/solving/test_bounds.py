"""Bounds and the integer program against brute force."""

import math
from itertools import product

import numpy as np
import pytest
from scipy import sparse

from heavytail import instance
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.structure import CutForm
from heavytail.solving import program
from heavytail.solving.bounds import facility_bound, free_cover, upper_bound
from heavytail.solving.linear import LinearLimits, limits_of
from heavytail.solving.relaxation import relax

N = 9
SETS = np.array(list(product([False, True], repeat=N)))
COSTS = [3, 1, 4, 0, 5, 9, 2, 6, 5]
LIMITS = [
    {},
    {"k": 0},
    {"k": 3},
    {"k": 6, "at_least": 6},
    {"at_least": 8},
    {"capacity": 8, "costs": COSTS},
    {"capacity": 1.1e-7, "costs": [cost * 1e-8 for cost in COSTS], "k": 3, "required": [0], "forbidden": [1]},
    {"capacity": 15, "costs": COSTS, "at_least": 5},
    {"capacity": 12, "costs": COSTS, "variances": 1, "kappa": 2},
]


def made(kind, rng):
    pairs = np.triu(rng.random((N, N)) < 0.4, 1) | np.eye(N, k=1, dtype=bool)
    if kind == "sets":
        return instance("coverage", {element: set(rng.integers(2, 25, 5)) for element in range(N)})
    if kind == "facility":
        return instance("facility", rng.normal(rng.choice([0, 3]), size=(N, 7)))
    if kind in ("dicut", "coverage"):
        return instance(kind, sparse.csr_array(pairs | (rng.random((N, N)) < 0.1)))
    weights = {
        "signs": rng.integers(-3, 6, (N, N)),
        "huge": rng.integers(1, 10**15, (N, N)),
        "tiny": rng.random((N, N)) / 1e9,
    }
    return instance("maxcut", sparse.csr_array(pairs * weights[kind]))


def brute_force(original, limits):
    constrained = Constrained(original, Constraints(**limits))
    sets = [bits for bits in SETS if constrained.allows(bits)]
    return constrained, sets, [original.function(bits) for bits in sets]


@pytest.mark.parametrize("kind", ["sets", "coverage", "dicut", "signs", "huge", "tiny", "facility"])
def test_no_feasible_set_exceeds_a_bound(kind):
    for seed, limits in enumerate(LIMITS * 2):
        original = made(kind, np.random.default_rng(seed)).instance()
        constrained, sets, values = brute_force(original, limits)
        least = max(values) - 1e-12 * abs(max(values))
        assert upper_bound(CheckedRuns(constrained), sets[0], values[0]) >= least
        if kind == "facility":
            assert (
                facility_bound(
                    original.structure(), constrained, sets[0][constrained.is_free], values[0], math.inf
                )
                >= least
            )


@pytest.mark.parametrize("kind", ["sets", "coverage", "dicut"])
def test_a_program_with_all_elements_open_finds_and_proves_the_optimum(kind, monkeypatch):
    monkeypatch.setattr(program, "ENTRIES_TIMES_GAP", math.inf)
    for seed, given in enumerate(LIMITS[2:-1]):
        original = made(kind, np.random.default_rng(seed)).instance()
        constrained, sets, values = brute_force(original, given)
        form = original.structure()
        cover = free_cover(form.cover if isinstance(form, CutForm) else form, constrained)
        assert [cover.value(bits[constrained.is_free]) for bits in sets] == values
        limits = limits_of(constrained)
        for known in max(values) - 1, min(values) - 1:  # the first lets the bound fix elements
            settled = program.settle(cover, limits, relax(cover, limits, math.inf), known, N, math.inf)
            assert constrained.allows(whole := constrained.whole_set(settled.inside))
            assert original.function(whole) == math.floor(settled.bound) == max(values)


@pytest.mark.parametrize("seed", range(20))
def test_prices_give_the_value_of_the_linear_program(seed):
    from scipy.optimize import linprog

    rng = np.random.default_rng(seed)
    gains, costs = rng.normal(1, size=30), rng.integers(0, 9, 30) * 10.0 ** rng.integers(-3, 9)
    limits = LinearLimits(rng.choice([0, 5]), rng.choice([8, 30]), costs, costs.sum() / rng.choice([1, 5]))
    rows = [np.ones(30), -np.ones(30), costs / costs.max()]
    best = linprog(-gains, rows, [limits.k, -limits.at_least, limits.capacity / costs.max()], bounds=(0, 1))
    assert limits.priced(gains).most == pytest.approx(-best.fun)
