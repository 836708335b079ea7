"""A noisy instance has no successes, and all that shows its values says that they are lucky draws."""

import html

import pytest

from heavytail.analysis import anytime
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.best_found import best_found_table
from heavytail.analysis.collect import runs_table
from heavytail.analysis.latex import summary_latex
from heavytail.analysis.pairwise import wilcoxon_table
from heavytail.analysis.printed import printed
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table, nemenyi_table
from heavytail.analysis.summary import summary_tables
from heavytail.analysis.targets import time_tables
from heavytail.reporting.study_page import study_page
from heavytail.reporting.summary import summary
from heavytail.tables import read_table, write_table
from tests.analysis.made_up import histories
from tests.jobs.calling import drawn_svg, suite_figures

LUCKY = "luckiest draw, not the set's true value"
CALM = [histories("calm", name, [{1: 0, 7: 9}, {1: 8}], optimum=9) for name in "ab"]
LOUD = [histories("loud", name, [{1: 0.5, 3: 9.5}, {1: 11.5}], optimum=9, noisy=True) for name in "ab"]


def tables_of(files, folder):
    """Each table of a suite, as its file gives it."""

    def stored(**tables):
        for name, table in tables.items():
            write_table(table, folder / f"{name}.csv")
        return {name: read_table(folder / f"{name}.csv") for name in tables}

    runs, traces = stored(runs=runs_table(files))["runs"], anytime.traces(files, "instance")
    (means, tests), (times, ert) = summary_tables(runs), time_tables(files, [5])
    return {"runs": runs} | stored(
        summary=means,
        instance_tests=tests,
        hitting_times=times,
        ert=ert,
        best_found=best_found_table(runs),
        average_ranks=average_ranks_table(runs),
        friedman=friedman_table(runs),
        nemenyi=nemenyi_table(runs),
        wilcoxon=wilcoxon_table(runs),
        convergence=anytime.convergence_table(traces),
        ranks_over_budget=anytime.ranks_over_budget_table(traces),
        target_shares=anytime.target_shares_table(traces),
    )


def test_lucky_draws_reach_nothing_and_other_instances_keep_their_results(tmp_path):
    calm, both = tables_of(CALM, tmp_path), tables_of(CALM + LOUD, tmp_path)
    loud = {name: table.query("instance == 'loud'") for name, table in both.items() if "instance" in table}
    assert loud["runs"]["hitting_time"].isna().all() and loud["hitting_times"]["evaluations"].isna().all()
    for name in ("summary", "ert"):
        assert set(loud[name]["successes"]) == {0} and loud[name]["ert"].isna().all()
    assert both["target_shares"].drop(columns="noise").equals(calm["target_shares"])
    assert list(both["ert"].query("instance == 'calm'")["ert"]) == list(calm["ert"]["ert"])


def test_only_a_suite_with_noise_has_the_column(tmp_path):
    assert not any("noise" in table for table in tables_of(CALM, tmp_path).values())
    for name, table in tables_of(CALM + LOUD, tmp_path).items():
        expected = table["instance"] == "loud" if "instance" in table else [True] * len(table)
        assert [LUCKY in str(cell) for cell in table["noise"]] == list(expected), name


def test_latex_page_and_terminal_say_so_even_without_notes(tmp_path):
    (tmp_path := tmp_path / "tables").mkdir()
    tables, looks = tables_of(CALM + LOUD, tmp_path), Appearance(notes=False)
    latex = summary_latex(printed(tables["summary"], tables["instance_tests"], 100, looks), False, looks)
    assert LUCKY in latex and r"loud\,$\ddagger$" in latex and "calm &" in latex
    paths = list(map(str, tmp_path.glob("*.csv")))
    page = study_page(
        "s", {"x": {"tables": paths, "figures": [], "synthetic": False, "title": "x"}}, looks, False, tmp_path
    )
    assert LUCKY in html.unescape(page) and "loud ‡" in page
    assert LUCKY in summary(tmp_path.parent, paths, {f"{tmp_path}/average_ranks.csv": "x"}, False)


@pytest.mark.filterwarnings("error")
def test_figures_say_so_even_without_titles_and_notes(tmp_path):
    tables_of(LOUD, tmp_path)
    for declared in suite_figures():
        if not {"by_parameter", "published_times", "pca_variance", "fronts", "recorded"} & set(
            declared.figure.tables.values()
        ):
            svg = drawn_svg(declared, "100", tmp_path, {"titles": False, "notes": False})
            assert "luckiest draw" in svg, declared.name
