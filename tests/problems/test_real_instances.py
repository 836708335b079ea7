import pytest

from benchmarks.instances import real_sigma
from heavytail.data.graph_file import read_graph_file
from heavytail.problems.mi.plain import MutualInformation
from tests.problems import test_directed_cut, test_mutual_information


@pytest.fixture(scope="module")
def sigma(mirror):
    return real_sigma(mirror)


def test_greedy_reaches_the_independently_computed_value(sigma):
    assert MutualInformation(sigma).greedy(200)[1][-1] == pytest.approx(129.358, abs=5e-4)


@pytest.mark.parametrize(("k", "operator"), [(200, "unif_1"), (500, "fmut_1.5"), (850, "pmut_1.5")])
def test_incremental_mi_matches_factorizing_for_5000_steps(sigma, k, operator):
    assert test_mutual_information.assert_same_at_every_step(sigma, k, operator, 1, 5000).fitness[-1] > 0


@pytest.mark.parametrize("direction", ["stored", "both"])
@pytest.mark.parametrize("file", ["inf-openflights.edges.xz", "socfb-Reed98.mtx.xz", "bio-dmela.mtx.xz"])
def test_incremental_cut_matches_recounting(mirror, file, direction):
    graph = read_graph_file(mirror / "graphs" / file).graph
    test_directed_cut.assert_same_at_every_step(graph, direction, "pmut_1.5", 1, 10_000)
