"""Whatever a user edits, kills, copies or deletes, a study ends in the tables of a fresh folder."""

import os
import shutil
import subprocess
import sys
import time

import pytest
import yaml

from heavytail.bundle import ROOT
from heavytail.core.files import sha256
from heavytail.core.runfile import read_runs
from heavytail.runtime.records import record_file
from heavytail.tables import read_table
from tests.workflow.test_faults import kill_with_children, wait_for

TARGETS = [f"results/demo/tables/{name}.csv" for name in ("own/runs", "own/average_ranks", "mean_cuts")]
PROBLEM = """
import os, time
import numpy as np
from heavytail import Problem
from pkg import vals
import helper

def weighted():
    weights = np.loadtxt("weights.txt") * vals.SCALE + helper.SHIFT + np.random.rand(12) + {version}
    if os.environ.get("MEANWHILE"):
        exec(os.environ["MEANWHILE"])
    bonus = float(os.environ.get("BONUS", 0))
    return Problem(lambda names: bonus + sum(weights[int(name)] for name in names), map(str, range(12)))

def noise():
    return Problem(lambda chosen: np.random.rand(), 5, noisy=True)
"""
ALGORITHM = """
def sampling(problem, rng):
    import helper
    while True:
        problem(rng.random(problem.n) < helper.SHARE)
"""
FILES = {
    "A/prob.py": lambda version: PROBLEM.format(version=version),
    "A/helper.py": lambda version: f"SHIFT = {version}",
    "B/alg.py": lambda version: ALGORITHM + " " * version,
    "B/helper.py": lambda version: f"SHARE = 0.{version + 2}",
    "pkg/__init__.py": lambda version: "",
    "pkg/vals.py": lambda version: f"SCALE = {version + 1}",
    "weights.txt": lambda version: " ".join(str((7 * at + version) % 10) for at in range(12)),
    "ring.txt": lambda version: "".join(f"v{at} v{(at + 1 + at % 2 * version) % 9}\n" for at in range(9)),
}
SOLVERS = ["B/alg.py:sampling", "rls"]


class Study:
    def __init__(self, folder, snakemake):
        self.folder, self.snakemake, self.versions = folder, snakemake, {}
        self.solvers, self.runs = 1, 2
        for name in FILES:
            self.edit(name, 0)

    def edit(self, name, version):
        """As `rsync -a` would: with an old date, and often the same size."""
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(FILES[name](version))
        os.utime(self.folder / name, (1000, 1000))
        self.versions[name] = version

    @property
    def config(self):
        plan = {"runs": self.runs, "budgets": [20]}
        return {
            "operators": ["pmut_1.5"],
            "algorithms": SOLVERS[: self.solvers],
            "dicut": {"graphs": ["ring.txt"], **plan},
            "suites": {"own": {"instances": ["A/prob.py:weighted", "A/prob.py:noise"], **plan}},
        }

    def run(self, *arguments, check=True):
        command = [*TARGETS, "--nolock", "-p", *arguments]
        return self.snakemake(self.folder, *command, config=self.config, check=check).stdout

    def start(self, *arguments):
        (self.folder / "settings.yaml").write_text(yaml.safe_dump(self.config))
        command = [sys.executable, "-m", "snakemake", *TARGETS, "-s", ROOT / "Snakefile", "--nolock", "-p"]
        with (self.folder / "output").open("w") as output:
            return subprocess.Popen(
                [*command, *arguments, "--cores", "2", "--configfile", "settings.yaml"],
                cwd=self.folder,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def kill_after(self, sign, seconds, *arguments):
        process = self.start(*arguments)
        wait_for(lambda: sign in (self.folder / "output").read_text(), process)
        time.sleep(seconds)
        if process.poll() is None:
            kill_with_children(process)

    def copied(self, folder):
        """Without `.snakemake/`."""
        copy = Study(folder, self.snakemake)
        copy.solvers, copy.runs = self.solvers, self.runs
        for name, version in self.versions.items():
            copy.edit(name, version)
        shutil.copytree(self.folder / "results", folder / "results")
        return copy

    def tables(self):
        return [(self.folder / name).read_text() for name in TARGETS]

    def fresh_tables(self, folder):
        shutil.rmtree((fresh := self.copied(folder)).folder / "results")
        fresh.run()
        return fresh.tables()

    def run_files(self, instance=""):
        return sorted(self.folder.glob(f"results/demo/runs/*/**/*{instance}*/*.npz"))


@pytest.fixture(scope="module")
def finished(tmp_path_factory, snakemake):
    study = Study(tmp_path_factory.mktemp("finished"), snakemake)
    study.run()
    return study


@pytest.fixture
def study(finished, tmp_path):
    return finished.copied(tmp_path / "study")


@pytest.mark.parametrize(
    ("name", "cuts", "own"),
    [("ring.txt", 2, 0), ("weights.txt", 0, 2), ("pkg/vals.py", 0, 4), ("B/helper.py", 1, 2)],
)
def test_an_edit_repeats_just_the_runs_that_rest_on_it(study, name, cuts, own):
    study.edit(name, 1)
    plan = study.run("-n")
    assert (plan.count("rule run_dicut:"), plan.count("rule run_suite:")) == (cuts, own)


def test_a_copy_repeats_nothing_and_asking_for_dates_keeps_an_edits_results(study):
    assert "Nothing to be done" in study.run()
    study.edit("A/prob.py", 1)
    assert "Nothing to be done" in study.run("--rerun-triggers", "mtime")


def test_the_provenance_names_the_present_version_of_a_users_file(study):
    record, config = "results/demo/report/provenance.json", {"mi": {"k": []}, "theory": {"operators": []}}
    for version in (0, 1):
        study.edit("A/prob.py", version)
        study.snakemake(study.folder, record, config=study.config | config | {"dicut": {"graphs": []}})
        assert sha256(study.folder / "A/prob.py") in (study.folder / record).read_text()


def test_an_instance_is_the_same_for_all_solvers_and_noise_differs_between_runs(study):
    first, second = map(read_runs, study.run_files("noise"))
    assert len({*first.fitness[:, 0], *second.fitness[:, 0]}) == 4
    study.solvers, study.runs = 2, 30
    study.run()
    values = {}
    for runs in map(read_runs, study.run_files("weighted")):
        for run in range(30):
            values.setdefault(runs.final[run].tobytes(), []).append((runs.fitness[run, -1], runs.settings))
    shared = [found for found in values.values() if len({its["operator"] for _, its in found}) > 1]
    assert shared and all(len({value for value, _ in found}) == 1 for found in shared)


def test_a_file_that_is_edited_during_a_study_and_restored_leaves_no_trace(study, finished, monkeypatch):
    with monkeypatch.context() as meanwhile:
        meanwhile.setenv("MEANWHILE", "os.system('sh edit')")
        (study.folder / "edit").write_text("echo 'SHIFT = 5' > A/new; mv A/new A/helper.py")
        assert "A/helper.py has changed since" in study.run("--forceall", "--cores", "1", check=False)
    assert not (study.folder / TARGETS[0]).exists()
    study.edit("A/helper.py", 0)
    study.run()
    assert study.tables() == finished.tables()


@pytest.mark.thorough
def test_forcing_outlives_an_invocation_that_broke_off(study, monkeypatch):
    """The bonus stands for something that no record can see."""
    for file in study.run_files("weighted"):
        shutil.copy(file, file.with_suffix(".unfinished"))
    monkeypatch.setenv("BONUS", "1000")
    study.kill_after("jobid:", 0, "--forcerun", "run_suite")
    study.run()
    table = read_table(study.folder / TARGETS[0])
    assert table[table["instance"] == "A/prob.py:weighted"]["fitness"].min() > 999


def test_deleting_a_run_file_discards_the_unfinished_runs_beside_it(study, monkeypatch):
    for file in study.run_files("weighted"):
        file.rename(file.with_suffix(".unfinished"))
    monkeypatch.setenv("BONUS", "1000")
    study.run()
    assert all(read_runs(file).fitness.min() > 999 for file in study.run_files("weighted"))


def test_a_job_that_ends_after_snakemake_was_killed_is_not_repeated(study, monkeypatch):
    target = study.run_files("weighted")[0]
    target.unlink()
    with monkeypatch.context() as meanwhile:
        meanwhile.setenv("MEANWHILE", "os.mkdir('begun')\nwhile not os.path.exists('go'): time.sleep(0.01)")
        process = study.start()
    wait_for((study.folder / "begun").exists, process)
    process.kill()
    process.wait()
    (study.folder / "go").touch()
    deadline = time.monotonic() + 60
    while not record_file(target).exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    plan = study.run("-n")
    assert "rule run_suite:" not in plan and "rule collect_suite_runs:" in plan
