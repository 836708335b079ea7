"""The tutorial's commands work, and the manual's links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from heavytail.bundle import ROOT
from heavytail.problems.standalone import load_instance
from heavytail.tables import read_table

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def follow(page, folder, root=ROOT):
    """Save a page's files and give its commands, as a reader would. Return what they print."""
    for name in ("Snakefile", "workflow"):
        (folder / name).symlink_to(root / name)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment["PYTHONPATH"] = str(root / "workflow")
    guide, said = (ROOT / "docs" / page).read_text(encoding="utf-8"), ""
    for language, text in re.findall(r"```(\w+)\n(.*?)```", guide, re.DOTALL):
        if language == "sh":
            command = ["bash", "-ec", text.replace("envs/run ", "")]
            done = subprocess.run(command, cwd=folder, env=environment, text=True, capture_output=True)
            assert done.returncode == 0, done.stdout + done.stderr
            said += done.stdout + done.stderr
        elif language == "text":  # what the command above prints; its ranks must be the real ones
            assert all(rank in said for rank in re.findall(r"^ +\d\.\d\d  .*\n", text, re.MULTILINE)), said
        elif language != "latex":
            (folder / text.split()[1]).write_text(text)
    return said


@pytest.mark.thorough
def test_a_compiled_algorithm_is_swept_under_a_limit(tmp_path):
    follow("compare/own_algorithm.md", tmp_path)
    ranks = read_table(tmp_path / "results/adaptive/tables/limited/average_ranks.csv")
    assert set(ranks["operator"]) == {"adaptive(factor=1.2)", "adaptive(factor=2)", "pmut_1.5", "rls"}
    assert set(ranks["instances"]) == {2} and not ranks["infeasible_runs"].any()


def test_a_compiled_function_is_a_problem(tmp_path):
    page = (ROOT / "docs/compare/own_problem.md").read_text(encoding="utf-8")
    (tmp_path / "linear.py").write_text(re.findall(r"```python\n(# linear.py.*?)```", page, re.DOTALL)[0])
    assert load_instance(f"{tmp_path}/linear.py:linear").function(np.ones(100, bool)) == 5050


def test_the_tutorial_leads_to_a_page_a_table_and_a_figure_without_the_papers_code(tmp_path):
    ignored = shutil.ignore_patterns(".*", "results", "tests", "graphs", "no2", "gset", "paper")
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=ignored)
    assert not list(checkout.rglob("paper"))
    said = follow("compare/tutorial.md", tmp_path, checkout)
    assert "34 vertices, 78 arcs" in said
    mine = tmp_path / "results" / "mine"
    assert "one_or_many" in (mine / "report/study.html").read_text(encoding="utf-8")
    assert (mine / "figures/cuts/critical_distance_2000.pdf").read_bytes().startswith(b"%PDF")
    assert "Power law" in (mine / "tables/cuts/summary.tex").read_text()
    ranks = read_table(mine / "tables/cuts/average_ranks.csv").set_index("operator")
    assert set(ranks["instances"]) == {5} and len(ranks) == 5 and ranks["average_rank"].idxmin() == "scan"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_manuals_state_is_the_one_whose_run_times_were_compared():
    page = (ROOT / "docs/compare/own_problem.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```python\n# max3sat.py\n(.*?)```", page, re.DOTALL)
    assert (ROOT / "config/max3sat.py").read_text(encoding="utf-8").endswith(shown)
