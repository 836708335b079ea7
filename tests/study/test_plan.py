"""The plan says which files a study has, without Snakemake."""

from types import SimpleNamespace

import pytest

from heavytail.bundle import ROOT
from heavytail.errors import HeavytailError
from heavytail.study.calls import Caller
from heavytail.study.file import read_config
from heavytail.study.plan import Plan
from tests.study.planning import plan_of

SUITE = {"instances": ["dicut:grid-900", {"use": "onemax", "with": {"n": [5, 6]}}], "budgets": [20, 10]}
OWN = {"paper": False, "algorithms": ["rls", "gsemo"], "suites": {"s": SUITE}, "formats": ["svg"]}


def test_without_the_paper_a_study_has_only_its_own_suites():
    plan = plan_of(OWN)
    assert list(plan.suites) == ["s"] and plan.study.operators == []
    assert not (plan.has_verdicts or plan.theory.tables or plan.data_files())
    assert list(plan_of({}).suites) == ["dicut", "mi"]


def test_the_tool_alone_plans_the_same_files():
    files = [plan.suite_files(plan.suites["s"]) for plan in (plan_of(OWN), Plan(OWN, Caller("python")))]
    assert files[0] == files[1]
    figures = {file.removeprefix("results/demo/figures/s/") for file in files[0]}
    assert "difficulty.svg" not in figures  # only one instance has features
    assert {"critical_distance_10.svg", "critical_distance_20.svg", "parameter_n.svg"} <= figures
    assert "published_times.svg" not in figures


def test_a_suite_has_a_run_file_for_each_instance_and_chosen_solver():
    suite = plan_of(OWN | {"suites": {"s": SUITE | {"solvers": ["gsemo"]}}}).suites["s"]
    assert [file.rpartition("/")[2] for file in suite.run_files()] == ["gsemo.npz"] * 3


def test_the_first_job_of_each_algorithm_starts_early():
    plan = plan_of(OWN)
    first, second, _ = plan.suites["s"].instances
    priority = plan.run_jobs["run_suite"].priority
    jobs = [SimpleNamespace(suite="s", instance=instance, operator="rls") for instance in (first, second)]
    assert priority(jobs[0]) > priority(jobs[1])


@pytest.mark.parametrize("setting", [{"theory": {"operators": ["unif_1"]}}, {"extra": {"controls": True}}])
def test_a_setting_that_paper_false_would_ignore_is_refused(setting):
    with pytest.raises(HeavytailError, match="`paper: false` leaves out"):
        plan_of(OWN | setting)


def test_missing_graphs_are_left_out_by_one_word(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in (
        "mirror/graphs/bio-yeast.mtx",
        "resources/graphs/ca-GrQc.zip",
        "results/demo/prepared/graphs/ca-CSphd.graph",
    ):
        (tmp_path / file).parent.mkdir(parents=True)
        (tmp_path / file).touch()
    cut = plan_of({"mirror": "mirror", "dicut": {"graphs": ["paper67"], "leave_out": ["missing"]}}).cut
    assert list(cut.graphs) == ["bio-yeast", "ca-CSphd", "ca-GrQc"] and len(cut.left_out) == 64


@pytest.mark.parametrize(
    ("names", "message"), [(["missing"], "it leaves no graph"), (["socfb-Uf"], "Did you mean 'socfb-UF'")]
)
def test_a_wrong_way_to_leave_graphs_out_is_refused(tmp_path, monkeypatch, names, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(HeavytailError, match=message):
        plan_of({"dicut": {"graphs": ["paper67"], "leave_out": names}})


def test_the_reference_needs_no_download_from_our_mirror(mirror):
    config = read_config(ROOT / "config/reference.yaml") | {"mirror": [str(mirror), f"{mirror}/facebook100"]}
    files = plan_of(config).data_files()
    assert len(files) == 63 + 54 + 122 and all(file.startswith(str(mirror)) for file in files)
