import pytest

from heavytail.paper.jobs.theory import theory_rows
from heavytail.paper.plots.guarantee_evaluations import plot_guarantee_evaluations
from heavytail.paper.plots.guarantee_ratios import plot_guarantee_ratios
from heavytail.paper.plots.lemma_constants import plot_lemma_constants
from heavytail.paper.plots.runtime_jump import plot_runtime_jump
from heavytail.paper.plots.runtime_onemax import plot_runtime_onemax
from heavytail.paper.theory.files import read_rows, write_rows
from heavytail.paper.theory.tables import theory_tables
from heavytail.study.settings import load_settings
from heavytail.tables import read_table, write_table

SMALLEST = {"runs": 1, "onemax": {"n": [2]}, "jump": {"n": [3]}, "guarantees": {"n": [4], "budget": 1}}


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    """The smallest study, of an operator that never flips a bit."""
    folder = tmp_path_factory.mktemp("theory")
    (folder / "own.py").write_text("def idle(n):\n    return {0: 1}\n")
    theory = load_settings({"theory": SMALLEST})["theory"]
    for name, spec in (("idle", f"{folder}/own.py:idle"), ("baselines", None)):
        write_rows(theory_rows(spec, theory, seed=1), folder / f"{name}.json")
    for name, table in theory_tables(read_rows(folder.glob("*.json"))).items():
        write_table(table, folder / f"{name}.csv")
    return folder


@pytest.mark.thorough
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("plot", "table", "text"),
    [
        (plot_runtime_onemax, "runtimes", "or infinite: idle"),
        (plot_runtime_jump, "jump_sweep", "Not drawn where infinite: idle"),
        (plot_lemma_constants, "lemma_constants", "The lemmas are about pmut"),
        (plot_guarantee_ratios, "guarantee_summary", "n = 4 (synthetic data)"),
        (plot_guarantee_evaluations, "guarantee_summary", "synthetic"),
    ],
)
def test_figures_say_what_they_cannot_draw_and_what_is_synthetic(tables, plot, table, text):
    plot(read_table(tables / f"{table}.csv"), tables / "figure.svg")
    assert text in (tables / "figure.svg").read_text(encoding="utf-8")
