import pytest

from heavytail.analysis.collect import runs_table
from heavytail.errors import HeavytailError
from heavytail.paper.run_tables import cuts_table, information_table
from tests.analysis.made_up import cut_runs, histories, mi_runs


def test_only_budgets_are_kept_and_rows_are_sorted():
    files = [cut_runs(graph, "x", [[1, 2, 3], [4, 5, 6]], (1, 10, 100), (10, 100)) for graph in "ba"]
    table = cuts_table(files)
    assert list(table) == ["graph", "operator", "run", "evaluations", "fitness"]
    rows = [("x", 0, 10, 2), ("x", 0, 100, 3), ("x", 1, 10, 5), ("x", 1, 100, 6)]
    assert list(table.itertuples(index=False)) == [(graph, *row) for graph in "ab" for row in rows]


def test_mutual_information_is_rounded_and_k_sorts_as_a_number():
    table = information_table([mi_runs(10, "x", [-1e-14], [[]]), mi_runs(9, "x", [1.23456789051], [[0, 3]])])
    assert table.to_csv(index=False).split() == [
        "k,operator,run,evaluations,fitness,size,feasible",
        "9,x,0,100,1.234567891,2,True",
        "10,x,0,100,0.0,0,True",
    ]


def test_no_runs_names_the_settings():
    with pytest.raises(HeavytailError, match=r"dicut\.graphs"):
        runs_table([])


def test_solvers_that_had_different_instances_are_not_compared():
    def files(*samples):
        return [
            histories("i", name, [{1: 0}], sample_values=values)
            for name, values in zip("ab", samples, strict=True)
        ]

    assert len(runs_table(files([0.0, 242.0], [1e-12, 242.0]))) == 2
    with pytest.raises(HeavytailError, match="the jobs of a and b gave the same sets different values"):
        runs_table(files([3.0, 242.0], [3.0, 221.0]))
