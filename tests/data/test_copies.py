"""The recorded arcs, and second sources on loopback."""

import gzip
import hashlib
import io
import struct
import subprocess
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from heavytail.data import gset
from heavytail.data.catalog import catalog, recorded
from heavytail.data.download_requests import request_for, second_sources
from heavytail.data.graph_file import read_graph_file
from heavytail.data.prepared import write_graph
from heavytail.data.recorded_arcs import arcs_sha256
from heavytail.errors import HeavytailError
from heavytail.jobs.download import fetch
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.claims.data_notes import graphs_note
from heavytail.paper.graph_table import graph_table
from heavytail.paper.graphs import paper_graphs
from heavytail.problems.graph_preparation import prepare_graph
from heavytail.study.settings import load_settings
from tests.data.test_download import server, zipped  # noqa: F401

# The arcs 1 → 0, 2 → 0 and 3 → 2 on four vertices, by the definition in docs/reproduce/downloads.md.
CHECKSUM = hashlib.sha256(struct.pack("<4q", 4, 4, 8, 14)).hexdigest()
ARCS = b"2 1\n3 1\n4 3\n"
NAME, FIRST, SECOND = "ca-GrQc", "/ca/ca-GrQc.zip", "/copies/o/r/c0ffee/a%20file"


def matlab():
    """As in Facebook100: a symmetric matrix beside a table, with a small component among the vertices."""
    matrix = np.zeros((6, 6))
    matrix[[0, 0, 3, 1], [2, 3, 5, 4]] = 1
    savemat(content := io.BytesIO(), {"A": csc_array(matrix + matrix.T), "local_info": np.ones((6, 7))})
    return content.getvalue()


@pytest.fixture(autouse=True)
def record(monkeypatch):
    monkeypatch.setitem(recorded(), NAME, {"vertices": "4", "arcs": "3", "arcs_sha256": CHECKSUM})


@pytest.fixture
def get(server, monkeypatch, tmp_path):  # noqa: F811
    """Run the job of a download, with every source on loopback. The first is down, unless a test says so."""
    monkeypatch.chdir(tmp_path)
    server.script = {FIRST: [(503, {})], "/G1": [(404, {})]}
    addresses = {"graphs_url": server.url, "gset_url": server.url, "copies_url": f"{server.url}/copies"}

    def run(copy, restore="", path=Path("graphs", f"{NAME}.zip"), blob="", **settings):
        row = {
            "repository": "o/r",
            "commit": "c0ffee",
            "path": "a file",
            "restore": restore,
            "git_blob": blob,
        }
        monkeypatch.setitem(second_sources(), path.stem, row)
        server.script[SECOND] = [copy]
        given = load_settings({"download": addresses | {"backoff": 0, "retries": 2} | settings})
        request = request_for(path, None, given["download"])
        fetch(SimpleNamespace(params=SimpleNamespace(**request), output=SimpleNamespace(file=path)))
        return path

    return run


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(b"# from 0\r\n1,0\r\n3,2\r\n2,0\r\n1,0\r\n2,2\r\n"),
        zipped("%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 1\n4 3\n"),
        b"20\t10\n40\t30\n30\t10\n",
    ],
    ids=["gzip", "zip", "gaps"],
)
def test_the_checksum_does_not_depend_on_packing_or_spelling(tmp_path, content):
    (tmp_path / "g").write_bytes(content)
    assert arcs_sha256(read_graph_file(tmp_path / "g").graph) == CHECKSUM


@pytest.mark.parametrize(
    ("name", "text", "verdict", "warning"),
    [
        (NAME, ARCS.decode(), "same", ""),
        (NAME, "2 1\n3 1\n3 4\n", "different", "It has as many, but with other ends, directions"),
        (NAME, "5 5 3\n" + ARCS.decode(), "different", "5 vertices and 3 arcs, for the recorded 4 and 3"),
        ("mine", ARCS.decode(), None, ""),
    ],
)
def test_other_arcs_are_named_in_a_warning_and_in_the_table(tmp_path, caplog, name, text, verdict, warning):
    (tmp_path / "g.txt").write_text(text)
    write_graph(*prepare_graph(tmp_path / "g.txt", name, "g.txt", None, {}), tmp_path / "g.graph")
    assert graph_table([tmp_path / "g.graph"])["recorded_arcs"].tolist() == [verdict]
    assert warning in caplog.text and ("not the recorded arcs" in caplog.text) == bool(warning)


@pytest.mark.parametrize(
    ("copy", "restore"),
    [
        (ARCS + b"some notes\n0.5 1.5\n", "drop_notes"),
        (ARCS.rstrip(), "end_last_line"),
        (b"0\t1\n0\t2\n2\t3\n", "no_header lower_triangle"),
        (matlab(), "lower_triangle largest_component"),
    ],
    ids=["notes", "unended", "upper", "matlab"],
)
def test_the_second_source_is_restored_when_the_first_fails(get, server, copy, restore):  # noqa: F811
    graph, info = prepare_graph(get(copy, restore), NAME, "the first address", 3, {})
    assert np.transpose(graph.arc_list()).tolist() == [[1, 0], [2, 0], [3, 2]]
    assert (info["source"], info["recorded_arcs"]) == (server.url + SECOND, "same")


@pytest.mark.parametrize("copy", [b"2 1\n3 1\n4 2\n", b"<html>Moved</html>"])
def test_a_second_source_with_other_arcs_is_refused(get, copy):
    with pytest.raises(HeavytailError, match=r"answered 503 .* Then http://127\S+ is refused.* A copy at"):
        get(copy)
    assert not Path("graphs", f"{NAME}.zip").exists()


def test_a_source_is_asked_only_when_it_is_needed(get, server):  # noqa: F811
    for settings, requests in [({"copies_first": True}, (0, 1)), ({}, (3, 2)), ({}, (4, 3))]:
        get(ARCS, **settings)
        assert (server.requests[FIRST], server.requests[SECOND]) == requests
    with pytest.raises(HeavytailError, match="answered 503"):
        get(ARCS, copies_url=None)
    server.script[FIRST] = [zipped("1 2\n")]
    assert get(ARCS).read_bytes() == server.script[FIRST][0] and server.requests[SECOND] == 3


def test_a_gset_copy_must_have_the_recorded_weights(get, monkeypatch):
    checksum = gset.edges_sha256(3, np.array([[0, 1], [1, 2], [1, -1]]))
    monkeypatch.setitem(gset.known(), "G1", {"edges_sha256": checksum})
    with pytest.raises(HeavytailError, match="is refused"):
        get(b"3 2\n1 2 1\n2 3 1\n", path=Path("gset/G1.txt"))
    assert get(copy := b"3 2\n1 2 1\n2 3 -1\n", path=Path("gset/G1.txt")).read_bytes() == copy


def test_the_recorded_graphs_are_those_with_a_second_source():
    assert second_sources().keys() == recorded().keys() | gset.known().keys() | paper_graphs()


@pytest.mark.parametrize("file", ["ca-Erdos992.mtx.xz", "tech-pgp.edges.xz", "socfb-Reed98.mtx.xz"])
def test_the_mirror_has_the_recorded_arcs(mirror, file):
    graph = read_graph_file(mirror / "graphs" / file).graph
    assert arcs_sha256(graph) == recorded()[file.partition(".")[0]]["arcs_sha256"]


def test_the_verdicts_name_the_graphs_that_differ():
    graphs = pd.DataFrame({"graph": ["a", "b", "c"], "recorded_arcs": ["same", "different", None]})
    tables = {"graphs": graphs.assign(vertices=4, synthetic=False), "dicut_runs": graphs.assign(run=0)}
    assert "do not have the recorded arcs: b." in graphs_note(Evidence(tables))


def test_a_copy_without_a_record_needs_its_blob_id_and_the_catalogs_edges(get, monkeypatch):
    copy, steps = matlab(), "lower_triangle largest_component"
    blob = subprocess.check_output(["git", "hash-object", "--stdin"], input=copy).decode().strip()
    monkeypatch.delitem(recorded(), NAME)
    with pytest.raises(HeavytailError, match=f"Git blob id [0-9a-f]+, not {blob}"):
        get(copy + b" ", steps, blob=blob)
    with pytest.raises(HeavytailError, match="its arcs number 3, not"):
        get(copy, steps, blob=blob)
    monkeypatch.setitem(catalog(), NAME, replace(catalog()[NAME], edges=3))
    assert arcs_sha256(read_graph_file(get(copy, steps, blob=blob)).graph) == CHECKSUM
