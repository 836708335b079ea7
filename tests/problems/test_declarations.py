"""What a user declares is held against the runs, and units decide nothing."""

import numpy as np
import pytest

from heavytail import Problem, maximize
from heavytail.problems.constraints.scaling import cost_step
from heavytail.problems.interface import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver
from heavytail.search.trace import CAPACITY, empty_trace


@pytest.mark.parametrize("constraints", [{}, {"k": 40}])
def test_a_beaten_optimum_is_no_bound_and_ends_no_search(constraints, caplog):
    result = maximize(Problem(len, 100, optimum=20), algorithm="rls", **constraints)
    assert (result.value, result.bound) == (constraints.get("k", 100), None)
    assert "above the declared optimum, 20" in caplog.text


def test_an_optimum_holds_up_to_rounding(caplog):
    for optimum in 0.3, 0.1 + 0.2, 0.3 + 1e-16:
        result = maximize(Problem(lambda chosen: sum([0.1, 0.2][at] for at in chosen), 2, optimum=optimum))
        assert result.bound == result.value and result.evaluations < 100
    assert not caplog.text


def test_a_value_below_the_least_is_reported(caplog):
    maximize(Problem(len, 10, least_value=4), start="empty")
    assert "scores 0, which is below the declared least_value, 4" in caplog.text


def pairs(chosen):
    return len(chosen) ** 2 + sum(9 - element for element in chosen if element < 10)


def hidden_pair(chosen):
    """Only 0 and 1 gain from each other, which a few samples miss."""
    return sum(200 - element if element != 1 else 198.5 for element in chosen) + 50 * ({0, 1} <= chosen)


@pytest.mark.parametrize("function", [pairs, hidden_pair])
def test_a_false_promise_of_submodularity_gives_no_bound_and_does_not_mislead_greedy(function, caplog):
    promised = maximize(function, 200, k=10, submodular=True, algorithm="greedy")
    assert "not submodular" in caplog.text
    assert promised == maximize(function, 200, k=10, algorithm="greedy")


def test_a_true_promise_stands(caplog):
    result = maximize(
        lambda chosen: sum(0.1 * at for at in chosen) ** 0.5, 30, k=5, submodular=True, algorithm="greedy"
    )
    assert result.bound > result.value and not caplog.text


def test_noise_is_noticed_without_a_further_call(caplog):
    rng, calls = np.random.default_rng(1), []
    result = maximize(lambda chosen: calls.append(1) or len(chosen) + rng.random(), 5, evaluations=200)
    assert len(calls) == result.evaluations == 200 and "lucky draw" in caplog.text


def test_a_lucky_draw_does_not_end_a_noisy_search():
    rng = np.random.default_rng(1)
    result = maximize(Problem(lambda chosen: 9 * rng.random(), 5, noisy=True, optimum=5), evaluations=200)
    assert (result.evaluations, result.bound) == (200, None)


@pytest.mark.parametrize(("algorithm", "needed"), [("greedy", 1 + 10 * 11 // 2), ("double_greedy", 22)])
def test_an_algorithm_that_runs_out_of_budget_says_so(algorithm, needed, caplog):
    assert maximize(len, 10, algorithm=algorithm, evaluations=needed + 1).value == 10
    assert not caplog.text
    maximize(len, 10, algorithm=algorithm, evaluations=12)
    assert f"{algorithm} has not finished after 12 evaluations" in caplog.text


@pytest.mark.parametrize(
    "algorithm", ["sliding_window_gsemo", "gsemo", "greedy", "annealing", "one_plus_one"]
)
@pytest.mark.parametrize("most", [9, 2000])
def test_a_solver_makes_the_same_run_in_any_unit_of_the_costs(algorithm, most):
    worth, costs = np.random.default_rng(1).integers(1, most, (2, 30))

    def trace(unit):
        limit = {"costs": costs * unit, "capacity": 4 * most * unit, "start": "random"}
        return maximize(
            lambda chosen: worth[list(chosen)].sum(), 30, algorithm=algorithm, evaluations=1000, **limit
        ).trace

    assert trace(1) == trace(100) == trace(0.01)


def test_small_whole_costs_are_counted_in_ones():
    assert [cost_step(costs) for costs in ([1, 1], [3, 0, 16, 7], [300, 1600, 700], [0])] == [1, 1, 100, 1]


def test_a_rise_within_the_tolerance_is_no_improvement():
    values = iter(np.r_[1 + 1e-12 * np.arange(50), 2 + 1e-12 * np.arange(50)])
    instance = Instance(5, lambda bits: next(values), tolerance=1e-6)
    run = Engine(instance, solver("rls"), [100]).run(stream(1))
    assert run.improvements[0].tolist() == [1, 51] and run.improvements[1][-1] == run.fitness[-1]


@pytest.mark.parametrize("unit", [100, 0.01, 1 / 3, 1e-12])
def test_a_long_history_is_thinned_alike_in_any_unit(unit):
    whole = 50_000 + np.random.default_rng(1).integers(1, 4, 3 * CAPACITY).cumsum()

    def thinned(values):
        trace = empty_trace(values.dtype.type)
        for step, value in enumerate(values):
            trace.add(step, value)
        return trace.arrays()[0].tolist(), trace.spacing[0]

    (steps, spacing), (other_steps, other_spacing) = thinned(whole), thinned(whole * unit)
    assert spacing == 8 and steps == other_steps and other_spacing == pytest.approx(8 * unit, rel=1e-13)


def thirds(chosen):
    return len(chosen) / 3


@pytest.mark.parametrize(
    ("declared", "is_short"),
    [
        ({"optimum": 0.667}, True),
        ({"optimum": float(np.float32(2 / 3))}, True),
        ({"optimum": 2 / 3}, False),
        ({"optimum": 1}, False),
        ({"front": [(0, 0), (1, 1 / 3), (2, 0.6667)]}, True),
        ({"front": [(0, 0), (0.33, 1 / 3), (2 / 3, 2 / 3)], "cost": thirds}, True),
        ({"front": [(0, 0), (1 / 3, 1 / 3), (2 / 3, 2 / 3)], "cost": thirds}, False),
        ({"front": [(0, 0), (1, 0.5), (2, 2 / 3)]}, False),
    ],
)
def test_a_declaration_that_no_run_reaches_for_its_rounding_is_warned_of(declared, is_short, caplog):
    maximize(Problem(thirds, 2, **declared), front="front" in declared, algorithm="gsemo", evaluations=200)
    assert ["give all its digits" in message for message in caplog.messages] == [True] * is_short


@pytest.mark.parametrize(
    ("values", "has_residue"),
    [
        ([0, 0.1 + 0.2 - 0.3, -1], True),
        ([0.1, 1e6 + 0.3 - 1e6 - 0.2, 5], True),
        ([0, 1e-20, 2e-20], False),
        ([0, 0.001, 100], False),
    ],
)
def test_terms_that_cancel_on_a_front_are_warned_of(values, has_residue, caplog):
    maximize(lambda chosen: values[len(chosen)], 2, front=True, evaluations=100)
    assert ["terms that cancel" in message for message in caplog.messages] == [True] * has_residue


def test_declared_whole_numbers_may_be_beyond_the_range_of_floats(caplog):
    huge = 2**2000
    problem = Problem(lambda chosen: huge * len(chosen), 1, optimum=huge, front=[(0, 0), (1, huge)])
    assert [maximize(problem, front=front).value for front in (False, True)] == [huge, huge]
    assert not caplog.messages


def test_a_set_beyond_a_declared_front_refutes_it_in_any_unit(caplog):
    problem = Problem(lambda chosen: 1e-20 * len(chosen), 2, front=[(0, 0), (2, 2e-20)])
    maximize(problem, front=True, algorithm="greedy")
    assert "beyond the declared front" in caplog.text
