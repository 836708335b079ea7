"""Problems from data in memory have the values that their libraries give, under the user's labels."""

import re
import tracemalloc
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from heavytail import HeavytailError, MutualInformation, instance, maximize
from heavytail.problems.standalone import load_instance
from tests.problems.test_instances import assert_state_follows_function

ARCS = [("b", "a", 2), ("a", "c", -1.5), ("c", "d", 4), ("d", "b", 1), ("e", "a", 3)]
EDGES = pd.DataFrame(ARCS, columns=["source", "target", "weight"])
SETS = [set(chosen) for size in range(6) for chosen in combinations("abcde", size)]
READINGS = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 4)), columns=[10, 9, 2, 30])


@pytest.mark.parametrize(
    "data",
    [
        EDGES,
        EDGES[["weight", "target", "source"]],
        EDGES[["target", "source", "weight"]].set_axis(["to_id", "caller", "weight"], axis="columns"),
        nx.from_pandas_edgelist(EDGES, edge_attr=True, create_using=nx.DiGraph),
        igraph.Graph.TupleList(ARCS, directed=True, weights=True),
    ],
)
def test_each_form_of_a_graph_gives_the_same_values(data):
    dicut, maxcut, coverage = (
        instance("dicut", data, weight=None),
        instance("maxcut", data),
        instance("coverage", data),
    )
    for chosen in SETS:
        assert dicut.value(chosen) == sum(u in chosen and v not in chosen for u, v, _ in ARCS)
        assert maxcut.value(chosen) == sum(w for u, v, w in ARCS if (u in chosen) != (v in chosen))
        assert coverage.value(chosen) == len(chosen.union(*({u, v} for u, v, _ in ARCS if {u, v} & chosen)))


def test_undirected_edges_count_both_ways_and_parallel_ones_add_up():
    graph = nx.MultiGraph([((0, 0), (0, 1)), ((0, 1), (0, 0)), ((0, 1), (1, 1))])
    graph.add_node("alone")
    assert instance("maxcut", graph).value([(0, 1)]) == 3
    assert instance("dicut", graph, weight=None).value([(0, 1)]) == 2
    matrix = nx.to_scipy_sparse_array(graph)
    assert [instance("maxcut", form).value([1]) for form in (matrix, sparse.triu(matrix))] == [3, 3]
    repeated = sparse.coo_array((np.array([100, 100], np.int8), ([0, 0], [1, 1])), shape=(2, 2))
    assert instance("maxcut", repeated).value([0]) == 200
    assert instance("coverage", graph).elements == list(graph)


def test_stations_keep_their_labels_and_rows_go_by_their_times():
    plain = MutualInformation(READINGS.diff().corr())([False, True, False, True])
    timed = READINGS.set_axis(pd.date_range("2020-03-28", periods=30, freq="h", tz="Europe/Berlin"))
    for frame in READINGS, timed.sample(frac=1, random_state=1), READINGS.diff().cov():
        assert instance("mi", frame).value([9, 30]) == pytest.approx(plain)
    with_gap = timed.copy()
    with_gap.iloc[5] = np.nan
    assert instance("mi", with_gap.dropna()).value([9]) == instance("mi", with_gap).value([9])


@pytest.mark.parametrize("least", [0, -5])
def test_facility_location_follows_its_definition(least):
    matrix = np.random.default_rng(0).integers(least, 6, (9, 7)) / 10  # with many ties
    problem = instance("facility", matrix)
    assert_state_follows_function(problem.instance())
    chosen = []
    for _ in range(3):
        chosen.append(max(range(9), key=lambda row: matrix[[*chosen, row]].max(axis=0).sum()))
        assert problem.value(chosen) == pytest.approx(matrix[chosen].max(axis=0).sum())
    assert maximize(problem, k=3, algorithm="greedy").value == pytest.approx(problem.value(chosen))


def test_coverage_of_sets_follows_its_function():
    sets = {element: set(np.random.default_rng(element).integers(40, size=element)) for element in range(12)}
    assert_state_follows_function((problem := instance("coverage", pd.Series(sets))).instance())
    assert problem.value([0, 5, 11]) == len(sets[5] | sets[11])


@pytest.mark.parametrize("form", [np.asarray, np.float32, np.asfortranarray, pd.DataFrame])
def test_a_matrix_is_not_copied(form):
    matrix = form(np.add.outer(*[np.arange(1000.0)] * 2))
    instance("facility", [[1.0]])
    tracemalloc.start()
    instance("facility", matrix)
    assert tracemalloc.get_traced_memory()[1] < 10**6
    tracemalloc.stop()


@pytest.mark.parametrize(
    ("kind", "data", "parameters", "message"),
    [
        ("facilty", [[1]], {}, "Did you mean 'facility'"),
        ("facility", [[1]], {"k": 3}, "k is a constraint"),
        ("facility", [1, 2], {}, "its shape is (2,)"),
        ("facility", [[1], [1, 2]], {}, "differ in length"),
        ("facility", pd.DataFrame({"x": [1, None]}, index=["a", "b"]), {}, "has nan in the row 'b'"),
        ("facility", pd.DataFrame({"site": ["a"], "x": [1]}), {}, "set_index('site')"),
        ("facility", pd.DataFrame({"x": [1, 2]}, index=["a", "a"]), {}, "2 rows have the label 'a'"),
        ("facility", sparse.coo_array((10**7, 10**7)), {}, "are too many. They need about"),
        ("facility", np.broadcast_to(1.0, (10**7, 10**7)), {}, "are too many. They need about"),
        ("facility", pd.DataFrame({"id": [101, 102], "x": [1, 2]}), {}, "'id' seems to name the rows"),
        ("maxcut", EDGES.astype(str).rename(columns={"weight": "km"}), {}, "but they have 'km'"),
        ("mi", READINGS.sample(frac=1, random_state=0), {}, "out of order"),
        ("dicut", EDGES, {}, "Give weight=None"),
        ("dicut", np.eye(2), {}, "may hold edges or a matrix"),
        ("dicut", "roads.txt", {}, "name it after a colon"),
        ("maxcut", EDGES.rename(columns={"weight": "km"}), {}, "but they have 'km'"),
        ("maxcut", EDGES, {"weight": "wieght"}, "no such attribute"),
        ("maxcut", pd.concat([EDGES, EDGES]), {}, "is given 2 times"),
        ("maxcut", EDGES.assign(weight=[1, 2, None, 4, 5]), {}, "between 'c' and 'd' has the weight nan"),
        ("maxcut", sparse.csr_array([[0, 1], [2, 0]]), {}, "with the weights 1 and 2"),
        ("maxcut", sparse.csr_array([[1, -1], [0, 0]]), {}, "QUBO"),
        ("coverage", sparse.csr_array((2, 3)), {}, "must be square"),
        ("coverage", pd.DataFrame({"u": [1, 2], "v": ["2", "3"]}), {}, "as a number and as text"),
        ("coverage", {"a": "xyz"}, {}, "'a' must cover a set or a list"),
        ("coverage", {"a": [0, 1, 1, 0]}, {}, "a mask"),
        ("coverage", {"a": [1, float("nan")]}, {}, "'a' covers NaN"),
        ("mi", READINGS.assign(time="noon"), {}, "the column 'time'"),
        ("mi", READINGS.set_axis(pd.to_datetime(np.arange(30) ** 3)), {}, "not evenly spaced"),
    ],
)
def test_bad_data_get_one_clear_line(kind, data, parameters, message):
    with pytest.raises(HeavytailError, match=re.escape(message)) as error:
        instance(kind, data, **parameters)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize(
    ("text", "parameters", "labels"),
    [
        ("0.5,2\n1.5,1\n", {}, [0, 1]),
        ("0.5 2\r\n1.5 1", {}, [0, 1]),
        ("site,2020,2021\na,0.5,2\nb,1.5,1\n", {}, ["a", "b"]),
        ("x,y\n0.5,2\n1.5,1\n", {}, [0, 1]),
        (",0,1\n7,0.5,2\n3,1.5,1\n", {}, [7, 3]),
        ("site;x;y\n007;0,5;2\n3;1,5;1\n", {}, ["007", "3"]),
        ('"x" "y"\n"a" 0.5 2\n"b" 1.5 1\n', {}, ["a", "b"]),
        ("a\t0.5\t2\nb\t1.5\t1\n", {}, ["a", "b"]),
        ("1,2\n0.5,2\n1.5,1\n", {"header": True}, [0, 1]),
        ("4,0.5,2\n5,1.5,1\n", {"labels": True}, [4, 5]),
    ],
)
def test_a_table_of_similarities_is_read(tmp_path, text, parameters, labels):
    (file := tmp_path / "table.csv").write_bytes(text.encode())
    loaded = load_instance(f"facility:{file}", parameters)
    assert loaded.structure().matrix.tolist() == [[0.5, 2], [1.5, 1]] and list(loaded.labels) == labels


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n0.5,2\n1.5,1\n", "line 1: this row may name the columns"),
        ("4,0.5,2\n5,1.5,1\n", "line 1: the first column may name the rows"),
        (",0.5,2\n1,1.5,1\n", "line 1: this row may name the columns"),
        ("a,0.5,2\nb,1.5,1\nGrand Total,2,3\n", "line 3: 'Grand Total' seems to sum up"),
        ("shop,A,B\n101,1,9\n205,2,1\n", "line 2: the first column may name the rows"),
        ("shop,2020,2021\nx,1,2\ny,3,4\n", "line 1: this row may name the columns"),
        ("9,9,#N/A\n2,3,1\n", "line 1: this row may name the columns"),
        ("a,0.5,2\nb,1.5\n", "line 2: there are 2 cells, and not 3"),
        ("a,0.5,2\nb,,1\n", "line 2: '' is no number"),
        ("a,0.5,2\na,1.5,1\n", "line 2: the label 'a'"),
        ("a;1.200;2\nb;1;1\n", "may separate thousands or decimals"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, message):
    (file := tmp_path / "table.csv").write_text(text)
    with pytest.raises(HeavytailError, match=re.escape(message)):
        load_instance(f"facility:{file}")
