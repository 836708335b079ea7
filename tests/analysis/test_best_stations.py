from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from heavytail.core.runfile import separate_runs
from heavytail.data.prepared import write_correlation
from heavytail.errors import HeavytailError
from heavytail.paper.best_stations import best_run_stations, best_stations_table
from heavytail.paper.jobs.tables import name_best_stations
from heavytail.tables import write_table
from tests.analysis.made_up import mi_runs
from tests.jobs.calling import stored_runs, tables_of

STATIONS = ["z", "y", "007", "=A1", "d", "c", "b", "a"]
FILES = [
    mi_runs(3, "y", [5, 6], [[4], [5, 6]]),
    mi_runs(3, "x", [-1, 6], [[0, 1, 2, 3], [0, 2, 7]]),
    mi_runs(2, "x", [4], [[0, 1]]),
    mi_runs(1, "x", [-1], [[0, 1]]),
]


def test_the_fittest_run_names_its_stations(caplog):
    assert best_run_stations(FILES, STATIONS).to_csv(index=False).splitlines()[1:] == [
        "1,,,,,,,No run ended with 1 to 1 stations. Raise mi.budgets.",
        "2,y,4.0,2,ea,x,0,",
        "2,z,4.0,2,ea,x,0,",
        "3,007,6.0,3,ea,x,1,",
        "3,a,6.0,3,ea,x,1,",
        "3,z,6.0,3,ea,x,1,",
    ]
    assert "Raise mi.budgets" in caplog.text


def test_greedy_stands_where_it_is_better_or_no_run_is_feasible():
    greedy = pd.DataFrame({"k": [1, 2, 2, 3, 3, 3], "station": list("ddcdcb")})
    baselines = pd.DataFrame(
        {"k": [1, 2, 3, 3], "method": ["greedy"] * 3 + ["random"], "fitness": [2, 4.5, 6, 9]}
    )
    table = best_stations_table(best_run_stations(FILES, STATIONS), greedy, baselines)
    assert table.to_csv(index=False).splitlines()[1:5] == [
        "1,d,2.0,1,greedy,,,",
        "2,c,4.5,2,greedy,,,",
        "2,d,4.5,2,greedy,,,",
        "3,007,6.0,3,ea,x,1,",
    ]
    assert len(table) == 6


def test_a_feasible_set_beats_a_higher_penalty():
    table = best_run_stations([mi_runs(1, "x", [-1, -3], [[0, 1], [4]])], STATIONS)
    assert table[["station", "run"]].to_numpy().tolist() == [["d", 1]]


def test_runs_on_other_stations_are_refused():
    with pytest.raises(HeavytailError, match="8 stations, and Σ has 7"):
        best_run_stations(FILES, STATIONS[1:])


@pytest.mark.parametrize("algorithms", [["x"], ["x", "y"]])
def test_other_algorithms_are_not_called_ea_and_leave_its_table_alone(tmp_path, algorithms):
    write_correlation(np.eye(8), {"stations": STATIONS}, tmp_path / "sigma")
    greedy = pd.DataFrame({"k": [1], "station": "d"})
    baselines = pd.DataFrame({"k": [1], "method": "greedy", "fitness": 2.0})
    inputs = {name: tmp_path / name for name in ("sigma", "greedy", "baselines")}
    write_table(greedy, inputs["greedy"])
    write_table(baselines, inputs["baselines"])
    inputs["runs"] = stored_runs(FILES, tmp_path)
    best, of_ea = tables_of(name_best_stations, tmp_path, ["table", "ea"], inputs, algorithms=algorithms)
    assert best.groupby("k")["method"].first().to_dict() == {1: "greedy", 2: "algorithm", 3: "algorithm"}
    assert of_ea[["method", "operator"]].to_numpy().tolist() == (
        [] if "y" in algorithms else [["ea", "y"]] * 2
    )


def test_a_better_run_with_a_smaller_budget_is_noted():
    runs = replace(FILES[2], separate=separate_runs([(0, 10, 4.5, 2, True, 10, 3)], np.dtype(float)))
    assert set(best_run_stations([runs], STATIONS)["note"]) == {
        "A run with a smaller budget has 4.5, but its set is not stored."
    }
