"""A solver that reads the budget gets a run of its own for each budget."""

import logging
import zipfile
from typing import NamedTuple

import numpy as np
import pytest

from heavytail import Problem
from heavytail.analysis.collect import runs_table
from heavytail.analysis.iohanalyzer import export_runs
from heavytail.compiling.decorators import kernel
from heavytail.core.runfile import read_runs, recorded_evaluations
from heavytail.jobs.runs import run_batch
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.interface import Instance
from heavytail.search.engine import Engine
from heavytail.search.solvers import solver

BUDGETS = [12, 40, 300]


def late_climber(problem, rng, plans=True):
    """It climbs in the second half of its budget only; or, if it has no plan, throughout."""
    problem.start(problem.first_set())
    while problem.remains():
        flips = problem.positions(1)
        value = problem.evaluate(flips)
        if value >= problem.fitness() and (not plans or 2 * problem.spent() > problem.budget):
            problem.move(flips, value)


def plain():
    return Constrained(Instance(20, np.count_nonzero), Constraints())


def limited():
    return Constrained(Instance(20, np.count_nonzero), Constraints(k=8, required=[3]))


def noisy():
    problem = Problem(lambda chosen: len(chosen) + np.random.random(), 20, noisy=True)  # noqa: NPY002
    return Constrained(problem.instance(), Constraints())


def fractions_when_small():
    return Constrained(Problem(lambda chosen: max(len(chosen), 13.5), 20).instance(), Constraints())


def study(path, problem, chosen, budgets=BUDGETS, runs=4):
    settings = {"problem": "own", "instance": "a", "operator": "b", "seed": 1, "n": 20}
    engine = Engine(problem.instance, chosen, recorded_evaluations(budgets))
    run_batch(engine, settings | {"runs": runs, "budgets": budgets}, path, checks=CheckedRuns(problem))
    return read_runs(path)


@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [
        (plain, "sliding_window_gsemo"),
        (limited, late_climber),
        (noisy, late_climber),
        (fractions_when_small, late_climber),
    ],
)
def test_the_result_at_a_budget_is_that_of_a_study_with_no_other(tmp_path, problem, algorithm):
    whole = study(tmp_path / "whole.npz", problem(), solver(algorithm))
    found, table = whole.at_budgets(), runs_table([whole])
    for column, budget in enumerate(BUDGETS):
        alone = study(tmp_path / f"{budget}.npz", problem(), solver(algorithm), [budget])
        for name in "fitness", "size", "feasible":
            assert getattr(found, name)[:, column].tolist() == getattr(alone, name)[:, -1].tolist()
        assert (
            table[table.evaluations == budget].to_numpy().tolist() == runs_table([alone]).to_numpy().tolist()
        )
    assert (found.fitness != whole.fitness[:, np.isin(whole.evaluations, BUDGETS)]).any()
    np.testing.assert_array_equal(whole.final, alone.final)
    np.testing.assert_array_equal(whole.improvements(3), alone.improvements(3))


@pytest.mark.parametrize("plans", [True, False])
def test_only_reading_the_budget_repeats_a_run_and_the_log_and_the_export_say_so(tmp_path, caplog, plans):
    with caplog.at_level(logging.INFO):
        runs = study(tmp_path / "runs.npz", plain(), solver(late_climber, plans=plans))
    export_runs([tmp_path / "runs.npz"], "own", tmp_path / "runs.zip")
    assert len(runs.separate) == 4 * 2 * plans
    assert ("each budget got runs of its own" in caplog.text) == plans
    with zipfile.ZipFile(tmp_path / "runs.zip") as archive:
        assert (b"planned for 300 evaluations" in archive.read(archive.namelist()[0])) == plans


@pytest.mark.parametrize("problem", [limited, fractions_when_small])
def test_resuming_keeps_the_separate_runs(tmp_path, caplog, problem):
    study(tmp_path / "resumed.npz", problem(), solver(late_climber), runs=2)
    with caplog.at_level(logging.INFO):
        for name in "resumed", "whole":
            study(tmp_path / f"{name}.npz", problem(), solver(late_climber))
    assert "resuming after 2" in caplog.text
    assert (tmp_path / "resumed.npz").read_bytes() == (tmp_path / "whole.npz").read_bytes()


class Purse(NamedTuple):
    coins: int
    budget: float


def test_another_tuple_may_have_a_field_called_budget():
    assert kernel(lambda purse: purse.budget)(Purse(1, 2.5)) == 2.5
