import dataclasses
import errno
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail.core import runfile
from heavytail.core.files import atomic_write
from heavytail.core.names import name_of, slug
from heavytail.core.runfile import read_runs, recorded_evaluations, write_runs
from heavytail.data.prepared import read_correlation, read_graph
from heavytail.errors import HeavytailError
from heavytail.paper.theory.files import read_rows
from heavytail.problems.cut.plain import cut_function
from heavytail.problems.cut.state import cut_instance
from heavytail.search.rng import stream
from heavytail.tables import read_table, write_table
from tests.search.running import run_ea

# Written by the release that introduced each format. Never regenerate them.
FORMAT_1 = Path(__file__).parents[1] / "formats" / "1"


def test_prepared_data_of_format_1_opens():
    graph, info = read_graph(FORMAT_1 / "ring.graph")
    assert info["name"] == "ring"
    assert set(zip(*graph.arc_list(), strict=True)) == {(v, (v + 1) % 30) for v in range(30)} | {(1, 0)}
    sigma, info = read_correlation(FORMAT_1 / "pair.sigma")
    assert (sigma.tolist(), info["stations"]) == ([[1, 0.5], [0.5, 1]], ["a", "b"])


@pytest.mark.parametrize("name", ["ring.npz", "ring_budgets_only.npz", "../2/ring.npz", "../3/ring.npz"])
def test_run_files_of_each_format_open_and_their_runs_can_be_scored_and_repeated(name):
    runs, (graph, _) = read_runs(FORMAT_1 / name), read_graph(FORMAT_1 / "ring.graph")
    assert runs.settings["runs"] == 3
    assert runs.feasible.all() and runs.spent.tolist() == [runs.evaluations[-1]] * 3
    for run in range(3):
        assert cut_function(graph)(runs.final_set(run)) == runs.fitness[run, -1]
        again = stream(runs.settings["seed"], "ring", "pmut_1.5", run)
        repeated = run_ea(cut_instance(graph, "stored"), "pmut_1.5", again, runs.evaluations)
        np.testing.assert_array_equal(repeated.fitness, runs.fitness[run])
        steps, values = runs.improvements(run)
        np.testing.assert_array_equal(
            values[np.searchsorted(steps, runs.evaluations, "right") - 1], runs.fitness[run]
        )


def test_separate_runs_of_format_3_open():
    runs = read_runs(FORMAT_1 / "../3/ring_separate.npz")
    assert runs.at_budgets().fitness.tolist() == [[5, 11], [4, 12], [3, 11]]
    assert runs.fitness[:, runs.evaluations == 10].ravel().tolist() == [4, 4, 4]


def test_fronts_and_records_of_format_4_open():
    runs, (graph, _) = read_runs(FORMAT_1 / "../4/ring_front.npz"), read_graph(FORMAT_1 / "ring.graph")
    for run in range(3):
        front = runs.front(run)
        assert len(front) > 2
        assert all((bits.sum(), cut_function(graph)(bits)) == (cost, value) for cost, value, bits in front)
        assert runs.recorded[runs.recorded["run"] == run][-1].tolist()[1:] == (
            100,
            "population size",
            len(front),
        )


def test_the_theorys_rows_open_in_each_format_and_a_changed_digit_is_noticed(tmp_path):
    old, new = (FORMAT_1.parent / number / "rows.json" for number in "12")
    assert read_rows([old]) == read_rows([new]) and read_rows([new])["runtimes"][0]["n"] == 6
    (tmp_path / "rows.json").write_text(new.read_text().replace('"n": 6', '"n": 7', 1))
    with pytest.raises(HeavytailError, match=r"rows\.json: damaged file \(wrong checksum"):
        read_rows([tmp_path / "rows.json"])


@pytest.mark.parametrize(
    ("name", "read"), [("ring.npz", read_runs), ("../3/ring.npz", read_runs), ("ring.graph", read_graph)]
)
def test_damage_never_passes_as_other_content(tmp_path, name, read):
    def content(path):
        found = read(path)
        parts = dataclasses.astuple(found) if read is read_runs else (*found[0], found[1])
        return [part.tolist() if isinstance(part, np.ndarray) else part for part in parts]

    whole, expected, path = (
        (FORMAT_1 / name).read_bytes(),
        content(FORMAT_1 / name),
        tmp_path / Path(name).name,
    )
    refused = 0
    for place in range(0, len(whole), 3):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            try:
                assert content(path) == expected
            except HeavytailError as error:
                assert str(path) in str(error) and "Delete it" in str(error)
                refused += 1
    assert refused > len(whole) / 2


def test_a_run_file_from_a_later_release_is_not_called_damaged(tmp_path, monkeypatch):
    runs = read_runs(FORMAT_1 / "ring.npz")
    with monkeypatch.context() as later:
        later.setattr(runfile, "FORMAT", runfile.FORMAT + 1)
        write_runs(runs, tmp_path / "later.npz")
    with pytest.raises(HeavytailError, match="Upgrade"):
        read_runs(tmp_path / "later.npz")


def test_a_failed_write_keeps_the_earlier_file_and_leaves_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "result").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with (
        pytest.raises(HeavytailError, match=r"result: .*No space.*delete"),
        atomic_write(tmp_path / "result") as file,
    ):
        file.write(b"later")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result": "earlier"}


def test_a_longer_budget_records_at_the_same_moments():
    assert recorded_evaluations([7, 20]).tolist() == [1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 16, 20]
    assert set(recorded_evaluations([1000])) < set(recorded_evaluations([100_000]))


def test_names_in_tables_are_never_formulas_and_come_back_as_they_were(tmp_path):
    names = ["=1+1", "+x", "-x", "@SUM(A1)", " =x", "'=x", "'x", "007", "NA", "1e5", 'a,"b"', "北京", "a\nb"]
    table = pd.DataFrame({"station": names, "fitness": -1.5})
    write_table(table, tmp_path / "table.csv")
    raw = pd.read_csv(tmp_path / "table.csv", dtype=str, keep_default_na=False)
    assert not raw["station"].str.match(r"\s*[=+\-@]").any()
    assert set(raw["fitness"]) == {"-1.5"}
    pd.testing.assert_frame_equal(read_table(tmp_path / "table.csv"), table)


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("data/socfb-MIT.mtx.xz", "socfb-MIT"),
        ("Roads.CSV", "Roads"),
        ("run-1.5.txt.gz", "run-1.5"),
        ("out.moreno_health", "out.moreno_health"),
        ("out.csv", "out"),
        ("G14", "G14"),
    ],
)
def test_a_graph_is_named_after_its_file(file, name):
    assert name_of(file) == name


@given(st.text(min_size=1) | st.sampled_from(["..", "../x", "-rf", "a b", "$(x)"]), st.text(min_size=1))
def test_a_slug_is_one_plain_part_of_a_path_and_keeps_names_apart(name, other):
    assert set(slug(name).lower()) <= set("abcdefghijklmnopqrstuvwxyz0123456789._-")
    assert slug(name)[0] not in ".-"
    assert (slug(name) == slug(other)) == (name == other)
