"""A suite's summary, its tests over runs, and how both are printed."""

import shutil
import subprocess
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import fisher_exact, mannwhitneyu, rankdata

from heavytail.analysis.appearance import Appearance, by_numbers
from heavytail.analysis.collect import runs_table
from heavytail.analysis.latex import summary_latex
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.printed import Cell, letters, printed
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.summary import pair_tests, summary_tables
from heavytail.core.runfile import separate_runs
from tests.analysis.made_up import histories, suite_runs

MIXED = [
    suite_runs("i", "greedy", [0.1] * 8),
    suite_runs("i", "good", [1.0, 2, 3, 4, 5, 6, 7, 8]),
    suite_runs("i", "risky", [9.0, -1, -1, -1, -1, -1, -1, -2], [True] + [False] * 7),
    suite_runs("i", "never", [-5.0] * 8, [False] * 8),
]


def share_of_deals(a, b):
    """Of all ways to deal the runs to two solvers, those that part the ranks at least as much."""
    ranks = rankdata([*a, *b]) - len(a) - 0.5
    sums = ranks[list(combinations(range(len(ranks)), len(a)))].sum(axis=1)
    return np.mean(abs(sums) >= abs(sums[0]))


@given(st.integers(1, 6).flatmap(lambda runs: st.lists(st.tuples(*[st.integers(0, 6)] * runs), max_size=4)))
def test_each_pair_is_tested_by_counting_all_deals_also_with_ties(samples):
    samples = [*samples, *samples[:1]] or [(1,)]
    table = pair_tests(np.array(samples), pd.RangeIndex(len(samples)))
    for row, (a, b) in zip(table.itertuples(), combinations(samples, 2), strict=True):
        assert row.p_value == pytest.approx(share_of_deals(a, b))
        assert row.a12 == pytest.approx(np.mean([(x > y) + (x == y) / 2 for x in a for y in b]))
        assert row.p_value <= row.p_holm <= min(1, row.p_value * len(table))


def p_value(a, b):
    return pair_tests(np.array([a, b]), pd.RangeIndex(2))["p_value"][0]


def test_three_tied_runs_against_three_are_not_significant():
    assert p_value([1, 1, 1], [2, 2, 2]) == pytest.approx(0.1)


def test_many_runs_are_counted_where_most_are_equal_and_else_approximated():
    assert p_value([1] * 200, [1] * 196 + [0] * 4) == pytest.approx(fisher_exact([[200, 0], [196, 4]]).pvalue)
    a, b = np.random.default_rng(1).normal([[0], [0.4]], size=(2, 60))
    assert p_value(a[:35], b[:35]) == pytest.approx(mannwhitneyu(a[:35], b[:35], method="exact").pvalue)
    assert p_value(a, b) == pytest.approx(mannwhitneyu(a, b, method="asymptotic").pvalue)


def test_means_are_of_feasible_runs_and_tests_count_infeasible_ones_as_worse():
    summary, tests = summary_tables(runs_table(MIXED))
    rows = summary.set_index("operator")[["feasible_runs", "mean", "sd", "best", "rank"]].astype(float)
    np.testing.assert_array_equal(
        rows.loc[["good", "greedy", "risky", "never"]],
        [[8, 4.5, 6**0.5, 8, 1], [8, 0.1, 0, 0.1, 2], [1, 9, np.nan, 9, 3], [0, np.nan, np.nan, np.nan, 4]],
    )
    assert tests.set_index(["operator_a", "operator_b"])["a12"]["greedy", "risky"] == 7 / 8


def test_cells_show_the_best_who_beats_whom_and_the_runs_that_count():
    order = ["good", "greedy", "risky", "never"]
    (table,) = printed(*summary_tables(runs_table(MIXED)), 100, Appearance(order=order))
    assert table.rows[0].cells == [
        Cell("4.5", "2.4", "", "b–d", True),
        Cell("0.1", "", "", "cd", False),
        Cell("9.0", "", "1/8", "d", False),
        Cell("", "", "0/8", "", False),
    ]
    (chosen,) = printed(*summary_tables(runs_table(MIXED)), 100, Appearance(solvers=["never", "greedy"]))
    assert chosen.solvers == {"a": "never", "b": "greedy"} and chosen.rows[0].cells[1].beats == "a"
    assert letters([0, 2, 3, 4, 6, 7, 26]) == "a,c–e,gha2"
    assert by_numbers(["G11", "G6", "p_1.25", "p_1.5"]) == ["G6", "G11", "p_1.25", "p_1.5"]


def race(**times):
    """Runs that reach the optimum, 9, at these evaluations, or never."""
    return [
        histories("i", name, [{1: 0, at: 9} if at else {1: 0, 2: 8} for at in its], [50, 100], optimum=9)
        for name, its in times.items()
    ]


def test_times_decide_at_the_budgets_by_which_most_runs_reach_the_optimum():
    runs = runs_table(race(a=[60, 70, 80, 90], rls=[10, 20, 55, 55], z=[2, 2, 2, None]))
    summary, tests = summary_tables(runs)
    late = summary.query("evaluations == 100")
    assert list(summary.drop_duplicates("evaluations")["measure"]) == ["fitness", "time"]
    assert list(late["ert"]) == [75, 35, 106 / 3] and list(late["rank"]) == [3, 1, 2]
    assert list(late["mean"]) == [9, 9, 8.75] and list(late["successes"]) == [4, 4, 3]
    assert late["ert_margin"].iloc[0] == pytest.approx(3.182446 * np.std([60, 70, 80, 90], ddof=1) / 2)
    assert list(tests.query("evaluations == 100")["a12"]) == [0, 0.25, 0.25]
    ranks = average_ranks_table(runs).query("evaluations == 100")
    assert list(ranks["average_rank"]) == [3, 1, 2] and set(ranks["timed_instances"]) == {1}
    assert wilcoxon_table(runs)["median_difference"][3] == pytest.approx(-100 * 40 / 75)


def test_a_solver_that_reads_the_budget_is_timed_by_its_own_run_at_each():
    (longest,) = race(a=[90])
    runs = runs_table([replace(longest, separate=separate_runs([(0, 50, 9, 1, True, 48, 45)], np.int64))])
    assert runs[["spent", "hitting_time"]].to_numpy().tolist() == [[48, 45], [100, 90]]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("solvers", [2, 13])
def test_the_latex_fits_one_page(tmp_path, solvers):
    random, names = np.random.default_rng(1), ["Zürich_北 & $co(λ=[1])~", *map(str, range(39))]
    files = [
        suite_runs(name, f"{solver}^{names[0]}", random.normal(random.normal(-1e4, 300), 100, 9))
        for name in names
        for solver in range(solvers)
    ]
    looks = Appearance(labels={"0": r"50% of $\beta_1 ≤ 2$", "1": "Δ², $5 & $10 in Łódź"})
    table = summary_latex(printed(*summary_tables(runs_table(files)), 100, looks), True, looks)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        rf"\begin{{table}}\caption{{Ours}}{table}\end{{table}}\end{{document}}",
        encoding="utf-8",
    )
    said = subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=tmp_path, capture_output=True).stdout
    assert b"(1 page" in said and b"Overfull" not in said and b"too large" not in said
