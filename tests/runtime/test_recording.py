import os

import pytest

from heavytail.errors import HeavytailError
from heavytail.runtime.command import Call, code_version, record_of
from heavytail.runtime.recording import recorded
from heavytail.runtime.records import changes, read_record


def call(source, output):
    record = record_of(code_version(["jobs.graphs"]), "{}", [source])
    return Call(
        "jobs.graphs:prepare", {"file": source}, {"out": output}, record=record, modules=["jobs.graphs"]
    )


@pytest.mark.parametrize(
    "versions", [[], ["c d"], ["c d", "a b"]], ids=["untouched", "saved", "saved and undone"]
)
def test_a_graph_that_is_saved_while_its_job_runs_is_not_used(tmp_path, monkeypatch, versions):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.txt").write_text("a b")
    with recorded(call("roads.txt", "roads.graph")):
        for text in versions:
            (tmp_path / "roads.txt").write_text(text)
            os.utime("roads.txt", (1000, 1000))
        (tmp_path / "roads.graph").write_text("prepared")
    assert changes(read_record("roads.graph")) == ["roads.txt has changed"] * bool(versions)
    if versions:
        with pytest.raises(HeavytailError, match=r"roads\.txt has changed since roads\.graph was made"):
            recorded(call("roads.graph", "runs.npz")).__enter__()
