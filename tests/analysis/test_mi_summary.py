import pytest
from scipy.stats import ttest_1samp

from heavytail.paper.mi_summary import mi_summary_table
from heavytail.paper.run_tables import information_table
from tests.analysis.made_up import mi_runs


def test_means_over_all_runs_and_over_feasible_ones():
    runs = mi_runs(2, "x", [3, 5, 0, -2], [[0, 1], [2], [], [0, 1, 2, 3]])
    row = mi_summary_table(information_table([runs]), False).iloc[0]
    assert (row["runs"], row["feasible_runs"]) == (4, 3)
    for prefix, values in (("", [3, 5, 0, -2]), ("feasible_", [3, 5, 0])):
        expected = [sum(values) / len(values), *ttest_1samp(values, 0).confidence_interval()]
        assert [row[prefix + name] for name in ("mean", "low", "high")] == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
def test_one_infeasible_run_gives_empty_cells(caplog):
    row = mi_summary_table(information_table([mi_runs(1, "x", [-1], [[0, 1]])]), False).iloc[0]
    assert row["mean"] == -1 and row[["low", "high", "feasible_mean"]].isna().all()
    assert row["note"] == "No run is feasible." and "mi.runs is 1" in caplog.text
