import pytest

from heavytail.analysis import anytime
from heavytail.analysis.ranks import average_ranks_table
from heavytail.paper.run_tables import cuts_table
from tests.analysis.made_up import cut_runs, random_study

FILES = [
    cut_runs("g", "a", [[50, 100], [80, 90]], (1, 10)),
    cut_runs("g", "b", [[10, 20], [10, 98]], (1, 10)),
    cut_runs("h", "a", [[0, 0], [0, 0]], (1, 10)),
    cut_runs("h", "b", [[0, 0], [0, 0]], (1, 10)),
]


def test_gaps_are_to_the_best_run_of_any_operator():
    assert list(anytime.convergence_table(anytime.traces(FILES))["gap"]) == [35, 5, 90, 41, 0, 0, 0, 0]


def test_shares_by_hand():
    table = anytime.target_shares_table(anytime.traces(FILES)).query("operator == 'a'").set_index("target")
    assert list(table.loc[80, "share"]) == [0.75, 1]
    assert list(table.loc[90, "share"]) == [0.5, 1]
    assert list(table.loc[99, "share"]) == [0.5, 0.75]
    assert list(table.loc[99, "standard_error"]) == pytest.approx([0, 0.25])


def test_ranks_at_a_budget_are_those_of_table_2():
    files = random_study(["g", "h", "i"], "abcd")
    ranks = anytime.ranks_over_budget_table(anytime.traces(files))
    at_budget = ranks.query("evaluations == 100").to_dict("records")
    assert at_budget == average_ranks_table(cuts_table(files)).drop(columns="convention").to_dict("records")


def test_files_with_only_budgets_narrow_the_rest():
    aligned = anytime.traces([FILES[0], cut_runs("g", "b", [20, 98], (10,))])
    assert list(aligned.evaluations) == [10]
    assert aligned.fitness["g", "a"].tolist() == [[100], [90]]
