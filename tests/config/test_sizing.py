import numpy as np
import pytest

from heavytail.config import sizing
from heavytail.data.catalog import catalog
from heavytail.search.operators import operator


@pytest.mark.parametrize("name", ["pmut_1.5", "fmut_1.5", "pmut_2.5", "unif_1", "cmut_0.5"])
def test_extrapolated_flips_are_near_the_true_mean(name):
    n = 200_000
    assert sizing.mean_flips(name, n) == pytest.approx(operator(name).law(n) @ np.arange(n + 1), rel=0.3)


def test_every_catalog_graph_fits_into_4_gb_and_asks_for_more_when_larger():
    assert max(sizing.dicut_megabytes(graph, 100) for graph in catalog().values()) < 4000
    small, large = (catalog()[name] for name in ("ca-netscience", "ca-hollywood-2009"))
    assert sizing.dicut_megabytes(small, 100) < sizing.dicut_megabytes(large, 100)
    assert 10 * sizing.dicut_minutes(small, "pmut_1.5", 100, 10**5) < sizing.dicut_minutes(
        large, "pmut_1.5", 100, 10**5
    )
