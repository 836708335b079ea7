"""Figures are drawn from tables that went through CSV, as in the workflow, and read back as SVG text."""

from xml.etree import ElementTree

import pandas as pd
import pytest

from heavytail.analysis import anytime
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.gaps import mean_cuts_table
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.pca import pca_tables
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table
from heavytail.errors import HeavytailError
from heavytail.paper.mi_summary import mi_summary_table
from heavytail.paper.optima import ratios_table
from heavytail.paper.plots.mutual_information import plot_mutual_information
from heavytail.paper.plots.optimum_distance import plot_optimum_distance
from heavytail.paper.plots.pca_comparison import plot_pca_comparison
from heavytail.paper.plots.ranks_by_size import plot_ranks_by_size
from heavytail.paper.plots.sensitivity_ranks import plot_sensitivity_ranks
from heavytail.paper.readings import DIRECTIONS, READINGS
from heavytail.paper.run_tables import cuts_table, information_table
from heavytail.paper.sensitivity.pca_comparison import pca_comparison_table
from heavytail.paper.sensitivity.ranks import sensitivity_ranks_table
from heavytail.paper.sensitivity.ranks_by_size import ranks_by_size_table
from heavytail.plots import style
from heavytail.plots.convergence import panel_gaps, plot_convergence
from heavytail.plots.critical_distance import plot_critical_distance
from heavytail.plots.difficulty import plot_difficulty
from heavytail.plots.footprint import plot_footprint
from heavytail.plots.pca_loadings import plot_pca_loadings
from heavytail.plots.rank_diagram import cliques
from heavytail.plots.ranks_over_budget import plot_ranks_over_budget
from heavytail.plots.target_shares import plot_target_shares
from heavytail.plots.wilcoxon import both_ways, plot_wilcoxon
from heavytail.tables import read_table, write_table
from tests.analysis.made_up import cut_runs, mi_runs, random_features, random_study, table_of

pytestmark = pytest.mark.filterwarnings("error")

GRAPHS = sorted([r"$\bad{$", "_a-1", "_a-2", "007"])
OPERATORS = ["fmut_1.5", "mine", "pmut_1.5"]
STUDIES = {
    "usual": random_study(GRAPHS, OPERATORS),
    "least": [cut_runs("007", "mine", [0])],  # one graph, operator, run and budget, and a cut of 0
}


@pytest.fixture
def drawn(tmp_path):
    def stored(table):
        write_table(table, tmp_path / "table.csv")
        return read_table(tmp_path / "table.csv")

    def draw(plot, *arguments, synthetic=False):
        arguments = [stored(item) if isinstance(item, pd.DataFrame) else item for item in arguments]
        with style.using(Appearance(), synthetic=synthetic):
            plot(*arguments, tmp_path / "figure.svg")
        return " ".join(
            node.text or "" for node in ElementTree.parse(tmp_path / "figure.svg").findall(".//{*}text")
        )

    return draw


def test_bars_of_the_papers_ranks():
    assert cliques([4.1, 5.7, 6.6, 2.4, 3.0, 4.0, 2.1], 1.1005) == [(2.1, 3.0), (3.0, 4.1), (5.7, 6.6)]
    assert cliques([1, 2, 3], 0.5) == cliques([1, 2, 3], float("nan")) == []
    assert cliques([2, 2, 2], 0.5) == [(2, 2)]


def test_critical_distance_has_its_ruler(drawn):
    runs = table_of([[3, 2, 1]] * 12)
    text = drawn(plot_critical_distance, average_ranks_table(runs), friedman_table(runs), 100)
    assert "CD = 0.94" in text  # of 12 graphs, rank sums must be 12 apart, and 11 are too few
    assert "a (1.00)" in text and "12 graphs" in text and "synthetic" not in text


def test_each_pair_has_its_own_verdict(drawn):
    """a beats c on every graph, and b differs from neither."""
    tests = wilcoxon_table(table_of([[100, 200, 90], [100, 45, 90]] * 6))
    cells = both_ways(tests).dropna()
    assert cells[["row", "column", "lead", "effect"]].to_numpy().tolist() == [
        ["a", "c", 10, 1],
        ["c", "a", -10, -1],
    ]
    words = drawn(plot_wilcoxon, tests, 100).split()
    assert [words.count(word) for word in ("1.00", "10%", "−1.00", "−10%", "2.5%")] == [1, 1, 1, 1, 2]
    assert sum(word.startswith("(") and word.endswith(")") for word in words) == 4


@pytest.mark.parametrize("study", STUDIES)
def test_figures_on_graphs_say_synthetic_and_why_they_are_empty(drawn, study):
    files = STUDIES[study]
    runs, aligned = cuts_table(files), anytime.traces(files)
    graphs = list(runs["graph"].unique())
    features, loadings, variance = pca_tables(random_features(graphs))
    means, convergence = mean_cuts_table(runs), anytime.convergence_table(aligned)
    sizes = pd.DataFrame({"graph": graphs, "vertices": 2_000_000})
    least = study == "least"
    optima = pd.DataFrame({"graph": graphs, "upper_bound": 100, "proven": not least})
    ratios = ratios_table(optima, aligned)
    for expected, plot, *arguments in [
        (
            "No test" if least else "CD = ",
            plot_critical_distance,
            average_ranks_table(runs),
            friedman_table(runs),
            100,
        ),
        ("No feature tells" if least else GRAPHS[0], plot_footprint, means, features, variance, "mine"),
        ("No feature tells" if least else "_a other", plot_difficulty, means, features, variance),
        ("No PCA" if least else "max core", plot_pca_loadings, loadings, variance),
        ("No PCA" if least else "web-BerkStan", plot_pca_comparison, pca_comparison_table(features)),
        ("at least 2 operators" if least else "too few", plot_wilcoxon, wilcoxon_table(runs), 100),
        (
            "no optimum is proven" if least else "proven on 4 of 4",
            plot_optimum_distance,
            ratios,
            optima,
            means,
        ),
        (graphs[0], plot_convergence, convergence),
        ("mine", plot_ranks_over_budget, anytime.ranks_over_budget_table(aligned)),
        ("99% of the best", plot_target_shares, anytime.target_shares_table(aligned)),
        ("1,000,000 or more", plot_ranks_by_size, ranks_by_size_table(runs, sizes)),
    ]:
        text = drawn(plot, *arguments, synthetic=True)
        assert expected in text and "synthetic" in text and "nan" not in text, plot.__name__


def test_many_graphs_converge_in_a_panel_for_each_family(drawn):
    graphs = [f"{family}-{index}" for family in "ab" for index in range(9)]
    convergence = anytime.convergence_table(anytime.traces(random_study(graphs, ["mine"])))
    text = drawn(plot_convergence, convergence)
    assert "a: mean of 9" in text and "a-1" not in text
    alike = convergence.assign(gap_margin=6, gap=[*range(27), *range(27)])
    assert panel_gaps(alike).loc[0, ["gap", "low", "high"]].tolist() == [12, 10, 14]


def test_sensitivity_says_why_table_2_is_missing(drawn):
    files = [runs for way in DIRECTIONS for runs in random_study(["g"], ["mine", *READINGS], direction=way)]
    assert "Table 2 ranks other operators." in drawn(plot_sensitivity_ranks, sensitivity_ranks_table(files))


def test_figure_3_shows_negative_means_and_says_when_nothing_is_feasible(drawn):
    runs = information_table([mi_runs(1, "mine", [-4, -6], [range(5), range(7)])])
    baselines = pd.DataFrame({"k": 1, "method": ["greedy", "random"], "fitness": [2.0, 1.0]})
    text = drawn(plot_mutual_information, mi_summary_table(runs, True), baselines, 100)
    assert all(part in text for part in ("−5", "greedy", "No run has at most k", "synthetic"))


def test_a_budget_that_was_not_run_is_refused(drawn):
    runs = table_of([[1, 2]])
    with pytest.raises(HeavytailError, match="evaluations = 5, only for 100"):
        drawn(plot_critical_distance, average_ranks_table(runs), friedman_table(runs), 5)
