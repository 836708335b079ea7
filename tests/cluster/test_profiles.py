import re
import sys
from collections import Counter

import psutil
import pytest
import yte
from snakemake.cli import parse_args

from heavytail.bundle import ROOT

PROFILES = ROOT / "workflow" / "profiles"


@pytest.fixture
def options(monkeypatch, tmp_path):
    """What Snakemake makes of a command line, in a folder outside the checkout."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)

    def parse(*arguments, snakefile="Snakefile"):
        monkeypatch.setattr(sys, "argv", ["snakemake", "-s", str(ROOT / snakefile), *map(str, arguments)])
        return parse_args(None)[1]

    return parse


@pytest.mark.parametrize("snakefile", ["Snakefile", "workflow/Snakefile"])
def test_the_default_profile_applies_unasked(options, snakefile):
    found = options("--cores", "all", snakefile=snakefile)
    assert found.rerun_incomplete
    assert found.scheduler == "greedy"
    assert 0.5 < found.resources["mem_mb"].value * 1e6 / psutil.virtual_memory().total < 1


@pytest.mark.parametrize("way", ["--profile mine", "--profile=mine", "variable"])
def test_the_default_profile_overrules_no_other(options, tmp_path, monkeypatch, way):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/config.yaml").write_text("scheduler: ilp\nresources: {mem_mb: 999999}\n")
    if way == "variable":
        monkeypatch.setenv("SNAKEMAKE_PROFILE", "mine")
    found = options() if way == "variable" else options(*way.split())
    assert (found.scheduler, found.resources["mem_mb"].value) == ("ilp", 999999)


@pytest.mark.parametrize("name", ["slurm", "cluster-generic"])
def test_the_login_nodes_memory_does_not_bound_a_submission(options, name):
    for arguments in (["--profile", PROFILES / name], ["--workflow-profile", name], ["--executor", name]):
        found = options(*arguments)
        assert (found.executor, dict(found.resources)) == (name, {})


@pytest.mark.parametrize(("account", "partition"), [("2024-17", "max"), ("007", "1e3"), ("", "a,b")])
def test_slurm_gets_the_account_and_partition_as_written(options, tmp_path, account, partition):
    names = {"slurm_account": account, "slurm_partition": partition}
    text = (PROFILES / "slurm/config.yaml").read_text()
    for key, name in names.items():
        text = text.replace(f'{key}: ""', f'{key}: "{name}"')
    (tmp_path / "config.yaml").write_text(text)
    resources = options("--profile", tmp_path).default_resources
    job = dict.fromkeys(["wildcards", "input", "attempt", "threads", "rulename", "async_run"])
    found = {key: resources[key].evaluate(**job).value for key in names if key in resources.keys()}  # noqa: SIM118
    assert found == {key: name for key, name in names.items() if name}


def test_the_cluster_profiles_differ_only_in_how_they_submit(tmp_path, snakemake):
    slurm, generic = (
        yte.process_yaml((PROFILES / name / "config.yaml").read_text(), require_use_yte=name != "slurm")
        for name in ("slurm", "cluster-generic")
    )
    slurm.pop("__use_yte__", None)
    assert slurm | {"executor": "cluster-generic"} == {key: generic[key] for key in slurm}
    rules = set(re.findall(r"^\w+", snakemake(tmp_path, "--list").stdout, re.MULTILINE))
    assert set(slurm["groups"]) <= rules


@pytest.mark.thorough
def test_the_full_study_makes_under_200_submissions(tmp_path, snakemake):
    plan = snakemake(
        tmp_path, "-n", "--profile", PROFILES / "slurm", "--configfile", ROOT / "config/full.yaml"
    ).stdout
    groups = Counter(re.findall(r"Group job ([a-z]+)", plan))
    alone = re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE)
    assert (groups["graph"], groups["mi"], groups["tables"]) == (123, 14, 2)
    assert groups["figures"] and not [rule for rule in alone if rule.startswith("plot_")]
    assert groups.total() + sum(not rule.startswith("download") for rule in alone) < 200
