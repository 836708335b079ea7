"""The workflow survives a release of Snakemake that has renamed its private state."""

import asyncio
import logging
from types import SimpleNamespace

import pytest

from heavytail.bundle import ROOT
from heavytail.runtime import snakemake_internals as internals
from heavytail.tables import read_table

# Snakemake itself keeps its names, and the module is handed an object without any.
SNAKEFILE = f"""
from heavytail.runtime import snakemake_internals as internals

def without_names(function):
    return lambda first, *others: function(object(), *others)

for name, function in list(vars(internals).items()):
    if getattr(function, "__module__", "") == internals.__name__ and not name.startswith("_"):
        setattr(internals, name, without_names(function))

include: {str(ROOT / "workflow" / "Snakefile")!r}
"""
TABLE = "results/demo/tables/dicut_runs.csv"


@pytest.mark.thorough
def test_without_the_private_names_a_study_runs_and_follows_its_settings(tmp_path, snakemake):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    (tmp_path / "star.txt").write_text("a b\na c\na d\n")
    for runs in (1, 2):
        config = {
            "operators": ["pmut_1.5"],
            "dicut": {"graphs": ["star.txt"], "runs": runs, "budgets": [500]},
        }
        output = snakemake(tmp_path, TABLE, config=config, root=tmp_path).stdout
        assert read_table(tmp_path / TABLE)["fitness"].tolist() == [3] * runs
        assert "cannot be checked by their content" in output and "rule run_dicut:" in output
    assert "resuming after 1 finished" in next(tmp_path.glob("results/demo/logs/run_dicut/*/*/*")).read_text()


def test_any_failure_of_a_private_name_is_said_and_survived(capsys):
    class Changed:
        @property
        def deployment_settings(self):
            raise KeyError("moved")

    assert internals.uses_conda(Changed()) is False
    assert "does not fit (uses conda: KeyError('moved'))" in capsys.readouterr().err


def test_planning_goes_on_if_a_name_is_gone_from_inside_it(caplog):
    class DAG:
        async def check_incomplete(self):
            return "checked"

    internals.plan_by_content(SimpleNamespace(dag=SimpleNamespace(DAG=DAG)), logging.getLogger("test"))
    assert asyncio.run(DAG().check_incomplete()) == "checked"
    assert "cannot be checked by their content" in caplog.text


def test_this_release_of_snakemake_has_every_name(tmp_path, snakemake):
    """Else the fallbacks would hide that the pinned release is slow and goes by dates."""
    strict = (
        "    if hasattr(function, '__wrapped__'):\n        setattr(internals, name, function.__wrapped__)\n"
    )
    start, end = SNAKEFILE.index("    if getattr"), SNAKEFILE.index("include:")
    (tmp_path / "Snakefile").write_text(SNAKEFILE[:start] + strict + SNAKEFILE[end:])
    config = {"dicut": {"graphs": ["cliques-300"]}}
    output = snakemake(tmp_path, "results/demo/tables/graphs.csv", config=config, root=tmp_path).stdout
    assert "Running 2 jobs" in output and "cannot be checked" not in output
