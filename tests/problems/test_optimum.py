import itertools

import numpy as np
import pytest

from heavytail.data.graph import from_arcs
from heavytail.errors import HeavytailError
from heavytail.problems.cut import optimum as search
from heavytail.problems.cut import optimum_limits as limits
from heavytail.problems.cut.optimum import optimum
from heavytail.problems.cut.optimum_file import read_optimum, write_optimum
from heavytail.problems.cut.plain import cut_function


def small_graphs(count):
    """Sparse to dense, without cycles to mostly mutual, and often in several parts."""
    random = np.random.default_rng(1)
    yield from_arcs(1, [], [])
    yield from_arcs(4, [], [])
    for index in range(count):
        n = int(random.integers(2, 14))
        arcs = random.random((n, n)) < random.uniform(0.1, 0.9)
        part = random.integers(1 + index % 2, size=n)
        arcs &= part[:, None] == part
        yield from_arcs(n, *np.nonzero(np.triu(arcs) if index % 3 == 0 else arcs))


def brute_force(graph, direction):
    sets = np.array(list(itertools.product([False, True], repeat=graph.vertices)))
    tails, heads = graph.arc_list(direction)
    return (sets[:, tails] > sets[:, heads]).sum(axis=1).max()


@pytest.fixture
def without_annealing(monkeypatch):
    """Annealing alone solves small graphs, and so would hide a bound that is too low or a wrong set."""
    monkeypatch.setattr(search, "annealed", lambda graph, direction, inside, undecided: inside.copy())


@pytest.mark.parametrize("direction", ["stored", "both"])
def test_small_graphs_are_solved(direction):
    for graph in small_graphs(40):
        inside, value, bound = optimum(graph, direction)
        assert cut_function(graph, direction)(inside) == value == bound == brute_force(graph, direction)


@pytest.mark.parametrize("direction", ["stored", "both"])
def test_the_program_finds_the_set_itself(direction, without_annealing, monkeypatch):
    monkeypatch.setattr(limits, "GAP", 1000)
    for graph in small_graphs(40):
        assert optimum(graph, direction)[1:] == (brute_force(graph, direction),) * 2


@pytest.mark.parametrize("limit", ["FLOW_SIZE", "ROWS", "ALL_ROWS", "PIVOTS", "GAP"])
def test_the_bound_stays_honest_at_each_limit(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 0)
    unproven = 0
    for graph, direction in itertools.product(small_graphs(20), ["stored", "both"]):
        inside, value, bound = optimum(graph, direction)
        assert cut_function(graph, direction)(inside) == value <= brute_force(graph, direction) <= bound
        assert bound <= graph.degree.sum() // 2
        unproven += value < bound
    assert unproven


def test_branching_that_is_cut_short_proves_nothing_false(without_annealing, monkeypatch):
    random = np.random.default_rng(2)
    graph = from_arcs(18, *np.nonzero(random.random((18, 18)) < 0.5))
    monkeypatch.setattr(limits, "GAP", 1000)
    monkeypatch.setattr(limits, "NODES", 0)
    _, value, bound = optimum(graph, "both")
    assert value <= brute_force(graph, "both") <= bound and value < bound


def test_a_stored_optimum_has_the_same_bytes_and_reads_back(tmp_path):
    *_, graph = small_graphs(5)
    for name in "ab":
        write_optimum(optimum(graph), "007", tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    name, found = read_optimum(tmp_path / "a")
    assert name == "007" and cut_function(graph)(found.inside) == found.value == found.upper_bound > 0
    (tmp_path / "a").write_bytes((tmp_path / "b").read_bytes()[:-30])
    with pytest.raises(HeavytailError, match="Delete it"):
        read_optimum(tmp_path / "a")
