"""Hypervolumes, against counting cells and against moocore."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from heavytail.analysis.hypervolume import hypervolumes, reference_of
from heavytail.core.measure import Measure
from heavytail.core.runfile import read_runs
from heavytail.errors import HeavytailError


@pytest.mark.parametrize("seed", range(10))
def test_each_hypervolume_is_the_number_of_dominated_cells(seed):
    costs, values = np.random.default_rng(seed).integers(12, size=(2, 40))
    covered, expected = np.zeros((12, 12), bool), []
    for cost, value in zip(costs, values, strict=True):
        covered[cost:, :value] = True
        expected.append(covered[:10, 2:].sum())
    assert list(hypervolumes(costs.astype(float), values.astype(float), 10.0, 2.0)) == expected


def test_hypervolumes_agree_with_moocore():
    moocore = pytest.importorskip("moocore")
    costs, noise = np.random.default_rng(1).random((2, 5000))
    values = np.sqrt(costs) + 0.01 * noise - 0.3
    ours = hypervolumes(costs, values, 0.9, -0.1)
    for count in 1, 10, 5000:
        theirs = moocore.hypervolume(np.c_[costs, values][:count], ref=[0.9, -0.1], maximise=[False, True])
        assert ours[count - 1] == pytest.approx(theirs, rel=1e-13)


def with_front(changes, budgets):
    """One run, of whose changes (budget, evaluation, cost, fitness, is_final) only the reference is asked."""
    runs = read_runs(Path(__file__).parents[1] / "formats/4/ring_front.npz")
    rows = np.zeros(len(changes), runs.front_changes.dtype)
    for name, column in zip(
        ("budget", "evaluation", "cost", "fitness", "is_final"), zip(*changes, strict=True), strict=True
    ):
        rows[name] = column
    settings = runs.settings | {"budgets": budgets, "reference": [9, 0]}
    return replace(runs, settings=settings, evaluations=np.array(budgets), front_changes=rows)


def test_the_default_reference_cuts_off_no_front_at_any_budget():
    changes = [(100, 1, 2, -12, False), (100, 20, 1, 3, True)]
    assert reference_of(with_front(changes, [20, 100]), Measure()) == (9, 0)
    for runs in with_front(changes, [10, 100]), with_front([(20, 1, 2, -12, False), *changes], [20, 100]):
        with pytest.raises(HeavytailError, match="fitness -12"):
            reference_of(runs, Measure())
