"""The examples of docs/contribute/extending.md run as they stand."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from heavytail.bundle import ROOT
from heavytail.tables import read_table


@pytest.mark.thorough
def test_a_new_problem_algorithm_and_figure_are_one_file_each(tmp_path, snakemake):
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "gset")
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored)
    page = (ROOT / "docs/contribute/extending.md").read_text(encoding="utf-8")
    for name, code in re.findall(r"```python\n# (\S+)\n(.*?)```", page, re.DOTALL):
        (checkout / "workflow" / "heavytail" / name).write_text(code)
    suite = {"instances": ["ones:12", "twomax:12"], "runs": 2, "budgets": [500]}
    config = {"paper": False, "algorithms": ["strict"], "suites": {"new": suite}, "formats": ["svg"]}
    snakemake(tmp_path, config=config, root=checkout)
    results = tmp_path / "results" / "demo"
    rows = read_table(results / "tables/new/runs.csv").values[:, :5].tolist()
    assert rows == [[name, "strict", run, 500, 12] for name in suite["instances"] for run in (0, 1)]
    assert "standard deviation of the fitness" in (results / "figures/new/spread_500.svg").read_text()
    assert "spread_500" in (results / "report/study.html").read_text(encoding="utf-8")

    environment = os.environ | {"PYTHONPATH": str(checkout / "workflow")}
    for name in ("strict", "twomax"):
        command = [sys.executable, "-c", "from heavytail.cli import main; exit(main())", "check", name]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.thorough
def test_what_a_built_in_reads_is_tracked_or_refused(tmp_path, snakemake):
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "gset")
    package = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored) / "workflow" / "heavytail"
    head = "from pathlib import Path\nfrom heavytail.problems.interface import Instance\n"
    weight = "int(Path(__file__).with_name('weight.txt').read_text())"
    load = "def load(argument, file):\n    w = {}\n    return Instance(1, lambda bits: w)\n"
    (package / "problems/late.py").write_text(head + load.format(weight))
    (package / "problems/early.py").write_text(f"{head}W = {weight}\n" + load.format("W"))

    def study(kind, **options):
        suite = {"instances": [f"{kind}:1"], "runs": 1, "budgets": [5]}
        config = {"paper": False, "algorithms": ["rls"], "suites": {kind: suite}}
        table = f"results/demo/tables/{kind}/runs.csv"
        return snakemake(tmp_path, table, config=config, root=tmp_path / "checkout", **options).stdout

    for value in (4, 20):
        (package / "problems/weight.txt").write_text(str(value))
        study("late")
        assert read_table(tmp_path / "results/demo/tables/late/runs.csv")["fitness"].tolist() == [value]
    assert "weight.txt as it is imported" in study("early", check=False)
