import numpy as np
import pytest

from heavytail.data.catalog import catalog
from heavytail.problems.demo_graphs import DEMO_GRAPHS, demo_graph


@pytest.mark.parametrize("name", DEMO_GRAPHS)
def test_a_demo_graph_has_its_stated_size_and_depends_on_the_seed_alone(name):
    graph = demo_graph(name, 1)
    assert graph.vertices == DEMO_GRAPHS[name].vertices
    assert 0.6 < graph.arcs / DEMO_GRAPHS[name].arcs < 1.1
    assert np.array_equal(graph.neighbours, demo_graph(name, 1).neighbours)
    assert not np.array_equal(graph.neighbours, demo_graph(name, 2).neighbours)
    tails, heads = graph.arc_list()
    assert np.all(tails > heads) == (DEMO_GRAPHS[name].family != "links")


def test_no_family_passes_for_a_category_of_real_graphs():
    assert not {name.split("-")[0] for name in DEMO_GRAPHS} & {name.split("-")[0] for name in catalog()}
