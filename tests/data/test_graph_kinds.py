"""Files that look like lists of edges but are none, and counts of distinct edges."""

import numpy as np
import pytest

from heavytail.data.graph_file import read_graph_file, read_weighted_edges
from heavytail.errors import HeavytailError

EDGES = [(1, 2), (1, 3), (1, 5), (2, 3), (2, 6), (3, 4), (4, 5), (5, 6)]
BOTH_WAYS = sorted(EDGES + [edge[::-1] for edge in EDGES])


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "g.txt").write_text(content)
        return tmp_path / "g.txt"

    return write


def lines(form, edges):
    return "".join(form.format(*edge) + "\n" for edge in edges)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("c mine\np qubo 0 3 1 2\n0 0 -2\n0 1 3\n1 2 1\n", "line 2: .*qbsolv"),
        ("p qubo unconstrained 3 0 2\r\n0 1 3\r\n1 2 1\r\n", "line 1: .*qbsolv"),
        ("NAME: a\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n", "TSPLIB"),
        ("NAME : a\nTYPE : HCP\nEDGE_DATA_SECTION\n1 2\n2 3\n-1\n", "TSPLIB"),
        ("33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 2\nE 1 2 1\n", "SteinLib"),
        (">>graph6<<DQc\n", "graph6"),
        ("NAME a\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n", "MPS"),
        ("Maximize\n obj: x + y\nSubject To\n x + y <= 1\nEnd\n", "LP format"),
        ("* #variable= 2 #constraint= 0\nmin: +1 x1 -2 x1 x2 ;\n", "OPB"),
    ],
)
def test_another_format_is_refused_by_its_name(file, content, name):
    with pytest.raises(HeavytailError, match=rf"{name}.* is not read"):
        read_graph_file(file(content))


def test_words_of_other_formats_may_name_vertices(file):
    content = "source target\nrows columns\np qubo\nmaximize rows\ndimension 3\nsection graph\n"
    assert read_graph_file(file(content)).graph.arcs == 5


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("4 4\n1 1 -5\n1 2 3\n2 3 4\n3 4 2\n", [3, 4, 2]),
        ("i,j,value\n0,0,7\n0,1,3\n1,1,5\n1,2,4\n", [3, 4]),
        ("%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 1\n2 1 -2\n3 2 -2\n", [-2, -2]),
        (",a,b,c\na,-1,2,0\nb,0,-1,2\nc,0,0,-1\n", [2, 2]),
    ],
)
def test_a_qubo_is_no_cut_unless_its_loops_are_to_be_dropped(file, content, weights):
    with pytest.raises(HeavytailError, match=r"QUBO.*dicut\.read\.loops to 'drop'"):
        read_weighted_edges(file(content))
    assert read_weighted_edges(file(content), loops="drop").weights.tolist() == weights


@pytest.mark.parametrize(("loop", "weight"), [(5, 3), (0, -3)])
def test_a_stray_or_weightless_loop_is_dropped(file, loop, weight):
    content = f"4 4\n1 1 {loop}\n1 2 {weight}\n2 3 4\n3 4 2\n"
    assert read_weighted_edges(file(content)).weights.tolist() == [weight, 4, 2]


@pytest.mark.parametrize(
    ("top", "form"),
    [
        ("7 8", "{} {} 1"),
        ("7 8", "{} {}"),
        ("p edge 7 8", "e {} {}"),
        ("%%MatrixMarket matrix coordinate pattern general\n7 7 8", "{} {}"),
    ],
)
@pytest.mark.parametrize("listed", [BOTH_WAYS, EDGES + EDGES[:3], [*BOTH_WAYS, (4, 4)]])
def test_a_count_may_be_that_of_the_distinct_edges(file, top, form, listed):
    path = file(f"{top}\n{lines(form, listed)}")
    edges = read_weighted_edges(path)
    assert edges.vertices == 7
    assert [*zip(edges.tails + 1, edges.heads + 1, strict=True)] == EDGES
    arcs = np.column_stack(read_graph_file(path).graph.arc_list()) + 1
    assert {*map(tuple, arcs)} == {*listed} - {(4, 4)}


def test_a_list_of_both_ways_that_is_cut_off_is_refused(file):
    with pytest.raises(HeavytailError, match="8 arcs are declared, but the file has more: 14"):
        read_graph_file(file("6 8\n" + lines("{} {} 1", BOTH_WAYS[:-2])))


def ring(n):
    """Each vertex is joined to the next two, with weights."""
    return [(v + 1, (v + step) % n + 1, 2 + v * step % 7) for v in range(n) for step in (1, 2)]


@pytest.mark.parametrize("n", [12, 700])
@pytest.mark.parametrize("settings", [{}, {"format": "adjlist"}, {"counts": "ignore"}])
@pytest.mark.parametrize("appendix", ["4\n10 7 1 12\n", "3 5\n4 6\n"])
def test_data_after_the_declared_arcs_is_never_read_as_arcs(file, n, settings, appendix):
    graph = f"{n} {2 * n}\n" + lines(" {} {} {}", ring(n))
    with pytest.raises(HeavytailError, match=rf"line {2 * n + 2}: .*Steiner.*Remove the lines from here on"):
        read_graph_file(file(graph + appendix), **settings)
    assert read_weighted_edges(file(graph)).weights.sum() == sum(weight for *_, weight in ring(n))


def test_a_size_with_a_third_number_is_no_arc(file):
    with pytest.raises(HeavytailError, match=r"line 1: .*remove the third"):
        read_graph_file(file("12 24 5\n" + lines("{} {} {}", ring(12))))


LISTS = "1 2 3 5\n2 3 6\n3 4\n4 5\n5 6\n6\n"


@pytest.mark.parametrize("first", ["6 8", "6", "vertex neighbours"])
def test_adjacency_lists_keep_their_size_or_header_out_of_the_arcs(file, first):
    path = file(f"{first}\n{LISTS}")
    with pytest.raises(HeavytailError, match="format to 'adjlist'"):
        read_graph_file(path)
    with pytest.raises(HeavytailError, match=r"line 1: .*first_line to 'header'"):
        read_graph_file(path, format="adjlist")
    tails, heads = read_graph_file(path, format="adjlist", first_line="header").graph.arc_list()
    assert sorted(zip(tails + 1, heads + 1, strict=True)) == EDGES


def test_weights_in_adjacency_lists_do_not_pass_for_vertices(file):
    with pytest.raises(HeavytailError, match="each head may be followed by a weight"):
        read_graph_file(file("1 2 4 3 4 5 1\n2 3 1 6 2\n3 4 5\n4 5 1\n5 6 2\n6\n"))


def test_the_advice_on_ragged_arcs_keeps_their_size_line_out_of_them(file):
    path = file("6 8\n" + "".join(f"{u} {v}{' 7' * (u % 4)}\n" for u, v in EDGES))
    with pytest.raises(HeavytailError, match=r"format to 'gset'.*format to 'edgelist'.*format to 'adjlist'"):
        read_graph_file(path)
    assert read_graph_file(path, format="gset").graph.arcs == 8


@pytest.mark.parametrize("other", ["Ann", "ann.", "ａｎｎ"])
def test_names_that_look_alike_are_two_vertices_with_a_warning(file, other, caplog):
    found = read_graph_file(file(f"source,target\nann,bob\n{other},cy\nbob,cy\n"))
    assert found.graph.vertices == 4 and "look alike" in caplog.text
