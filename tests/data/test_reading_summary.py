"""What the terminal shows when a job reads a user's file."""

import numpy as np
import pandas as pd
import pytest

from heavytail.problems import maxcut
from heavytail.problems.mi.preparation import prepare_correlation
from heavytail.runtime.log import logged

ROADS = "source,target,weight\na,b,4\nb,c,\nc,c,2\nc,a,2\nb,a,4\n"


@pytest.fixture
def terminal(tmp_path, capsys):
    def run(function, *arguments):
        with logged(tmp_path / "job.log"):
            function(*arguments)
        return capsys.readouterr().err

    return run


@pytest.mark.parametrize(
    "content",
    [
        ROADS,
        "a b {'weight': 4}\nb c {}\nc c {'weight': 2}\nc a {'weight': 2}\nb a {'weight': 4}\n",
        "digraph { a -> b [weight=4]; b -> c; c -> c [weight=2]; c -> a [weight=2]; b -> a [weight=4] }",
    ],
)
def test_a_cut_shows_what_was_assumed_and_dropped(tmp_path, terminal, content):
    (file := tmp_path / "roads.txt").write_text(content)
    found, remarks = terminal(maxcut.load, str(file), str(file)).splitlines()
    assert found.endswith("3 vertices (a, b, c) and 3 edges")
    assert remarks.endswith(
        "1 to 4; empty weights that count 1: 1; dropped 1 self-loops; dropped 1 repeated edges"
    )


def test_a_cut_is_shown_again_only_when_its_reading_changes(tmp_path, terminal):
    file, shown = tmp_path / "roads.csv", []
    for content in (ROADS, ROADS, ROADS + "a,d,1\n", ROADS):
        file.write_text(content)
        shown.append(bool(terminal(maxcut.load, str(file), str(file))))
    assert shown == [True, False, True, True]
    file.write_text(ROADS + "a,e,1\n")
    assert terminal(maxcut.load, "socfb-MIT", str(file)) == ""


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["азот", "озон", "пыль"], ["3 stations ('азот', 'озон', 'пыль')", "no known quantity", "('пыль')"]),
        (["Elm NO2", "Oak NO2", "Oak O3"], ["2 stations", "readings of NO2; left out the columns 'Oak O3'"]),
    ],
)
def test_series_show_their_stations_and_what_was_left_out(tmp_path, terminal, names, expected):
    times = pd.date_range("2021-02-15", periods=30, freq="h", name="time")
    table = pd.DataFrame(np.random.default_rng(1).uniform(10, 90, (30, 3)).round(1), times, names)
    table.iloc[:10, 2] = np.nan
    table.to_csv(file := tmp_path / "air.csv")
    shown = terminal(prepare_correlation, str(file), [file], 0, {}, 0.8, 0)
    assert [part for part in expected if part not in shown] == []


@pytest.mark.thorough
def test_a_study_shows_each_own_file_once_and_no_mirrored_graph(tmp_path, snakemake):
    (tmp_path / "mirror/graphs").mkdir(parents=True)
    for name in ("own.csv", "cut.csv", "mirror/graphs/kept.csv"):
        (tmp_path / name).write_text(ROADS)
    config = {
        "mirror": "mirror",
        "dicut": {"graphs": ["./own.csv", "mirror"]},
        "suites": {"mine": {"instances": ["maxcut:cut.csv"], "runs": 1, "budgets": [10]}},
    }
    output = snakemake(tmp_path, "--until", "prepare_graph", "run_suite", config=config).stdout
    shown = [line.split()[2] for line in output.splitlines() if line.startswith("heavytail: read ")]
    assert sorted(shown) == ["cut.csv:", "own.csv:"]
    assert len(list(tmp_path.glob("results/**/runs/mine/*/*.npz"))) > 1
