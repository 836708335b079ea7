"""Kills, a full disk and damaged files lose nothing and fake nothing."""

import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from heavytail.bundle import ROOT
from heavytail.core.runfile import read_runs
from heavytail.runtime.command import Call
from tests.jobs.calling import run_params

CONFIG = {
    "operators": ["fmut_1.5", "pmut_1.5", "unif_1"],
    "dicut": {"graphs": ["links-600"], "runs": 20, "budgets": [1000, 20_000]},
    "mi": {"k": [100, 170], "runs": 4, "budgets": [1000]},
}
TABLES = [
    f"results/demo/tables/{name}.csv" for name in ("dicut_runs", "average_ranks", "mi_runs", "mi_baselines")
]
RING = ROOT / "tests" / "formats" / "1" / "ring.graph"


def tables(folder):
    return {path.name: path.read_bytes() for path in (folder / "results" / "demo" / "tables").glob("*.csv")}


def kill_with_children(process):
    """SIGKILL all at once, as a power cut would."""
    family = [parent := psutil.Process(process.pid), *parent.children(recursive=True)]
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def wait_for(condition, process):
    while not condition() and process.poll() is None:
        time.sleep(0.01)


def job_command(folder, runs, budget):
    params = run_params("problems.dicut", "ring", ["pmut_1.5", "one_plus_one", "pmut_1.5"], runs, budget)
    files = {"file": str(RING)}, {"runs": str(folder / "runs.npz")}
    return [
        "bash",
        "-c",
        f"exec env {Call('jobs.runs:run', *files, params).command(sys.executable)} {folder}/log",
    ]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory, snakemake):
    folder = tmp_path_factory.mktemp("undisturbed")
    snakemake(folder, *TABLES, "--cores", "1", config=CONFIG)
    return folder


@pytest.mark.thorough
def test_ten_kills_on_two_cores_give_the_tables_of_an_undisturbed_run_on_one(
    tmp_path, undisturbed, snakemake
):
    shutil.copy(undisturbed / "settings.yaml", tmp_path)
    command = [sys.executable, "-m", "snakemake", *TABLES, "-s", ROOT / "Snakefile", "--cores", "2"]
    moments, kills = random.Random(1), 0
    for _ in range(10):
        with (tmp_path / "output").open("w") as output:
            process = subprocess.Popen(
                [*command, "--configfile", "settings.yaml", "--rerun-incomplete", "-p"],
                cwd=tmp_path,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        # Counting from a job's start or end keeps the kills among the jobs on a machine of any speed.
        sign = moments.choice(["jobid:", "Finished jobid"])
        wait_for(lambda sign=sign: sign in (tmp_path / "output").read_text(), process)
        time.sleep(moments.uniform(0, 0.3))
        if process.poll() is None:
            kill_with_children(process)
            kills += 1
        else:
            assert process.returncode == 0, (tmp_path / "output").read_text()
        snakemake(tmp_path, "--unlock", config=CONFIG)
    snakemake(tmp_path, *TABLES, "--rerun-incomplete", config=CONFIG)
    assert kills == 10
    assert len(tables(undisturbed)) >= len(TABLES)
    assert tables(tmp_path) == tables(undisturbed)


def test_a_killed_job_resumes_from_its_finished_runs(tmp_path):
    process = subprocess.Popen(job_command(tmp_path, runs=10**6, budget=10**6))
    wait_for((tmp_path / "runs.unfinished").exists, process)
    process.kill()
    process.wait()
    saved = read_runs(tmp_path / "runs.unfinished")
    done = saved.settings["runs"]
    subprocess.run(job_command(tmp_path, runs=done + 2, budget=10**6), check=True)
    assert f"resuming after {done} finished runs" in (tmp_path / "log").read_text()
    final = read_runs(tmp_path / "runs.npz").final
    assert len(final) == done + 2
    assert (final[:done] == saved.final).all()


def test_a_write_that_the_disk_cuts_short_leaves_no_result(tmp_path, undisturbed):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    command = job_command(tmp_path, runs=50, budget=100)
    done = subprocess.run(command, preexec_fn=small_disk, text=True, capture_output=True)
    assert done.returncode == 1
    assert "runs.npz: could not be written" in done.stderr and "delete" in done.stderr
    assert "Traceback" not in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["log"]


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_damaged_or_deleted_run_file_is_made_anew(tmp_path, undisturbed, snakemake, is_deleted):
    folder = shutil.copytree(undisturbed, tmp_path / "study")
    file = folder / "results/demo/runs/dicut/stored/links-600/unif_1.npz"
    whole = file.read_bytes()
    file.write_bytes(whole[:1000] + bytes([whole[1000] ^ 1]) + whole[1001:])
    if is_deleted:
        file.unlink()
    output = snakemake(folder, *TABLES, "-p", config=CONFIG).stdout
    assert output.count("rule run_dicut:") == 1
    assert ("unif_1.npz: damaged run file" in output) != is_deleted
    assert file.read_bytes() == whole and tables(folder) == tables(undisturbed)
