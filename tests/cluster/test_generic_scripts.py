"""The cluster-generic scripts, against stand-ins. on_slurm.py tries them on a real scheduler."""

import json
import os
import shutil
import subprocess

import pytest

from heavytail.bundle import ROOT

# The submitting command, its answer, the listing command, its line for the job, and words of the request.
SCHEDULERS = {
    "pbs": ("qsub", "42.head", "qstat", "42.head me q heavytail", ["ncpus=2:mem=3000mb", "walltime=2:05:00"]),
    "sge": ("qsub", "42", "qstat", "   42 0.5 heavytail me r", ["-pe smp 2", "h_vmem=2500M,h_rt=2:05:00"]),
    "lsf": ("bsub", "Job <42> is submitted to queue <q1>.", "bjobs", "42", ["-n 2 -W 125 -M 3000MB"]),
    "slurm": ("sbatch", "42;cluster1", "squeue", "42", ["--cpus-per-task 2 --mem 3000 --time 125"]),
}


class Site:
    def __init__(self, folder, scheduler, grace=0):
        self.folder = folder / "it's here"
        shutil.copytree(ROOT / "profiles/cluster-generic", self.folder)
        text = (self.folder / "site.sh").read_text()
        for name, value in {"scheduler=": scheduler, "account=": "lab", "grace=60": grace}.items():
            text = text.replace(f"\n{name}", f"\n{name.partition('=')[0]}={value}")
        (self.folder / "site.sh").write_text(text)
        for name in ("qdel", "bkill", "scancel"):
            self.command(name, 'echo "$*" >>cancelled')

    def command(self, name, body):
        (self.folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / name).chmod(0o755)

    def call(self, script, *arguments):
        # The stand-ins come first, so no real scheduler is reached.
        environment = os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"}
        done = subprocess.run(
            [self.folder / script, *arguments],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
        )
        return (done.stdout + done.stderr).strip()

    def submit(self, submitter="sbatch", answer="42", status=0):
        needs = {"params": {"runtime": 1}, "threads": 2, "resources": {"mem_mb": 3000, "runtime": 125}}
        self.command("job", f"# properties = {json.dumps(needs)}\nexit {status}")
        self.command(submitter, f"""echo "$*" >request; cat >submitted; echo '{answer}'""")
        return self.call("submit.sh", self.folder / "job")


@pytest.mark.parametrize("scheduler", SCHEDULERS)
def test_a_job_that_leaves_the_queue_without_a_status_has_failed(tmp_path, scheduler):
    submitter, answer, lister, line, request = SCHEDULERS[scheduler]
    site = Site(tmp_path, scheduler)
    assert site.submit(submitter, answer) == "42"
    for words in [*request, " lab "]:
        assert words in (site.folder / "request").read_text()
    for listing, status in [(f"echo '{line}'", "running"), ("exit 1", "running"), ("echo 421", "failed")]:
        site.command(lister, listing)
        assert site.call("status.sh", "42") == status


@pytest.mark.parametrize(
    ("answer", "status"), [("No unfinished job found", "failed"), ("LSF is down. Please wait ...", "running")]
)
def test_lsf_has_one_exit_status_for_an_empty_queue_and_for_a_fault(tmp_path, answer, status):
    site = Site(tmp_path, "lsf")
    site.submit(*SCHEDULERS["lsf"][:2])
    site.command("bjobs", f"echo '{answer}' >&2; exit 255")
    assert site.call("status.sh", "42") == status


def test_a_job_that_sge_cannot_start_is_explained_and_removed(tmp_path):
    site = Site(tmp_path, "sge")
    site.submit("qsub")
    reason = "error reason    1: cannot change to the folder"
    for state, status in [("qw", "running"), ("Eqw", "failed")]:
        assert not (site.folder / "cancelled").exists()
        line = f"  42 0.5 heavytail EVE {state} 01/02/2026 10:00:00 1"
        site.command("qstat", f"""[ "$1" = -j ] && echo '{reason}' || echo '{line}'""")
        assert site.call("status.sh", "42") == status
    assert (site.folder / "cancelled").read_text() == "42\n"
    assert reason in (site.folder / ".snakemake/cluster/42/log").read_text()


@pytest.mark.parametrize(("status", "word"), [(0, "success"), (3, "failed")])
def test_a_status_that_shows_late_still_counts(tmp_path, status, word):
    site = Site(tmp_path, "slurm", grace=600)
    site.submit(status=status)
    site.command("squeue", "")
    assert site.call("status.sh", "42") == "running"
    assert subprocess.run(["sh", site.folder / "submitted"]).returncode == status
    assert site.call("status.sh", "42") == word


def test_an_unset_scheduler_is_named(tmp_path):
    assert "site.sh: set scheduler to pbs, sge, lsf or slurm" in Site(tmp_path, "").submit()
