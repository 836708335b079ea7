"""An algorithm `(problem, rng)`, and a function to maximize, compiled and in Python."""

import logging
import os
import subprocess
import sys

import numpy as np
import pytest

from heavytail import HeavytailError, Problem, compiled
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver
from tests.search.running import STEPS

WEIGHTS = np.arange(-4, 16)
TABLE = np.zeros(3)
OUTSIDE, NEGATIVE, TWICE, FALSE, STALE, EARLY, SHORT, MANY, OWN_INDEX, ZERO = range(1, 11)


@compiled
def weighted(bits, weights):
    return (weights * bits).sum() + int(TABLE[0])


@compiled
def count_of(rng, most):
    return rng.integers(1, most + 1)


@compiled
def everything(problem, rng, most=3, mistake=0):
    """It uses each part of the interface, never asks whether the run goes on, and can make each mistake."""
    if mistake == EARLY:
        problem.evaluate(problem.positions(1))
    problem.start(problem.first_set())
    while True:
        first = problem.positions(count_of(rng, most)).copy()
        value, second = problem.evaluate(first), problem.mutation()
        other = problem.evaluate(second)
        if problem.spent() == 101 and problem.capacity > problem.budget:
            problem.start(~problem.bits)
        elif other > value and problem.cost_after(second) == problem.bits.sum() + 1:
            problem.move(second, other)
        elif value >= problem.fitness():
            problem.move(first, value)
        if mistake in (OUTSIDE, NEGATIVE, TWICE):
            problem.evaluate(
                np.array([0, problem.n if mistake == OUTSIDE else -1 if mistake == NEGATIVE else 0])
            )
        elif mistake in (FALSE, STALE):
            last = np.array([problem.n - 1])
            value = problem.evaluate(last)
            problem.move(last, value + (mistake == FALSE))
            problem.move(last, value)
        elif mistake == SHORT:
            problem.start(~problem.bits[1:])
        elif mistake == MANY:
            problem.positions(problem.n + 1)
        elif mistake == OWN_INDEX:
            most += problem.bits[problem.n]
        elif mistake == ZERO:
            most //= mistake - ZERO


def plain(problem, rng, **parameters):
    everything(problem, rng, **parameters)


def linear():
    return Problem(weighted, 20, data=(WEIGHTS,)).instance()


def linear_in_python():
    return Problem(lambda bits, weights: weighted(bits, weights), 20, data=(WEIGHTS,)).instance()


def run(instance, algorithm, seed=1, **parameters):
    engine = Engine(instance, solver(everything)._replace(algorithm=algorithm, parameters=parameters), STEPS)
    return engine.checked(engine.run(stream(seed)))


@pytest.mark.parametrize("seed", range(5))
def test_compiling_the_algorithm_or_the_function_changes_no_run(seed):
    fast, *others = (
        run(instance, algorithm, seed, most=2 + seed)
        for instance, algorithm in [(linear(), everything), (linear(), plain), (linear_in_python(), plain)]
    )
    assert fast.spent == len(STEPS) and fast.fitness[0] < fast.fitness[-1] <= WEIGHTS[WEIGHTS > 0].sum()
    for other in others:
        for ours, theirs in zip(fast._replace(seconds=0), other._replace(seconds=0), strict=True):
            np.testing.assert_array_equal(ours, theirs)


@pytest.mark.parametrize("algorithm", [everything, plain])
def test_a_run_notes_whether_it_read_the_budget(algorithm):
    engine = Engine(linear(), solver(everything)._replace(algorithm=algorithm), [101])
    assert engine.run(stream(1)).read_budget  # at evaluation 101
    assert not engine.with_budget(100).run(stream(1)).read_budget


@pytest.mark.parametrize("algorithm", [everything, plain])
@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (OUTSIDE, "not from 0 to problem.n - 1"),
        (NEGATIVE, "not from 0 to problem.n - 1"),
        (TWICE, "a position twice"),
        (FALSE, "not the fitness after these flips"),
        (STALE, "not the fitness after these flips"),
        (EARLY, "call problem.start first"),
        (SHORT, "takes 20 booleans"),
        (MANY, "a k from 0 to problem.n"),
        (OWN_INDEX, "IndexError"),
        (ZERO, "ZeroDivisionError"),
    ],
)
def test_a_mistake_is_an_error_with_its_line(algorithm, mistake, message):
    with pytest.raises(HeavytailError, match=rf"test_own_algorithms.py, line \d+: .*{message}"):
        run(linear(), algorithm, mistake=mistake)


@pytest.mark.parametrize("mistake", range(1, 11))
def test_the_kernel_itself_stops_at_each_mistake(mistake, monkeypatch):
    """Without the second run in Python that finds the line."""
    monkeypatch.setattr("heavytail.search.engine.REPEATED_EVALUATIONS", -1)
    with pytest.raises(HeavytailError, match=r"algorithm everything: \S+test_own_algorithms.py: "):
        run(linear(), everything, mistake=mistake)


def test_code_that_numba_cannot_compile_is_one_sentence():
    @compiled
    def untypable(problem, rng):
        problem.start(problem.first_sett())

    line = untypable.__code__.co_firstlineno + 2
    with pytest.raises(HeavytailError, match=rf"^\S+algorithms.py, line {line}: .*`first_sett`.{{,30}}$"):
        run(linear(), untypable)


def test_an_algorithm_that_cannot_be_compiled_with_its_problem_says_so(caplog):
    with caplog.at_level(logging.WARNING):
        run(linear_in_python(), everything)
    assert "everything runs in Python, as the problem is not compiled" in caplog.text


def test_a_changed_global_is_never_served_from_an_earlier_kernel(monkeypatch):
    values = []
    for shift in (0, 5, 0):
        monkeypatch.setitem(globals(), "TABLE", np.full(3, float(shift)))
        values.append(linear().function(np.ones(20, bool)))
    assert values == [110, 115, 110]


def test_moving_back_to_an_evaluated_set_calls_a_python_function_no_further_time():
    calls = []
    run(Instance(20, lambda bits: calls.append(1) or int(bits.sum())), plain)
    assert len(calls) == len(STEPS) + 1  # the final set is scored again


def test_a_users_kernel_is_loaded_from_the_cache_by_the_next_job(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from typing import NamedTuple\nfrom heavytail import Problem, compiled\n"
        "class Count(NamedTuple):\n    ones: int\n"
        "@compiled\ndef ones(bits):\n    return Count(bits.sum()).ones\n"
        "def problem():\n    return Problem(ones, 3)\n"
    )
    job = "from heavytail.problems import own; print(own.load('mine.py:problem').function(np.ones(3, bool)))"
    environment, kernels = os.environ | {"HEAVYTAIL_CACHE": str(tmp_path / "cache")}, []
    for _ in range(2):
        command = [sys.executable, "-c", f"import numpy as np; {job}"]
        assert subprocess.check_output(command, cwd=tmp_path, env=environment) == b"3\n"
        kernels.append({file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.kernel")})
    assert kernels[0] and kernels[0] == kernels[1]


def test_calling_the_problem_leaves_the_current_set_alone():
    def mixed(problem, rng):
        problem.start(np.zeros(3, bool))
        assert problem([1, 1, 0]) == 2 and not problem.bits.any() and problem.evaluate([2]) == 1

    found = run(Instance(3, np.count_nonzero), mixed)
    assert (found.final.tolist(), found.spent) == ([True, True, False], 3)
