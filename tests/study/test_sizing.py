import numpy as np
import pytest

from heavytail.data.catalog import catalog
from heavytail.paper.sizing import cut_effort
from heavytail.search.operators import operator
from heavytail.search.solvers import solver
from heavytail.study import sizing


@pytest.mark.parametrize("name", ["pmut_1.5", "fmut_1.5", "pmut_2.5", "unif_1", "cmut_0.5"])
def test_extrapolated_flips_are_near_the_true_mean(name):
    n = 200_000
    assert sizing.mean_flips(name, n) == pytest.approx(operator(name).law(n) @ np.arange(n + 1), rel=0.3)


def test_every_catalog_graph_fits_into_4_gb_and_asks_for_more_when_larger():
    plan = {"runs": 100, "budgets": [10**5]}
    tasks = {name: cut_effort(graph, "stored", plan) for name, graph in catalog().items()}
    assert max(task.megabytes for task in tasks.values()) < 4000
    small, large = tasks["ca-netscience"], tasks["ca-hollywood-2009"]
    assert small.megabytes < large.megabytes
    assert 10 * small.minutes(solver()) < large.minutes(solver())
