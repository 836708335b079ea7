"""What the engine records of a run, and what it checks."""

import numpy as np
import pytest

from heavytail import HeavytailError, UniformMatroid, maximize
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.search import trace
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import algorithm_names, solver
from tests.search.running import STEPS, run, run_ea, small_cut


@pytest.mark.parametrize("algorithm", algorithm_names())
@pytest.mark.parametrize("budget", [1, 2, 7, 300])
def test_each_algorithm_reports_the_best_that_it_evaluated_within_its_budget(algorithm, budget):
    function, seen = small_cut(12).function, []
    instance = Instance(12, lambda bits: seen.append((function(bits), bits.copy())) or seen[-1][0])
    found = Engine(instance, solver(algorithm), STEPS[:budget]).run(stream(1))
    values = [value for value, _ in seen]
    assert found.spent == len(seen) <= budget
    assert list(found.fitness) == [max(values[:spent]) for spent in STEPS[:budget]]
    preferred = seen if algorithm == "greedy" else reversed(seen)
    if algorithm == "greedy_swaps":  # of equals, it has the one that it went to last
        preferred = [pair for pair in seen if (pair[1] == found.final).all() and pair[0] == max(values)]
    assert (found.final == max(preferred, key=lambda pair: pair[0])[1]).all()


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_each_algorithm_keeps_to_a_matroid_also_where_all_values_are_negative(algorithm):
    found = maximize(
        lambda chosen: sum(chosen) - 100,
        8,
        algorithm=algorithm,
        matroid=UniformMatroid(2),
        evaluations=2000,
    )
    assert len(found.best) <= 2 and found.value == sum(found.best) - 100
    inexact = "double_greedy", "feige_local_search", "rls", "annealing", "random_set"
    assert found.value == -87 or algorithm in inexact


def test_a_users_algorithm_gets_the_plain_values_from_a_compiled_state():
    instance, pairs = small_cut(), []

    def guess(problem, rng):
        while True:
            bits = rng.random(problem.n) < rng.random()
            pairs.append((problem(bits), instance.function(bits)))

    found = run(instance, guess, [50, 200])
    ours, plain = np.array(pairs).T
    assert list(ours) == list(plain) and len(plain) == 200
    assert list(found.fitness) == [plain[:50].max(), plain.max()]


def test_a_state_that_drifts_from_its_function_is_caught():
    with pytest.raises(
        HeavytailError,
        match=r"reports \d+ for its final set, which scores \d+ from scratch. The state in .*levels.py, line",
    ):
        run(levels(np.arange(1, 12))._replace(function=np.count_nonzero), "rls", [100])


def test_a_function_that_varies_must_be_declared_noisy():
    random = np.random.default_rng(1)
    instance = Instance(10, lambda bits: random.random())
    with pytest.raises(HeavytailError, match="noisy=True"):
        run(instance, "rls", [100])
    assert run(instance._replace(noisy=True), "rls", [100]).spent == 100


def test_a_thinned_trace_keeps_the_time_to_hit_every_multiple_of_its_spacing():
    n = 8 * trace.CAPACITY
    found = run_ea(levels(3 * np.arange(n + 1)), "cmut_1", stream(1), np.arange(1, 3 * n))
    steps, values = found.improvements
    assert trace.CAPACITY / 4 < len(steps) <= trace.CAPACITY < len(np.unique(found.fitness))
    assert (found.fitness[steps - 1] == values).all() and values[-1] == found.fitness[-1]
    targets = np.arange(0, values[-1], 3 * 8)
    assert (steps[np.searchsorted(values, targets)] == 1 + np.searchsorted(found.fitness, targets)).all()
