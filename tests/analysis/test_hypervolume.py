"""Hypervolumes, against counting cells and against moocore."""

import numpy as np
import pytest

from heavytail.analysis.hypervolume import hypervolumes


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
