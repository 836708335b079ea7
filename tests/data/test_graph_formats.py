"""Formats other than plain lists of arcs, in the spellings of the programs that write them; and weights."""

import ast
import gzip
import io
import re
import sys

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from heavytail import read_graph
from heavytail.commands.inspect import inspect
from heavytail.core.schema import schema
from heavytail.data import libraries, limits, streams
from heavytail.data.graph_file import read_graph_file, read_weighted_edges
from heavytail.data.graph_file.text import FORMATS
from heavytail.errors import HeavytailError

ARCS = [(1, 2), (1, 4), (2, 1), (3, 2), (3, 5), (4, 3), (4, 5), (5, 1)]
MATRIX = np.zeros((6, 6), int)  # vertex 6 is isolated
MATRIX[tuple((np.array(ARCS) - 1).T)] = 1
BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


def lines(form="{} {}", arcs=ARCS):
    return "".join(form.format(u, v, row) + "\n" for row, (u, v) in enumerate(arcs, 1))


def rows(form="{1}", gap=" ", matrix=MATRIX):
    return "".join(form.format(i, gap.join(map(str, row))) + "\n" for i, row in enumerate(matrix, 1))


def nodes(form):
    return "".join(form.format(v) + "\n" for v in range(1, 7))


def saved(write, *arguments, **arrays):
    write(file := io.BytesIO(), *arguments, **arrays)
    return file.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "g").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "g"

    return write


def arcs_of(found):
    return sorted((u + 1, v + 1) for u, v in zip(*found.graph.arc_list(), strict=True))


GRAPHML = '<graphml><graph edgedefault="undirected">' + nodes('<node id="é{}"/>')
GRAPHML += lines('<edge source="é{}" target="é{}"/>') + "</graph></graphml>"
GML = "graph\n[\n directed 0\n" + nodes("node [ id {} ]") + lines("edge [ source {} target {} ]") + "]"
LISTS = "1 2 4\n2 1\n3 2 5\n4 3 5\n5 1\n6\n"
SIX = {
    "size in a comment": BANNER + "% 6 6 8\n% note\n" + lines(),
    "size in a comment, weights": BANNER + "%6 6 8\n" + lines("{} {} 5"),
    "size in a comment as KONECT has it": BANNER + "% 8 6 6\n" + lines(),
    "size in a comment, no banner": "% 6 6 8\n" + lines(),
    "size in a comment, and in its place": BANNER + "% 6 6 8\n6 6 8\n" + lines("{} {} 5"),
    "Gset with a remark": "6 8 J\n" + lines("{} {} 1"),
    "PACE": "p ocr 2 4 8\n" + lines(),
    "PACE with an order": "p ocr 2 4 8 3\n" + nodes("{}") + lines(),
    "IOH": "1\r\n" + lines() + "6 6\n",
    "lists": LISTS,
    "lists with colons": re.sub(r"(?m)^(\d)", r"\1:", LISTS),
    "LGL": re.sub(r"(?m)^(\d)", r"#\1", LISTS).replace(" ", "\n"),
    "matrix": "# adjacency\n" + rows(),
    "matrix below its size": "6\n" + rows(),
    "matrix with separators at the ends": rows("{1},", ","),
    "matrix of truth values": rows(gap=",", matrix=MATRIX > 0),
    "matrix with gaps": ",1,2,3,4,5,6\n" + rows("{},{}", ",").replace("0", ""),
    "matrix of distances": rows().replace("0", "inf").replace("1", "2.5"),
    "matrix with a named corner": "id;1;2;3;4;5;6\n" + rows("{};{}", ";"),
    "matrix from write.csv": '"","V1","V2","V3","V4","V5","V6"\n' + rows('"{}",{}', ","),
    "matrix from write.table": '"X1" "X2" "X3" "X4" "X5" "X6"\n' + rows('"{}" {}'),
    "matrix with columns in another order": "\t6\t5\t4\t3\t2\t1\n" + rows("{}\t{}", "\t", MATRIX[:, ::-1]),
    "matrix in printed rows": rows("[{1}]", ", "),
    "GraphML below a comment": "<!-- <html> -->\n" + GRAPHML,
    "GraphML in Latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + GRAPHML).encode("latin-1"),
    "GraphML in UTF-16": ('<?xml version="1.0" encoding="UTF-16"?>' + GRAPHML).encode("utf-16"),
    "GraphML in one long line": GRAPHML.replace("\n", " " * 2**17),
    "GEXF": '<gexf xmlns="http://gexf.net/1.3"><graph><nodes>'
    + nodes('<node id="{}"/>')
    + "</nodes><edges>"
    + lines('<edge source="{}" target="{}"/>')
    + "</edges></graph></gexf>",
    "GML": GML,
    "GML from yEd": ' # note\nCreator\t"yFiles"\nVersion\t"2.8"\n' + GML,
    "GML, packed": gzip.compress(GML.encode()),
    "Pajek": "A title\n\n*Network a\n*Vertices 6\n" + nodes('{0} "v {0}"') + "*Edges\n\n" + lines(),
    "Pajek with two kinds": '*Vertices 6\n*Arcs :1 "a"\n'
    + lines(arcs=ARCS[:3])
    + "*Edges\n"
    + lines(arcs=ARCS[3:]),
    "Pajek project": "*vertices 6\r\n*arcslist\r\n" + LISTS + "\n*Partition p\n*Vertices 6\n" + nodes("1"),
    "Pajek matrix": "*Vertices 6\n*Matrix\n" + rows(),
    "DL": "dl n=6, format=edgelist1\nlabels:\na,b,c\nd e f\ndata:\n" + lines() + "\n",
    "DL with the format first": "DL\nFORMAT = NODELIST1\nN = 6\nDATA:\n" + LISTS,
    "DL matrix": "DL N=6 NM=1\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nDATA:\n" + rows(matrix=MATRIX * 2.5),
    "DL matrix with labels": "dl n=6 labels embedded\ndata:\nv1 v2 v3 v4 v5 v6\n" + rows("v{} {}"),
    "DOT": '// note\nstrict digraph "a b" { rankdir=LR; node [shape=box] 6 [label=<<b>7 -- 8</b>>]\n'
    '1:n -> {2; 4} subgraph cluster { "3" -> 2 -> 1 /* 1 -> 6 */ } {3 4} -> 5 -> 1 [label="]"] 4->3 }',
    "MAT of Facebook100": saved(scipy.io.savemat, {"A": sparse.csc_array(MATRIX), "local_info": MATRIX.T}),
    "MAT with a structure": saved(scipy.io.savemat, {"Problem": {"A": MATRIX > 0, "aux": {"b": MATRIX.T}}}),
    **{
        f"NPZ {kind}": saved(sparse.save_npz, sparse.coo_array(MATRIX).asformat(kind))
        for kind in ("csc", "dia")
    },
    "NPZ bsr": saved(sparse.save_npz, sparse.bsr_array(MATRIX, blocksize=(2, 2))),
}
FIVE = {
    "tuples with commas": lines("({}, {}),"),
    "tuples of names": lines("('a, {}', 'a, {}')"),
    "tuples of NumPy": lines("(np.int64({}), np.int64({}))"),
    "tuples of tuples": lines("((0, {}), (0, {}), {{}})"),
    "tuples as vertices": lines("(0, {}),(0, {}),2.5"),
    "write.table": '"V1" "V2"\n' + lines('"{2}" "v{0}" "v{1}"'),
    "write.table of some rows": '"from"\t"to"\t"weight"\n' + lines('"{2}0"\t{0}\t{1}\t2'),
    "an index of some rows": ",a,b\n" + lines("{2}5,{0},{1}"),
    "numbers of columns in quotes": '"0","1"\n' + lines("{},{}"),
    "bars": lines("{}|{}"),
    "bars, names and attributes": lines("v{}|v{}|{{'weight': 2}}"),
    "bars within names": lines("sp|{} sp|{}"),
    "two indices": ",Unnamed: 0,0,1\n" + lines("{2},{2},{0},{1}"),
    "a comment that is no vertex": "# edges\n" + lines(),
    "comments between parts": "# 2001\n" + lines(arcs=ARCS[:3]) + "# 2002\n" + lines(arcs=ARCS[3:]),
    "DL with labels in the data": "dl n=5 format=edgelist1\nlabels embedded:\ndata:\n"
    + lines('"v {}" "v {}"'),
}


@pytest.mark.parametrize("form", SIX | FIVE)
def test_every_form_gives_the_graph(file, form):
    found = read_graph_file(file((SIX | FIVE)[form]))
    assert (found.graph.vertices, arcs_of(found)) == (6 if form in SIX else 5, ARCS)


@pytest.mark.parametrize(
    ("content", "vertices", "arcs"),
    [
        ("% bip\n1 1\n1 2\n2 1\n", 4, 3),
        ("% bipartite\n1 3\n1 4\n2 3\n", 4, 3),
        ("# Nodes: 3 Edges: 3\n1 2\n2 1\n2 2\n2 3\n3 2\n", 3, 4),
        ("% a\n5 2\n2 4\n1\n\n% b\n1\n\n", 5, 4),
        ("3 2 011 2\n7 7 2 5\n8 8 1 5 3 6\n9 9 2 6\n", 3, 4),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", 4, 12),
        ("0,1\n1,2\n2,3\n3,4\n4,5\n5,6\n", 7, 6),
        ("1 2 5\n2 3 1\n3 4 2\n4 1 3\n", 4, 4),
        ("1 2 5\n2 3 7\n", 3, 2),
        ("<a> <b>\n<b> <c>\n", 3, 2),
        ("{a} {b}\n{b} {c}\n", 3, 2),
        ("source,target\na,b\nsource,target\nb,c\n", 3, 2),
        (":START_ID,since,:END_ID\n1,7,2\n2,7,3\n", 3, 2),
        ("1,2,3.0,4.0,5.0\n2,3,,,\n3,4,5.0,,\n4,5,,,\n5,1,,,\n", 5, 9),
        ("".join(f"0 {v} {v % 20 + 1}\n" for v in range(1, 21)), 21, 20),
    ],
)
def test_lookalikes_are_told_apart(file, content, vertices, arcs):
    graph = read_graph_file(file(content)).graph
    assert (graph.vertices, graph.arcs) == (vertices, arcs)


@pytest.mark.parametrize("gap", [" ", ",", "\t"])
def test_a_first_arc_that_may_be_a_frames_header_is_warned_of(file, gap, caplog):
    assert read_graph_file(file("0 1\n0 2\n1 2\n2 3\n3 0\n".replace(" ", gap))).graph.arcs == 5
    assert "first_line to 'header'" in caplog.text


def test_a_matrix_is_known_from_its_first_rows(file, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 1000)
    graph = read_graph_file(file(rows(matrix=np.eye(150, k=1) * 2.5))).graph
    assert (graph.vertices, graph.arcs) == (150, 149)


SHIFTED = [(u + 1, v + 1) for u, v in ARCS]
RINGS = [(v, (v + step) % 15) for step in (4, 7) for v in range(15)]
WIDE = [[0, 1, 0, 0, 1], [1, 0, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 1, 0]]


@pytest.mark.parametrize(
    ("content", "cause", "vertices", "arcs"),
    [
        ("0,1\n" + lines("{},{}"), "number the columns", 5, 8),
        ("0 1\n" + lines(arcs=SHIFTED), "number the columns", 5, 8),
        ("0,1,2\n" + lines("{},{},0.5", [(0, 2), *SHIFTED]), "number the columns", 6, 9),
        (lines("{2},{0},{1}"), "number the rows", 5, 8),
        (lines("{2}7 {0} {1}"), "number the rows", 5, 8),
        (lines("{2} {2} v{0} v{1}").replace("v", ""), "number the rows", 5, 8),
        (lines("{2} v{0} v{1}"), "number the rows", 5, 8),
        (lines("1 {0} {1}", RINGS), "third column", 15, 30),
        (lines("{0} 3 {1}", RINGS), "third column", 15, 30),
        ("level_0,index,u,v\n" + lines("{2},{2},{0},{1}"), "columns open", 5, 8),
        (lines("900 {0} {1}") + lines("920 {0} {1}", SHIFTED), "their times", 6, 14),
        ('"X","V1","V2"\n' + lines("{2},{0},{1}"), "number the rows", 5, 8),
        ('"","X","from","to"\n' + lines('"{2}",{2},{0},{1}'), "columns open", 5, 8),
        ("5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", "METIS", 5, 10),
        ("1 2 3\n2 3\n3 1\n4 1 2\n", "adjacency lists", 4, 6),
        ("a b c\nb c d\nc a d\nd a b\n", "adjacency lists", 4, 8),
        ("# 0\n1 5\n2 5\n", "no comment", 3, 2),
        (rows(matrix=WIDE), "not square", 9, 6),
        (rows(matrix=np.array(WIDE).T * 2.5), "not square", 9, 6),
        (",a,b,c,d,e\n" + rows("{},{}", ",", WIDE), "not square", 9, 6),
        (saved(sparse.save_npz, sparse.csr_array(WIDE)), "not square", 9, 6),
        (saved(scipy.io.mmwrite, sparse.coo_array(WIDE)), "not square", 9, 6),
        (rows(matrix=np.array(ARCS).T), "2 rows", 5, 8),
        (rows(matrix=np.array([*zip(*ARCS, strict=True), [0.5] * 8])), "3 rows", 5, 8),
        (rows(matrix=[range(10**5, 3 * 10**5), [1] * 200_000]), "longer than the limit", 200_001, 200_000),
        (rows(matrix=MATRIX * 3 + np.eye(6, dtype=int)), "may be a matrix", 6, 8),
        (saved(np.savez, first=MATRIX, second=np.eye(3)), "2 matrices", 6, 8),
        ("# a bipartite graph\n1 1\n1 2\n2 1\n", "bipartite", 4, 3),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_the_first_advice_of_a_refusal_gives_the_graph(file, content, cause, vertices, arcs):
    with pytest.raises(HeavytailError, match=cause) as refusal:
        read_graph_file(path := file(content))
    name, value = re.search(r"dicut\.read\.(\w+) to ('.*?'|\[.*?\])", str(refusal.value)).groups()
    graph = read_graph_file(path, **{name: ast.literal_eval(value)}).graph
    assert (graph.vertices, graph.arcs) == (vertices, arcs)


ENTITY = '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>' + GRAPHML.replace("é", "&b;")
BAD_INDEX = {"format": "csr", "shape": (2, 2), "data": [1], "indices": [10**9], "indptr": [0, 1, 1]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (BANNER + "% 6 6 9\n" + lines(), "line 2: 9 arcs are declared"),
        ("5 4\n2 4\n1 4\n\n1 2 5\n", "8 ends of edges are declared"),
        (rows()[:-5], "looks like a matrix"),
        ("A title\n,a,b,c,d,e,f\n" + rows("v{},{}", ","), "looks like a matrix"),
        (",a,b,c\na,1,2,3\nb,4,n/a,5\nc,6,7,8\n", "looks like a matrix"),
        ("".join(f"{u} {v} {cell}\n" for (u, v), cell in np.ndenumerate(MATRIX)), "every pair has a line"),
        (rows(matrix=np.where(MATRIX, 3, -1) * (1 - np.eye(6, dtype=int))), "most hold -1"),
        ("1 2 2 4\n2 1 1\n3 3 2 4 5\n4 2 3 5\n5 0\n", "counts those after it"),
        ("a\tb\nb\ta,c\nc\td\nd\ta,b\n", "several vertices"),
        (saved(np.savez, tails=[0, 1], heads=[1, 2], position=[[3, 4], [5, 6], [7, 8]]), "none is known"),
        (",,2,3,4,5,6,7,8\n" + "".join(f"{v},0,1,0,0,0,0,0,1\n" for v in range(1, 9)), "counts up"),
        ("p cnf 3 2\n1 2 0\n2 3 0\n", "a formula"),
        ("[(0, 1), (1, 2)]", "list of all arcs"),
        ("(0, 1), (1, 2), (2, 3)\n", "adjacency lists"),
        (lines("({}, {}) 2.5"), "brackets"),
        ("# GMT Mon Mar  4\n0 1\n1 {}\n1 0\n", "attributes|not a vertex and its heads"),
        ("#a\n\x1c", "no arc"),
        (ENTITY, "entities"),
        (GRAPHML[:-20], "cannot be read as XML"),
        (GRAPHML.replace('<node id="é5"/>', ""), "'é5', which is no vertex"),
        (GML + GML, "2 graphs"),
        ("*Vertices 3\n*Arcs\n1 2\n*Bows\n2 3\n", "Bows"),
        ("*Vertices 3\n*Arcs\n1 4\n", "cannot be read as Pajek"),
        (f"*Vertices {10**12}\n*Arcs\n1 2\n", "more than the limit"),
        (f"dl n={10**12} format=edgelist1\ndata:\n1 2\n", "more than the limit"),
        ("dl n=3\ndata:\n0 1 1\n0 0 1\n", "cannot be read as DL"),
        ("digraph { a -> b", "cut off"),
        ("digraph " + "{" * 5000, "cannot be read as DOT"),
        (saved(np.save, np.array([[print]])), "pickle"),
        (saved(np.savez, **BAD_INDEX), "cannot be read as NPZ"),
        (
            saved(sparse.save_npz, sparse.coo_array(([1], ([0], [1])), (10**12, 10**12))),
            "more than the limit",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_fault_is_refused_and_no_file_is_to_be_deleted(file, content, cause):
    with pytest.raises(HeavytailError, match=cause) as refusal:
        read_graph_file(path := file(content))
    assert str(refusal.value).startswith(str(path)) and "Delete" not in str(refusal.value)


def test_a_library_reads_and_refuses_in_its_own_process(file):
    edges = read_weighted_edges(file('*Vertices 3\n1 "c"\n2 "b"\n3 "a"\n*Edges\n1 2 -2\n'))
    assert (edges.labels, *(part.tolist() for part in edges[1:4])) == (["a", "b", "c"], [1], [2], [-2])
    with pytest.raises(HeavytailError, match="entities"):
        read_graph_file(file(ENTITY))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps")
@pytest.mark.parametrize("fault", ["__import__('os').abort()", "all(iter(lambda: 1, 0))", "bytearray(2**32)"])
def test_a_crash_or_a_hang_stays_in_its_own_process(monkeypatch, fault):
    monkeypatch.setattr(limits, "LIBRARY_SECONDS", 1)
    with pytest.raises(HeavytailError, match=r"cannot be read as GML: (its reader stopped|MemoryError)"):
        libraries.isolated("g", "GML", 0, eval, fault)


def test_a_raw_file_is_not_taken_for_a_damaged_prepared_one(file):
    with pytest.raises(HeavytailError, match=r"did not prepare .*read_graph_file\.$"):
        read_graph(file(lines()))


def test_the_schema_and_the_reader_offer_the_same_choices():
    rules = schema("graph_reading.schema.yaml")["properties"]
    assert set(rules["format"]["enum"]) == {"auto", *FORMATS}
    assert {*rules["per_graph"]["additionalProperties"]["properties"], "per_graph"} == set(rules)


def test_every_column_is_given_a_role(file):
    content = ",time,target,source,note,weight\n" + lines("{2},9,{1},{0},a,2") + "9,9,1,1,a,2\n"
    roles = re.findall(r"column \d.*: (.*)", account := inspect(file(content), "graph"))
    assert roles == ["row number", "time", "head", "tail", "unused", "weight"]
    assert "5 vertices, 8 arcs" in account and "1 self-loops" in account


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("3 2\n2 1 -1\n2 3 4\n", [-1, 4]),
        ("1 2\n2 1\n3 2\n3 3\n", [1, 1]),
        ("1 2 0.5\n2 1 0.5\n3 2 2\n3 3 9\n", [0.5, 2.0]),
        ("1;2;0,5\n2;3;\n", [0.5, 1.0]),
        ("a b {'time': 9, 'weight': np.float64(3.0)}\nb c {}\n", [3, 1]),
        ("source,target,timestamp\n1,2,5\n2,3,6\n", [1, 1]),
        ("# u v year\n1 2 5\n2 3 6\n", [1, 1]),
        ("% sym positive\n1 2 5 1700000000\n2 3 6 1700000001\n", [5, 6]),
        ("p sp 3 2\na 1 2 2001\na 2 3 2002\n", [2001, 2002]),
        (BANNER.replace("pattern", "real") + "3 3 2\n1 2 1e7\n2 3 2e7\n", [10**7, 2 * 10**7]),
        ("3 2 1\n2 5\n1 5 3 6\n2 6\n", [5, 6]),
        ("graph { edge [weight=4] a -- b; b -- c [weight=-2, penwidth=3] }", [4, -2]),
        ("dl n=3 format=edgelist1\ndata:\n1 2 1.5\n2 3\n", [1.5, 1.0]),
        (
            '<graphml><key id="d" for="edge" attr.name="weight"><default>7</default></key><graph>'
            '<node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"/>'
            '<edge source="2" target="3"><data key="d">2</data></edge></graph></graphml>',
            [7, 2],
        ),
    ],
)
def test_weights_of_a_path(file, content, weights):
    edges = read_weighted_edges(file(content))
    assert (edges.vertices, edges.tails.tolist(), edges.heads.tolist()) == (3, [0, 1], [1, 2])
    np.testing.assert_array_equal(edges.weights, np.array(weights), strict=True)


@pytest.mark.parametrize(
    ("content", "setting", "readings"),
    [
        ("a b 2\nb a 3\nb c 1\nc d 1\n", "repeats", {"sum": 7, "min": 4, "max": 5}),
        ("1 2 1700000000\n2 3 1700000001\n", "weights", {"none": 2, 3: 3400000001}),
        ("1 2 1999\n2 3 2004\n", "weights", {"none": 2}),
        (lines("{} {} {}", [*ARCS[1:], (1, 3)]), "weights", {"none": 8, 3: 36}),
        ("".join(f"0 {v} {max(v - 1000, 1)}\n" for v in range(1, 1004)), "weights", {"none": 1003}),
        ("".join(f"0 {v} {'5' * (v > 1001)}\n" for v in range(1, 1004)), "weights", {"none": 1003}),
        ("1 2 5 30\n2 3 7 40\n", "weights", {3: 12, 4: 70}),
        ("source,target,km\n1,2,5\n2,3,7\n", "weights", {"km": 12, 3: 12, "none": 2}),
        ("1 2 {'cost': 5}\n2 3 {'cost': 7}\n", "weights", {"cost": 12}),
        ("graph { a -- b [len=2] }", "weights", {"len": 2, "none": 1}),
        ("1,2,5\n2,3,#DIV/0!\n", "weights", {"none": 2}),
        ("1;2;0,5\n2;3;1.200\n", "weights", {"none": 2}),
        ("1 2 5\n2 3 nan\n", "weights", {"none": 2}),
        ("1\t2\t1,200\n2\t3\t5\n", "weights", {"none": 2}),
    ],
    ids=range(14),
)
def test_a_doubt_about_weights_stops_only_a_weighted_reading(file, content, setting, readings):
    path = file(content)
    assert read_graph_file(path).graph.arcs
    with pytest.raises(HeavytailError, match=rf"dicut\.read\.{setting} to"):
        read_weighted_edges(path)
    for value, total in readings.items():
        assert read_weighted_edges(path, **{setting: value}).weights.sum() == total
