import pytest

from heavytail.analysis.gaps import difficulty, footprints, gaps_table, mean_cuts_table
from tests.analysis.made_up import table_of


def test_gaps_by_hand():
    runs = table_of([[180, 200, 100], [50, 40, 45]], ["fmut_1.5", "pmut_1.5", "pmut_2.5"])
    table = gaps_table(runs).set_index("comparison")[["min", "mean", "max", "wins", "ties", "losses"]]
    assert table.T.to_dict("list") == {
        "total": [20, 35, 50, 2, 0, 0],
        "pmut_1.5 vs fmut_1.5": [-20, -5, 10, 1, 0, 1],
    }


def test_gaps_over_the_worse_cut_and_ties_at_the_lowest_rank_by_hand():
    runs = table_of([[160, 200, 100], [50, 40, 50]], ["fmut_1.5", "pmut_1.5", "pmut_2.5"])
    assert gaps_table(runs).filter(like="over_worse").to_numpy().tolist() == [[25, 62.5, 100], [-25, 0, 25]]
    means = mean_cuts_table(runs)
    assert list(means["gap_over_worse"]) == [25, 0, 100, 0, 25, 0]
    assert list(means["rank_ties_lowest"]) == [2, 1, 3, 1, 3, 1]
    assert list(mean_cuts_table(table_of([[0, 0], [0, 3]]))["gap_over_worse"]) == [0, 0, float("inf"), 0]


def test_exactly_one_percent_is_good():
    means = [[1000, 990, 989.999], [0.3 * 100, 0.3 * 99, 0], [110 / 7, 108.9 / 7, 110 / 7]]
    assert footprints(means).tolist() == [[True, True, False], [True, True, False], [True, True, True]]
    assert difficulty(means).tolist() == [2, 2, 3]


@pytest.mark.filterwarnings("error")
def test_a_best_cut_of_zero_is_named(caplog):
    runs = table_of([[0, 0], [10, 5]])
    row = gaps_table(runs).iloc[0]
    assert (row["min"], row["max"]) == (0, 50)
    assert "0 on g0" in row["note"] and "0 on g0" in caplog.text
    assert list(mean_cuts_table(runs)["good"]) == [True, True, True, False]
