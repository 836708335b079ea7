from dataclasses import replace

import numpy as np
import pytest

from heavytail.analysis.anytime import traces
from heavytail.core.runfile import separate_runs
from heavytail.errors import HeavytailError
from heavytail.paper.jobs.tables import optimum_tables
from heavytail.paper.optima import store_best_set
from heavytail.problems.cut.optimum_file import Optimum, read_optimum, write_optimum
from tests.analysis.made_up import cut_runs
from tests.jobs.calling import stored_runs, tables_of

# graph → the stored set's cut, the bound, and two runs after 1 and 100 evaluations
STUDY = {
    "by_run": (8, 10, [[2, 10], [4, 6]]),
    "empty": (0, 0, [[0, 0], [0, 0]]),
    "open": (30, 40, [[4, 10], [8, 20]]),
    "proven": (20, 20, [[10, 16], [10, 12]]),
}


def tables(folder, study):
    files = [cut_runs(graph, "mine", cuts, (1, 100), [100]) for graph, (_, _, cuts) in study.items()]
    for runs, (graph, (value, bound, _)) in zip(files, study.items(), strict=True):
        write_optimum(Optimum(np.zeros(8, bool), value, bound), graph, folder / "searched")
        store_best_set(folder / "searched", [runs], folder / graph)
    inputs = {"optima": [folder / graph for graph in reversed(study)], "runs": stored_runs(files, folder)}
    return tables_of(optimum_tables, folder, ["optima", "ratios", "over_budget"], inputs)


def test_a_run_can_raise_the_best_cut_and_complete_a_proof(tmp_path):
    assert tables(tmp_path, STUDY)[0].to_csv(index=False).splitlines() == [
        "graph,best_found,upper_bound,proven,stored_set,best_run",
        "by_run,10,10,True,10,10",
        "empty,0,0,True,0,0",
        "open,30,40,False,30,20",
        "proven,20,20,True,20,16",
    ]


@pytest.mark.parametrize(("searched", "cut", "members"), [(5, 7, [2]), (7, 7, [7]), (8, 8, [7])])
def test_the_stored_set_is_the_best_of_the_search_and_all_runs(tmp_path, searched, cut, members):
    sets = np.packbits(np.eye(8, dtype=bool), axis=1)
    files = [
        replace(cut_runs("g", name, cuts), final=sets[first : first + 2])
        for name, cuts, first in [("a", [6, 7], 1), ("b", [7, 3], 3)]
    ]
    write_optimum(Optimum(np.arange(8) == 7, searched, 9), "g", tmp_path / "searched")
    store_best_set(tmp_path / "searched", files, tmp_path / "best")
    graph, (inside, value, bound) = read_optimum(tmp_path / "best")
    assert (graph, np.flatnonzero(inside).tolist(), value, bound) == ("g", members, cut, 9)


def test_ratios_are_to_the_bound_and_true_on_proven_graphs(tmp_path):
    _, ratios, over_budget = tables(tmp_path, STUDY)
    assert ratios.to_numpy().tolist() == [
        [100, "all", "mine", 4, 0.25, pytest.approx(5.75 / 8), 3 / 8, "open"],
        [100, "proven", "mine", 3, 0.6, pytest.approx(5 / 6), 3 / 6, "by_run"],
    ]
    assert over_budget["lowest_ratio"].tolist() == [0.1, 0.2, 0.25, 0.6]
    assert tables(tmp_path, {"open": STUDY["open"]})[1]["scope"].tolist() == ["all"]


def test_a_run_above_the_bound_is_an_error(tmp_path):
    with pytest.raises(HeavytailError, match="a run on g has a cut of 6, above the upper bound 5"):
        tables(tmp_path, {"g": (5, 5, [[1, 6]])})


def test_the_ratio_at_a_budget_is_that_of_the_run_which_was_made_for_it(tmp_path):
    runs = cut_runs("g", "mine", [[0, 2]], (10, 100))
    runs = replace(runs, separate=separate_runs([(0, 10, 4.0, 1, True, 10, 3)], runs.fitness.dtype))
    write_optimum(Optimum(np.zeros(8, bool), 4, 4), "g", tmp_path / "g")
    inputs = {"optima": [tmp_path / "g"], "runs": stored_runs([runs], tmp_path)}
    best, ratios, curve = tables_of(optimum_tables, tmp_path, ["optima", "ratios", "over_budget"], inputs)
    assert list(ratios.query("scope == 'all'")["mean_ratio"]) == [1, 0.5] and best["best_run"][0] == 4
    assert traces([runs]).spans["g"].best == 4
    assert list(curve.query("scope == 'all'")["mean_ratio"]) == [0, 0.5]
