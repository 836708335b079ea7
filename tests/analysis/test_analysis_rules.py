import re

import pytest

from heavytail.bundle import ROOT
from heavytail.plots.figure import declared_figures
from heavytail.runtime.fingerprint import module_file, sources


def planned(done):
    return sorted(re.findall(r"^ *(?:local)?rule (\w+):", done.stdout, re.MULTILINE))


def test_a_figures_module_is_used_by_its_own_job_alone():
    figures = [*declared_figures("plots").values(), *declared_figures("paper.plots").values()]
    modules = [module_file(f"heavytail.{figure.module}") for figure in figures]
    jobs = [*modules, *ROOT.glob("workflow/heavytail/**/jobs/*.py")]
    for module in modules:
        assert [job for job in jobs if module in sources(job)] == [module]


@pytest.mark.thorough
def test_one_graph_gives_a_figure_and_later_targets_reuse_its_work(tmp_path, snakemake):
    (tmp_path / "mine.txt").write_text("a b\nb c\nc a\nc d\n")
    config = {"operators": ["pmut_1.5"], "dicut": {"graphs": ["mine.txt"], "runs": 1, "budgets": [20]}}
    figure = "results/demo/figures/critical_distance_20.svg"
    snakemake(tmp_path, figure, config=config)
    assert "needs at least 2 graphs" in (tmp_path / figure).read_text()

    (tmp_path / figure).unlink()
    assert planned(snakemake(tmp_path, figure, "-n", config=config)) == ["plot_critical_distance"]
    snakemake(tmp_path, "results/demo/tables/optima.csv", config=config)
    assert "mine,2,2,True" in (tmp_path / "results/demo/tables/optima.csv").read_text()
    more = config | {"operators": ["pmut_1.5", "unif_1"]}
    again = snakemake(tmp_path, "results/demo/tables/optima.csv", "-n", config=more)
    assert planned(again) == ["optimum_tables", "run_dicut", "store_best_set"]
    # Four operators in two directions, less the run file that exists.
    assert planned(snakemake(tmp_path, "sensitivity", "-n", config=config)).count("run_dicut") == 7
