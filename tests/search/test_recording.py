"""`problem.record`."""

import numpy as np
import pytest

from heavytail import HeavytailError, compiled, maximize
from tests.search.running import run, small_cut


@compiled
def counting(problem, rng):
    problem.start(problem.first_set())
    while problem.remains():
        problem.record("steps", -1)
        problem.evaluate(problem.positions(1))
        problem.record("steps", problem.spent())
        if problem.spent() == 7:
            problem.record("λ is late", True)
        if problem.spent() == 20:
            return


@pytest.mark.parametrize("instance", [small_cut(), small_cut().in_python()])
def test_the_last_number_before_the_next_evaluation_is_stored_compiled_or_not(instance):
    recorded = run(instance, counting, [1, 6, 7, 20, 100]).recorded
    assert recorded.keys() == {"steps", "λ is late"}
    assert list(recorded["steps"]) == [-1, -1, -1, 20, 20]
    np.testing.assert_array_equal(recorded["λ is late"], [np.nan, np.nan, 1, 1, 1])


def test_gsemo_records_the_size_of_its_front():
    from heavytail.search.engine import Engine
    from heavytail.search.rng import stream
    from heavytail.search.solvers import solver

    made = Engine(small_cut().in_python(), solver("gsemo"), [500], keeps_front=True).run(stream(1))
    assert made.recorded["population size"][0] == len(made.front.final) > 3


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([(3, "lambda")], "a name and a number"),
        ([("x", [1])], "a name and a number"),
        ([("x" * 65, 1)], "1 to 64 bytes"),
        ([(f"x{at}", 1) for at in range(33)], "up to 32 different names"),
    ],
)
def test_a_wrong_record_is_an_error_with_the_users_line(records, message):
    def algorithm(problem, rng):
        problem.start(problem.first_set())
        for name, number in records:
            problem.record(name, number)

    with pytest.raises(HeavytailError, match=f"test_recording.py, line .*{message}"):
        maximize(len, 5, algorithm=algorithm)


def test_a_compiled_name_must_be_written_out():
    @compiled
    def algorithm(problem, rng, name="x"):
        problem.start(problem.first_set())
        problem.record(name, 1)

    with pytest.raises(HeavytailError, match="takes a name in quotes"):
        run(small_cut(), algorithm, [5])
