import csv

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail.analysis.features import graph_features
from heavytail.data.catalog import resolve_graphs
from heavytail.data.graph import from_arcs
from heavytail.problems.demo_graphs import demo_graph
from heavytail.problems.graph_preparation import prepare_graph


def undirected(graph):
    return igraph.Graph(graph.vertices, np.column_stack(graph.arc_list())).simplify()


def assert_agree_with_igraph(features, other):
    degree = np.array(other.degree())
    clustering = np.array(other.transitivity_local_undirected(mode="zero"))
    triangles = np.rint(clustering * degree * (degree - 1) / 2)
    assortativity = other.assortativity_degree(directed=False)
    expected = {
        "vertices": other.vcount(),
        "edges": other.ecount(),
        "density": other.density(),
        "max_degree": degree.max(),
        "mean_degree": degree.mean(),
        "assortativity": assortativity,
        "triangles": triangles.sum() / 3,
        "mean_triangles": triangles.mean(),
        "max_triangles": triangles.max(),
        "mean_clustering": clustering.mean(),
        "global_clustering": other.transitivity_undirected(mode="zero"),
        "max_core": max(other.coreness()),
    }
    ours = {name: np.nan if features[name] is None else features[name] for name in expected}
    assert ours == pytest.approx(expected, rel=1e-9, abs=1e-9, nan_ok=True)


@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), min_size=1, max_size=120))
def test_features_of_small_graphs_agree_with_igraph(arcs):
    graph = from_arcs(13, *np.array([(0, 1), *arcs]).T)
    features, other = graph_features(graph), undirected(graph)
    assert_agree_with_igraph(features, other)
    assert min(3, other.clique_number()) - 1 <= features["clique_lower_bound"] <= other.clique_number()


def test_a_complete_graph_has_its_closed_forms():
    features = graph_features(from_arcs(7, *np.triu_indices(7, 1)))
    assert (features["triangles"], features["max_triangles"]) == (35, 15)
    assert (features["max_core"], features["clique_lower_bound"], features["assortativity"]) == (6, 7, None)


@pytest.mark.parametrize("name", ["cliques-5000", "links-600", "grid-900"])
def test_the_clique_bound_is_near_the_largest_clique(name):
    graph = demo_graph(name, 1)
    assert 0 <= undirected(graph).clique_number() - graph_features(graph)["clique_lower_bound"] <= 1


# One or two of each family and file layout.
SAMPLE = ["bio-dmela", "ca-netscience", "ia-email-univ", "inf-power", "socfb-Reed98", "tech-WHOIS", "web-edu"]
# The site describes the full crawl, the whole graph for its largest component, or counts opposite arcs.
OTHER_VERSION = [
    "web-BerkStan",
    "ca-AstroPh",
    "ca-CondMat",
    "ca-GrQc",
    "ca-HepPh",
    "tech-pgp",
    "inf-openflights",
]


@pytest.fixture(scope="module")
def real(mirror):
    """Graphs of the mirror, checked against the catalog's count of edges, and their features."""
    sources = resolve_graphs([*SAMPLE, *OTHER_VERSION], mirror).values()
    graphs = {s.name: prepare_graph(s.path, s.name, "mirror", s.edges, {})[0] for s in sources}
    return {name: (graph, graph_features(graph)) for name, graph in graphs.items()}


def test_features_of_real_graphs_agree_with_igraph(real):
    for graph, features in real.values():
        assert_agree_with_igraph(features, undirected(graph))


def matches(printed, value):
    """Whether the site would print this: it rounds to K, M or two decimals, and cuts off means."""
    if printed[-1] in "KM":
        unit = {"K": 1e3, "M": 1e6}[printed[-1]]
        return abs(value - int(printed[:-1]) * unit) <= unit / 2
    if "." in printed:
        return abs(value - float(printed)) <= 0.005
    return int(value) == (0 if printed == "-" else int(printed))


def test_features_of_real_graphs_agree_with_network_repository(real, mirror):
    with (mirror / "published_graph_features.csv").open() as file:
        published = {row["graph"]: row for row in csv.DictReader(file)}
    wrong = []
    for name in real:
        ours = real[name][1]
        as_published = {
            **{key: ours[key] for key in ("vertices", "edges", "max_degree", "assortativity")},
            **{key: ours[key] for key in ("max_triangles", "global_clustering")},
            "avg_degree": ours["mean_degree"],
            "triangles": 3 * ours["triangles"],
            "avg_triangles": ours["mean_triangles"],
            "avg_clustering": ours["mean_clustering"],
            "max_k_core": ours["max_core"] + 1,
        }
        row = published[name]
        wrong += [(name, key, row[key], x) for key, x in as_published.items() if not matches(row[key], x)]
    assert {name for name, *_ in wrong} == set(OTHER_VERSION), wrong
