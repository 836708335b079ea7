"""The paper's two tables and three figures, against pandas on the runs and against the verdicts."""

import html
import re

import pandas as pd
import pytest

from heavytail.analysis.appearance import Appearance
from heavytail.bundle import ROOT
from heavytail.paper.five_results.graphs import graphs_sentence, paper_graphs_table
from heavytail.paper.five_results.latex import latex_of
from heavytail.paper.five_results.tables import shown_table2
from heavytail.paper.readings import OPERATORS
from heavytail.tables import read_table

GRAPHS = ["cliques-300", "links-600", "community-800", "grid-900"]
CONFIG = {
    "operators": [*OPERATORS, "unif_8"],
    "formats": ["svg"],
    "dicut": {"graphs": GRAPHS, "leave_out": ["grid-900"], "runs": 2},
    "mi": {"k": [20, 180], "runs": 2},
    "theory": {"operators": []},
}
FIVE = ["table2", "table3", "figure1", "figure2", "figure3"]


@pytest.fixture(scope="module")
def study(tmp_path_factory, snakemake):
    folder = tmp_path_factory.mktemp("five")
    said = snakemake(folder, *FIVE, "results/demo/prepared/five_results.html", config=CONFIG).stdout
    return folder / "results" / "demo", said


def mean_cuts(results, budget):
    runs = pd.read_csv(results / "tables/dicut_runs.csv").query("evaluations == @budget")
    return runs.pivot_table("fitness", "graph", "operator")[list(OPERATORS)]


def test_table_2_gives_ties_the_lowest_rank_and_leaves_out_other_solvers(study):
    table = read_table(study[0] / "paper/table2.csv")
    assert list(table) == ["evaluations", "operator", "rank", "published"]
    for budget, rows in table.groupby("evaluations"):
        expected = mean_cuts(study[0], budget).rank(axis="columns", method="min", ascending=False).mean()
        assert rows.set_index("operator")["rank"].to_dict() == pytest.approx(expected.to_dict())
    assert table["published"].iloc[[0, -1]].tolist() == [4.1, 6.7]


def test_table_3_is_in_percent_of_the_worse_cut(study):
    table = read_table(study[0] / "paper/table3.csv")
    assert list(table) == ["evaluations", "comparison", "statistic", "gap", "published"] and len(table) == 12
    for budget, comparison, statistic, gap, _ in table.itertuples(index=False):
        means = mean_cuts(study[0], budget)
        pair = (
            [means.max(axis=1), means.min(axis=1)]
            if comparison == "total"
            else [means[name] for name in comparison.split(" vs ")]
        )
        expected = 100 * (pair[0] - pair[1]) / pd.concat(pair, axis=1).min(axis=1)
        assert gap == pytest.approx(expected.agg(statistic), abs=1e-8)


@pytest.mark.parametrize("file", ["table2.tex", "table3.tex", "figure1.svg", "figure2.svg"])
def test_a_result_says_that_its_data_are_synthetic_and_what_is_left_out(study, file):
    text = " ".join(re.sub("<[^>]*>", " ", (study[0] / "paper" / file).read_text(encoding="utf-8")).split())
    assert "Synthetic data" in text and re.search("Left out: grid- ?900", text) and "unif_8" not in text


def test_without_notes_a_table_still_says_that_it_is_synthetic(study):
    sources = (read_table(study[0] / f"tables/{name}.csv") for name in ("graph_ranks", "paper_graphs"))
    text = latex_of(shown_table2(*sources), Appearance(notes=False))
    assert "Synthetic data" in text and "Left out" not in text


def test_the_terminal_and_the_page_have_table_2_and_name_the_five(study):
    results, said = study
    rank = read_table(results / "paper/table2.csv")["rank"].iloc[-1]
    assert f"{rank:.1f} (6.7)" in said and "Leaving out grid-900" in said
    assert re.findall(r"^(?:Table|Figure) \d: +results/demo/paper/(\w+)", said, re.MULTILINE) == FIVE
    page = html.unescape((results / "prepared/five_results.html").read_text())
    assert f'>{rank:.1f}</td><td class="number">6.7<' in page and "../paper/figure2.svg" in page


@pytest.mark.parametrize(
    ("target", "config", "message"),
    [
        ("table3", {"dicut": {"budgets": [10_000]}}, "Table 3: the setting dicut.budgets lacks 100000"),
        (
            "figure3",
            {"operators": ["unif_1"]},
            "Figure 3: its solvers on mutual information lack the built-in fmut_1.5",
        ),
        ("results/paper/paper/figure1.pdf", {}, "Add --configfile config/paper.yaml"),
    ],
)
def test_what_a_study_cannot_make_gets_a_hint(tmp_path, snakemake, target, config, message):
    done = snakemake(tmp_path, target, "-n", config=config, check=False)
    assert done.returncode and message in done.stdout and "Traceback" not in done.stdout


def test_the_references_tables_have_the_numbers_of_its_verdicts():
    folder = ROOT / "results" / "reference"
    parts = read_table(folder / "tables/claim_parts.csv").set_index(["id", "part"])["estimate"]
    for budget, operator, rank, _ in read_table(folder / "paper/table2.csv").itertuples(index=False):
        assert rank == pytest.approx(parts[f"ranks_{budget}", operator], rel=1e-5)
    for budget, comparison, statistic, gap, _ in read_table(folder / "paper/table3.csv").itertuples(
        index=False
    ):
        kinds = "total" if comparison == "total" else "pair", "mean" if statistic == "mean" else "range"
        claim = f"{kinds[0]}_gap_{kinds[1]}_{budget}"
        assert gap == pytest.approx(parts[claim, statistic], rel=1e-5)


def test_the_references_tables_are_made_again_from_its_ranks(tmp_path, snakemake):
    files = [f"results/reference/paper/table{number}.{kind}" for number in (2, 3) for kind in ("csv", "tex")]
    snakemake(tmp_path, *files, config={"figures": {"labels": {"unif_1": "other"}, "notes": False}})
    assert all((tmp_path / file).read_bytes() == (ROOT / file).read_bytes() for file in files)


def test_no_two_rules_have_one_description(tmp_path, snakemake):
    descriptions = re.findall(
        r"^\w+ +\((.+)\)$|^ +(\S.*)$", snakemake(tmp_path, "--list-rules").stdout, re.MULTILINE
    )
    assert len(descriptions) > 100 and len(set(descriptions)) == len(descriptions)


def test_the_note_names_each_graph_of_the_study_that_does_not_count():
    names = ["ca-GrQc", "bio-yeast", "mine"]
    graphs = pd.DataFrame({"graph": names, "vertices": 9, "synthetic": False, "recorded_arcs": "same"})
    ranks = pd.DataFrame({"graph": names[:2], "runs": 5})
    assert graphs_sentence(paper_graphs_table(graphs, ranks, None, "stored", ["yours"])) == (
        "2 graphs, with 5 runs of each operator on each. Left out: yours. Not counted, as the paper cannot "
        "have had them: mine. The study lacks 65 of the 67 graphs that stand for the paper's."
    )


@pytest.mark.thorough
def test_the_targets_beyond_all_run_to_their_end(study, snakemake):
    results, _ = study
    snakemake(results.parents[1], "sensitivity", "iohanalyzer", config=CONFIG)
    assert set(read_table(results / "tables/rate_fit.csv")["rate"]) == {1, 2, 3, 4, 5, 6, 8}
    assert set(read_table(results / "tables/sensitivity_ranks.csv")["graphs"]) == {3}
    assert sorted(file.name for file in results.glob("iohanalyzer/*.zip")) == ["dicut.zip", "mi.zip"]
