from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail.data.graph import from_arcs
from heavytail.problems.cut.plain import cut_function, recount_function
from heavytail.problems.cut.state import cut_instance
from heavytail.problems.cut.table import arcs_of
from heavytail.search.mutation import sampler
from heavytail.search.reference import run_plain
from heavytail.search.rng import stream
from tests.search.running import run_ea

OPERATORS = ["pmut_1.1", "pmut_1.5", "fmut_1.5", "unif_1", "unif_2_plain", "cmut_0.3", "cyclic"]
directions = st.sampled_from(["stored", "both"])


@st.composite
def small_digraphs(draw, largest=40):
    n = draw(st.integers(2, largest))
    generator = np.random.default_rng(draw(st.integers(0, 1000)))
    tails, heads = generator.integers(n, size=(2, draw(st.integers(1, n * n))))
    if draw(st.booleans()):  # as in a symmetric Matrix Market file
        tails, heads = np.maximum(tails, heads), np.minimum(tails, heads)
    return n, tails, heads


def assert_same_at_every_step(graph, direction, operator, seed, budget):
    law, steps = sampler(operator, graph.vertices), np.arange(1, budget + 1)
    plain = run_plain(cut_function(graph, direction), graph.vertices, law, stream(seed), steps)
    arcs = arcs_of(graph, direction)
    for form in (arcs, arcs._replace(matrix=np.empty((0, 0), np.uint64))):  # as a small and as a large graph
        fast = run_ea(cut_instance(graph, direction, form), operator, stream(seed), steps)
        for ours, reference in zip(fast[:3], plain, strict=True):
            np.testing.assert_array_equal(ours, reference)


@given(small_digraphs(largest=6), directions)
def test_cut_counts_the_distinct_arcs_that_leave_the_set(digraph, direction):
    n, tails, heads = digraph
    arcs = set(zip(tails, heads, strict=True))
    if direction == "both":
        arcs |= {(head, tail) for tail, head in arcs}
    cut, recount = (form(from_arcs(*digraph), direction) for form in (cut_function, recount_function))
    for bits in product([False, True], repeat=n):
        assert (
            cut(np.array(bits))
            == recount(np.array(bits))
            == sum(bits[tail] and not bits[head] for tail, head in arcs)
        )


@pytest.mark.parametrize("operator", OPERATORS)
@given(small_digraphs(), directions, st.integers(0, 1000))
def test_incremental_cut_matches_recounting(operator, digraph, direction, seed):
    assert_same_at_every_step(from_arcs(*digraph), direction, operator, seed, 200)


@pytest.mark.parametrize("direction", ["stored", "both"])
@pytest.mark.parametrize("operator", ["pmut_1.5", "fmut_1.5"])
def test_incremental_cut_matches_recounting_on_a_graph_with_hubs(operator, direction):
    generator = np.random.default_rng(1)
    tails, heads = (3000 * generator.random((2, 30_000)) ** 3).astype(int)
    assert_same_at_every_step(from_arcs(3000, tails, heads), direction, operator, 1, 10_000)


def test_a_longer_budget_keeps_the_values_of_a_shorter_one():
    graph = from_arcs(200, *np.random.default_rng(1).integers(200, size=(2, 900)))
    instance = cut_instance(graph, "stored")
    short, long = (run_ea(instance, "pmut_1.5", stream(1), budgets) for budgets in ([70], [3, 70, 5000]))
    assert short.fitness[0] == long.fitness[1] < long.fitness[2]
