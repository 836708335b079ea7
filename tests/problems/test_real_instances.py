import pytest

from heavytail.data import china2019
from heavytail.data.graph_file import read_graph_file
from heavytail.data.series_sources import input_files
from heavytail.problems.mi.plain import MutualInformation
from heavytail.problems.mi.preparation import prepare_correlation
from tests.data.test_correlation import mutual_information
from tests.problems import test_directed_cut, test_mutual_information


@pytest.fixture(scope="module")
def prepared(mirror, tmp_path_factory):
    files = input_files("china2019", mirror, tmp_path_factory.mktemp("downloads"))
    return prepare_correlation("china2019", files, 0, {}, 0.8, 0)


@pytest.fixture
def sigma(prepared):
    return prepared[0].sigma


@pytest.mark.thorough
def test_china2019_gives_the_figures_of_an_independent_implementation(prepared):
    result, info = prepared
    assert (info["hours"], len(result.report), len(result.stations)) == (2952, 1640, 1445)
    assert (info["name"], info["synthetic"], info["inputs"]) == ("china2019", False, china2019.checksums())
    assert round(result.condition) == 2965
    assert mutual_information(result.sigma, 200) == pytest.approx(87.6054, abs=5e-5)
    assert mutual_information(result.sigma, 500) == pytest.approx(162.4448, abs=5e-5)


@pytest.mark.thorough
def test_greedy_reaches_the_independently_computed_value(sigma):
    assert MutualInformation(sigma).greedy(200)[1][-1] == pytest.approx(129.358, abs=5e-4)


@pytest.mark.parametrize(
    ("k", "operator"),
    [
        (200, "unif_1"),
        (500, "fmut_1.5"),
        (850, "pmut_1.5"),
    ],
)
@pytest.mark.thorough
def test_incremental_mi_matches_factorizing_for_5000_steps(sigma, k, operator):
    assert test_mutual_information.assert_same_at_every_step(sigma, k, operator, 1, 5000).fitness[-1] > 0


@pytest.mark.parametrize("direction", ["stored", "both"])
@pytest.mark.parametrize("file", ["inf-openflights.edges.xz", "socfb-Reed98.mtx.xz", "bio-dmela.mtx.xz"])
def test_incremental_cut_matches_recounting(mirror, file, direction):
    graph = read_graph_file(mirror / "graphs" / file).graph
    test_directed_cut.assert_same_at_every_step(graph, direction, "pmut_1.5", 1, 10_000)
