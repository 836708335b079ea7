"""A state in the user's file, and a noisy problem's true value."""

import random
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest

from heavytail import HeavytailError, Problem, compiled, maximize
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.truth_check import TruthCheck
from heavytail.search.solvers import algorithm_names
from tests.cluster.own.problems import Linear

N = 9
PAIRS = np.triu(np.random.default_rng(2).integers(-5, 6, size=(N, N)), 1)
PAIRS += PAIRS.T
SOUND, IGNORES_PAIRS, FORGETS_FLIP, KEEPS_OLD, ABOVE_FLOOR, OUT_OF_RANGE, FLIPS_BITS, LATE = range(8)


def pairs(bits, weights):
    return bits @ weights @ bits / 2


class Fields(NamedTuple):
    """One class has every fault, so that it is compiled once."""

    weights: np.ndarray
    fields: np.ndarray
    fault: int
    calls: np.ndarray

    def reset(self, bits):
        if self.fault != KEEPS_OLD:
            self.fields[:] = 0
        value = 0.0
        for element in range(len(bits)):
            if bits[element]:
                value += self.fields[element]
                self.add(element, 1)
        return value

    def price(self, bits, flips, value, floor):
        self.calls[0] += 1
        for at, element in enumerate(flips):
            value += sign(bits, element) * self.fields[element + (self.fault == OUT_OF_RANGE)]
            for other in flips[: 0 if self.fault == IGNORES_PAIRS else at]:
                value += sign(bits, element) * sign(bits, other) * self.weights[element, other]
        if self.fault == ABOVE_FLOOR and value <= floor:
            return floor - 1
        return value + 100 * (self.fault == LATE and self.calls[0] == 5000)

    def flip(self, bits, flips):
        for element in flips[: 0 if self.fault == FORGETS_FLIP else len(flips)]:
            self.add(element, sign(bits, element))
            if self.fault == FLIPS_BITS:
                bits[element] = 1 - bits[element]

    def add(self, element, step):
        for other in range(len(self.fields)):
            self.fields[other] += step * self.weights[element, other]


@compiled
def sign(bits, element):
    return -1 if bits[element] else 1


def problem_with(fault, unit=1.0, fields=None):
    weights = PAIRS * unit

    def state():
        return Fields(weights, np.zeros(N) if fields is None else fields, fault, np.zeros(1, int))

    return Problem(pairs, N, data=(weights,), state=state)


@pytest.mark.parametrize("fault", [SOUND, FLIPS_BITS])
@pytest.mark.parametrize("limits", [{}, {"at_least": 3, "k": 5, "required": [2], "forbidden": [4]}])
def test_a_state_gives_the_run_of_its_function(limits, fault):
    given = limits | {"evaluations": 500, "operator": "pmut_1.5"}
    assert maximize(problem_with(fault), **given) == maximize(pairs, N, data=(PAIRS * 1.0,), **given)


def test_sums_of_floats_end_at_the_functions_own_value_and_reach_the_optimum():
    problem = problem_with(SOUND, unit=0.1)
    problem.optimum = max(pairs(np.array(bits), PAIRS * 0.1) for bits in product((False, True), repeat=N))
    result = maximize(problem, evaluations=10**6)
    assert result.value == problem.optimum and result.evaluations < 10**4


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (IGNORES_PAIRS, r"line \d+: Fields.price gives .* several flips"),
        (FORGETS_FLIP, r"line \d+: Fields.flip is followed by"),
        (KEEPS_OLD, r"line \d+: Fields.reset gives"),
        (ABOVE_FLOOR, "only below the floor"),
        (OUT_OF_RANGE, r"Fields.price gives|line \d+: IndexError"),
        (LATE, r"from scratch.*line \d+: Fields.price has been wrong"),
    ],
)
def test_a_wrong_state_is_an_error_with_the_users_line(fault, message):
    with pytest.raises(HeavytailError, match=f"(?=.*test_users_state.py).*({message})"):
        maximize(problem_with(fault))


def test_an_index_out_of_range_names_its_own_line():
    with pytest.raises(HeavytailError, match=r"test_users_state.py, line \d+: IndexError") as caught:
        maximize(problem_with(SOUND, fields=np.zeros(N - 1)))
    with open(__file__, encoding="utf-8") as file:
        line = file.readlines()[int(str(caught.value).split("line ")[1].split(":")[0]) - 1]
    assert "self.fields[element]" in line


def test_states_that_share_their_tables_are_refused():
    with pytest.raises(HeavytailError, match="two states share"):
        maximize(problem_with(SOUND, fields=np.zeros(N)))


def noisy_size(seen):
    def noisy(chosen):
        seen.append(len(chosen))
        return len(chosen) + np.random.normal(0, 3)  # noqa: NPY002

    return noisy


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_results_are_the_best_true_value_of_the_run_that_the_noise_alone_gives(algorithm, monkeypatch):
    monkeypatch.setattr(TruthCheck, "_misfit", lambda *arguments: "")  # its draws are no evaluations
    seen, unjudged = [], []
    options = {"algorithm": algorithm, "evaluations": 150, "front": True}
    result = maximize(Problem(noisy_size(seen), 12, noisy=True, true_value=len), **options)
    maximize(Problem(noisy_size(unjudged), 12, noisy=True), **options)
    assert seen == unjudged and result.value == len(result.best) == max(seen)
    assert result.trace == [
        (at + 1, size) for at, size in enumerate(seen) if size > max(seen[:at], default=-1)
    ]
    assert [point[:2] for point in result.front] == [(size, size) for size in sorted(set(seen))]


def test_the_seed_decides_compiled_noise_and_a_run_ends_at_the_true_optimum():
    @compiled
    def ones(bits):
        return bits.sum()

    @compiled
    def blurred(bits):
        return ones(bits) + np.random.normal(0, 0.3)  # noqa: NPY002

    problem, before = Problem(blurred, 12, noisy=True, true_value=ones, optimum=12), np.random.get_state()[2]  # noqa: NPY002
    first, again, other = (maximize(problem, seed=seed) for seed in (1, 1, 2))
    assert first == again != other and first.trace[-1] == (first.evaluations, 12)
    assert np.random.get_state()[2] == before  # noqa: NPY002


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"true_value": len}, "give noisy=True too"),
        ({"noisy": True, "true_value": noisy_size([])}, "true_value must give a set the same value"),
        ({"noisy": True, "state": tuple}, "takes no state"),
        ({"state": list}, "must be a NamedTuple"),
    ],
)
def test_declarations_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(Problem(len, 4, **arguments))


def test_a_price_that_loses_ties_is_refused_where_values_have_fractions_too():
    with pytest.raises(HeavytailError, match="only below the floor"):
        maximize(problem_with(ABOVE_FLOOR, unit=0.25), evaluations=10)


def test_under_noise_a_move_keeps_the_mean_that_it_is_given():
    def averaging(problem, rng):
        problem.start(problem.first_set())
        problem.move([0], mean := np.mean([problem.evaluate([0]) for _ in range(5)]))
        assert problem.fitness() == mean

    maximize(Problem(lambda chosen: random.random(), 3, noisy=True), algorithm=averaging)


@pytest.mark.parametrize("seed", range(5))
def test_drift_leaves_no_trace_on_a_front(seed):
    weights = np.array([0.1, 0.2, 0.7, 0, -10_000_000.3])
    problem = Problem(lambda bits: weights @ bits, 5, data=(), state=lambda: Linear(weights))
    front = maximize(problem, front=True, algorithm="gsemo", start=[4], evaluations=3000, seed=seed).front
    assert [(cost, value) for cost, value, _ in front] == [(0, 0), (1, 0.7), (2, 0.2 + 0.7), (3, 1)]


def test_a_state_may_round_although_the_first_sets_have_whole_values(monkeypatch):
    weights = np.array([0.1, 0.2, 0.7, 0.3, 0.4, 1.1])
    monkeypatch.setattr(Constrained, "samples", lambda self, count: [np.zeros(6, bool)] * 2)
    problem = Problem(lambda bits: weights @ bits, 6, data=(), state=lambda: Linear(weights))
    assert maximize(problem, front=True, algorithm="gsemo", evaluations=2000).value == pytest.approx(2.8)


def test_a_large_penalty_hides_no_small_gains_or_else_is_warned_of(caplog):
    def front(penalty):
        weights = np.array([penalty, 0.125, 0.25, 0.375, 0.5])
        problem = Problem(lambda bits: weights @ bits, 5, data=(), state=lambda: Linear(weights))
        return [
            value for _, value, _ in maximize(problem, front=True, algorithm="gsemo", evaluations=3000).front
        ]

    assert front(-1e10) == [0, 0.5, 0.875, 1.125, 1.25] and not caplog.messages
    front(-1e13)
    assert "count as rounding" in caplog.text


def test_a_wrong_price_of_any_set_on_a_front_is_an_error_and_no_drift():
    weights = np.arange(1, 13) / 10

    def function(bits):
        return weights @ bits - 0.01 * (bits.sum() == 5 and bits[-5:].all())

    problem = Problem(function, 12, data=(), state=lambda: Linear(weights))
    with pytest.raises(HeavytailError, match=r"for a set of its front, which scores 4\.99"):
        maximize(problem, front=True, algorithm="greedy")


def misread(chosen):
    return len(chosen ^ {random.randrange(30)} if random.random() < 0.5 else chosen)


def blurred_size(chosen):
    return len(chosen) + random.gauss(0, 0.5)


@pytest.mark.parametrize(
    ("function", "true_value", "fits"),
    [
        (blurred_size, len, True),
        (misread, len, True),
        (lambda chosen: len(chosen) * random.uniform(0.5, 1), len, True),
        (lambda chosen: len(chosen) * (random.random() < 0.1), len, True),
        (blurred_size, lambda chosen: len(chosen) / 30, False),
        (blurred_size, lambda chosen: -len(chosen), False),
        (misread, lambda chosen: min({*range(31)} - chosen), False),
        (blurred_size, lambda chosen: len(chosen) + 9 * (chosen == set(range(1, 30))), False),
    ],
)
def test_a_true_value_that_is_another_function_is_warned_of(function, true_value, fits, caplog):
    maximize(Problem(function, 30, noisy=True, true_value=true_value), evaluations=3000)
    assert ["do not belong together" in message for message in caplog.messages] == ([] if fits else [True])
