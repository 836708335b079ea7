import html
import json
import re
import shutil

import numpy as np
import pytest

from heavytail.bundle import ROOT
from heavytail.paper.reference.files import check_replaceable, read_manifest
from heavytail.tables import read_table

NAME = "<b onclick=x>`a`_ *b* &amp; <!--<script x>"
JINJA = "{{ 1 / 0 }} {% raise %}"  # refused in a path, but not in other settings
NOTHING = {"dicut": {"graphs": []}, "mi": {"k": []}, "theory": {"operators": []}}


def variable(page, name):
    return json.loads(re.search(rf'">\s*var {name} = (.*);\n', page)[1])


def test_the_report_shows_results_figures_and_provenance_with_names_as_text(tmp_path, snakemake):
    (tmp_path / f"{NAME}.txt").write_text("a b\nb c\nc a\nc d\n")
    dicut = {"graphs": [f"{NAME}.txt"], "runs": 1, "budgets": [20]}
    config = NOTHING | {"study": "a_ b", "operators": ["pmut_1.5"], "dicut": dicut}
    config |= {"formats": [], "figures": {"labels": {"pmut_1.5": NAME}}}
    config["mi"] = {"k": [], "read": {"pollutant": JINJA}}
    figure = "results/a_ b/figures/critical_distance_20.pdf"
    snakemake(
        tmp_path,
        "claims",
        "results/a_ b/report/study.html",
        figure,
        "--report",
        "--report-after-run",
        config=config,
    )

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    first = variable(page, "workflow_desc")
    marks = ["Each instance", f'data-result="{figure}"', "further left is better", "Time spent"]
    assert sorted(marks, key=first.index) == marks
    assert variable(page, "results")[figure]["data_uri"].startswith("data:application/pdf")
    assert "verdict" not in re.sub("<style.*?</style>", "", first, flags=re.DOTALL)
    assert "system-message" not in first and "<b onclick" not in page
    assert f"<td>{NAME}</td>" in html.unescape(first) and JINJA in first
    assert not re.search(r"<(script|link|img)[^<>]* (src|href)=\\?[\"']?http", page)
    record = json.loads((tmp_path / "results/a_ b/report/provenance.json").read_text())
    assert {row["rule"]: row["timed"] for row in record["time"]}["run_dicut"] == 1


def test_the_name_of_a_series_file_is_text_in_the_report(tmp_path, snakemake):
    values = np.random.default_rng(1).normal(size=(24, 3))
    lines = [f"2020-01-01 {hour:02}:00,{a},{b},{c}\n" for hour, (a, b, c) in enumerate(values)]
    file = f"{NAME}.csv"
    (tmp_path / file).write_text("time,a,b,c\n" + "".join(lines))
    config = NOTHING | {"mi": {"data": file, "k": [1]}}
    snakemake(tmp_path, "results/demo/tables/stations.csv", "--report", "--report-after-run", config=config)
    assert "<b onclick" not in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.thorough
def test_an_empty_study_finishes_once_and_only_its_own_reference_replaces_the_snapshot(tmp_path, snakemake):
    snakemake(tmp_path, "all", "reference", config=NOTHING)
    snapshot = tmp_path / "results/reference/tables/claims.csv"
    assert set(read_table(snapshot)["verdict"]) == {"not tested"}
    assert "Nothing to be done" in snakemake(tmp_path, config=NOTHING).stdout

    snapshot.write_text(edited := snapshot.read_text().replace("not tested", "reproduced", 1))
    assert re.search(
        "ranks_10000 +reproduced +not tested", snakemake(tmp_path, "compare", config=NOTHING).stdout
    )
    snakemake(tmp_path, "reference", "compare", "--delete-all-output", config=NOTHING)
    forgotten = snakemake(tmp_path, "reference", check=False)
    assert (
        forgotten.returncode and "other settings" in forgotten.stdout and "rule run_" not in forgotten.stdout
    )
    assert snapshot.read_text() == edited


@pytest.mark.thorough
def test_every_figure_of_the_reference_is_drawn_again_from_its_tables(tmp_path, snakemake):
    snapshot = shutil.copytree(ROOT / "results/reference", tmp_path / "results/reference")
    before = {name: (snapshot / name).read_bytes() for name in read_manifest(snapshot)["files"]}
    figures = [f"results/reference/{name}" for name in before if name.endswith(".png")]
    kinds = {re.sub(r"_(\d+|[a-z]+_[\d.]+)\.png", "", name): name for name in figures}  # one of each
    wanted = [name.replace(".png", ".svg") for name in kinds.values()] + [
        "results/reference/report/verdicts.html"
    ]
    snakemake(tmp_path, *wanted, *figures)
    assert len(kinds) > 15 and all((tmp_path / name).stat().st_size > 5000 for name in wanted)
    assert before == {name: (snapshot / name).read_bytes() for name in before}
    check_replaceable(snapshot, read_manifest(snapshot)["settings"])
