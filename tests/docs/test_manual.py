"""The tutorial's commands work, and the manual's links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from heavytail.bundle import ROOT
from heavytail.tables import read_table

PAGES = [ROOT / "README.md", ROOT / "config" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_tutorial_leads_to_a_figure_and_a_table(tmp_path):
    for name in ("Snakefile", "workflow"):
        (tmp_path / name).symlink_to(ROOT / name)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    tutorial, said = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8"), ""
    for language, text in re.findall(r"```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        if language == "sh":
            command = ["bash", "-ec", text.replace("envs/run ", "")]
            done = subprocess.run(command, cwd=tmp_path, env=environment, text=True, capture_output=True)
            assert done.returncode == 0, done.stdout + done.stderr
            said += done.stdout
        else:
            (tmp_path / text.split()[1]).write_text(text)
    assert "34 vertices, 78 arcs" in said
    assert (tmp_path / "results/demo/figures/critical_distance_100000.png").read_bytes()[1:4] == b"PNG"
    mine = tmp_path / "results" / "mine"
    assert (mine / "figures/critical_distance_2000.pdf").read_bytes().startswith(b"%PDF")
    assert r"one\_or\_many" in (mine / "tables/average_ranks.tex").read_text()
    ranks = read_table(mine / "tables/average_ranks.csv").set_index("operator")
    assert set(ranks["graphs"]) == {6} and len(ranks) == 5 and ranks["average_rank"].idxmin() == "sweep"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
