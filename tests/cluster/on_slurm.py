"""Run a study through the cluster profiles on a real one-node Slurm, and compare it with a local run.

    apt-get install slurmctld slurmd slurm-client munge
    envs/run python tests/cluster/on_slurm.py [--configfile tests/cluster/tiny.yaml]

Under each profile, a running group job is cancelled, and must come back with twice the memory and time.
The Slurm listens on loopback. It needs root and refuses a machine that has a Slurm configuration.
"""

import argparse
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from one_node import PARTITION, one_node_slurm, output, process, refuse_unfit_machine, wait_for

ROOT = Path(__file__).resolve().parents[2]

# What a user would edit in each profile, and the flags for a Slurm without an accounting database.
EDITS = {
    "slurm": ("config.yaml", {'slurm_partition: ""': f'slurm_partition: "{PARTITION}"'}),
    "cluster-generic": (
        "site.sh",
        {"\nscheduler=": "\nscheduler=slurm", "\nqueue=": f"\nqueue={PARTITION}", "\ngrace=60": "\ngrace=5"},
    ),
}
FLAGS = {
    "slurm": "--slurm-status-command squeue --slurm-no-account --slurm-init-seconds-before-status-checks 3",
    "cluster-generic": "--seconds-between-status-checks 3",
}
SUBMITTED = re.compile(r"[Jj]ob (\S+) (?:has been submitted with SLURM|with external) jobid '?(\d+)")


def edited_profile(name, folder):
    profile = shutil.copytree(ROOT / "profiles" / name, folder / "profiles" / name)
    file, edits = EDITS[name]
    text = (profile / file).read_text()
    for old, new in edits.items():
        assert old in text, f"{file} lacks {old!r}"
        text = text.replace(old, new)
    (profile / file).write_text(text)
    return f"profiles/{name}"


def slurm_field(job, field):
    return output("squeue", "--noheader", "--states=all", "--jobs", job, "--format", field)


def request(job):
    """The megabytes and minutes that a job asked for."""
    memory = slurm_field(job, "%m")
    *hours, minutes, _ = map(int, slurm_field(job, "%l").split(":"))
    return float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]], 60 * sum(hours) + minutes


def cancel_a_group(log, snakemake):
    """Snakemake's id of the job. That of a group is no number."""

    def running_group():
        assert snakemake.poll() is None, "Snakemake ended before a group job ran"
        running = output("squeue", "--noheader", "--states=running", "--format", "%i").split()
        return [ids for ids in SUBMITTED.findall(log.read_text()) if ids[1] in running and "-" in ids[0]]

    group, job = wait_for(running_group, "a group job to run", seconds=1800)[-1]
    subprocess.run(["scancel", job], check=True)
    return group


def working_folder(folder):
    """A new one, with the user's files that tiny.yaml names."""
    own = Path("tests", "cluster", "own")
    shutil.copytree(ROOT / own, folder / own)
    return folder


def run_profile(name, folder, command):
    log = folder / "snakemake.log"
    command = [*command, "--profile", edited_profile(name, folder), *FLAGS[name].split()]
    with process(command, log, cwd=folder) as snakemake:
        group = cancel_a_group(log, snakemake)
        assert snakemake.wait() == 0, f"Snakemake failed: see {log}"
    submissions = SUBMITTED.findall(log.read_text())
    assert len(submissions) == len(dict(submissions)) + 1, "not exactly one job was retried"
    first, second = (job for own_id, job in submissions if own_id == group)
    assert [slurm_field(job, "%T") for job in (first, second)] == ["CANCELLED", "COMPLETED"]
    assert request(second) == tuple(2 * amount for amount in request(first)), "the retry did not double"
    print(f"{name}: {len(submissions)} submissions; (MB, min) {request(first)} retried as {request(second)}")


def tables(folder):
    files = filter(Path.is_file, folder.glob("results/*/tables/**/*"))
    return {file.relative_to(folder): file.read_bytes() for file in files}


def compare(work, profiles, command):
    working_folder(work / "local")
    with process([*command, "--cores", "all"], work / "local.log", cwd=work / "local") as snakemake:
        assert snakemake.wait() == 0, f"the local run failed: see {work / 'local.log'}"
    expected = tables(work / "local")
    assert expected, "the local run made no table"
    for name in profiles:
        start = time.monotonic()
        run_profile(name, working_folder(work / name), command)
        found = tables(work / name)
        differing = [str(table) for table in expected | found if expected.get(table) != found.get(table)]
        assert not differing, f"{name}: not as in the local run: {differing}"
        print(f"{name}: {len(found)} tables equal the local run's; {time.monotonic() - start:.0f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("targets", nargs="*", help="default: all")
    parser.add_argument("--configfile", type=Path, help="default: the demo study")
    parser.add_argument("--profile", choices=EDITS, action="append", help="default: both")
    options = parser.parse_args()
    refuse_unfit_machine()
    command = [sys.executable, "-m", "snakemake", *options.targets, "--snakefile", ROOT / "Snakefile"]
    if options.configfile:
        command += ["--configfile", options.configfile.resolve()]

    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: sys.exit("stopped"))
    work = Path(tempfile.mkdtemp(prefix="heavytail-slurm-"))
    work.chmod(0o755)  # munged insists
    print(f"working in {work}, which stays if a check fails", flush=True)
    # Around the local run too: Snakemake's plugin calls scontrol, which asks DNS if it finds no slurm.conf.
    with one_node_slurm(work / "daemons"):
        compare(work, options.profile or EDITS, command)
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
