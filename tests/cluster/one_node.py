"""A one-node Slurm on loopback, for as long as a `with` block lasts."""

import ipaddress
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil

# Slurm's default path, because Snakemake's plugin drops SLURM_CONF.
CONFIGURATION = Path("/etc/slurm/slurm.conf")
OTHER_PLACES = ["/etc/slurm-llnl/slurm.conf", "/usr/local/etc/slurm.conf", "/run/slurm/conf/slurm.conf"]
HOST = socket.gethostname().partition(".")[0]
PARTITION = "2024-17"  # Python would make 2007 of it

TEMPLATE = """\
ClusterName=heavytail
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={state}/munge.socket
SlurmUser=root
StateSaveLocation={state}/slurmctld
SlurmdSpoolDir={state}/slurmd
SlurmctldPidFile={state}/slurmctld.pid
SlurmdPidFile={state}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0
MinJobAge=43200
ReturnToService=2
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs={cpus} RealMemory={megabytes}
PartitionName=unused Nodes={host} Default=YES State=INACTIVE
PartitionName={partition} Nodes={host} State=UP
"""


def output(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


def wait_for(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            sys.exit(f"waited {seconds} s for {what}")
        time.sleep(0.5)
    return result


def refuse_unfit_machine():
    for path in [CONFIGURATION, *OTHER_PLACES]:
        if os.path.lexists(path):
            sys.exit(f"{path} exists: this machine has a Slurm configuration, so it is left alone.")
    for name in ("SLURM_CONF", "SLURM_CONF_SERVER"):
        if name in os.environ:
            sys.exit(f"{name} is set: this machine has a Slurm configuration, so it is left alone.")
    if os.geteuid() != 0:
        sys.exit(f"needs root, to write {CONFIGURATION}. Use a container or a virtual machine.")
    if not all(map(shutil.which, ["munged", "slurmctld", "slurmd", "sbatch"])):
        sys.exit("needs Slurm: apt-get install slurmctld slurmd slurm-client munge")
    # Slurm binds to the address of the machine's name.
    if not ipaddress.ip_address(socket.gethostbyname(socket.gethostname())).is_loopback:
        sys.exit(f"{socket.gethostname()} must resolve to a loopback address. Say so in /etc/hosts.")


@contextmanager
def process(command, log, **options):
    """A child process, which is ended with the block."""
    with open(log, "w") as file:
        child = subprocess.Popen(command, stdout=file, stderr=subprocess.STDOUT, **options)
    try:
        yield child
    finally:
        child.terminate()
        try:
            child.wait(20)
        except subprocess.TimeoutExpired:
            child.kill()
            child.wait()


def drain():
    output("scancel", "--partition", PARTITION)
    wait_for(lambda: not output("squeue", "--noheader"), "the last jobs to end")


@contextmanager
def one_node_slurm(state):
    """Jobs must name `PARTITION`. All state but slurm.conf is in the new folder `state`."""
    refuse_unfit_machine()
    state.mkdir()
    (state / "munge.key").touch(mode=0o600)
    (state / "munge.key").write_bytes(os.urandom(128))
    munge_files = {"key-file": "key", "socket": "socket", "pid-file": "pid", "seed-file": "seed"}
    munged = [
        "munged",
        "--foreground",
        *(f"--{flag}={state}/munge.{end}" for flag, end in munge_files.items()),
    ]
    megabytes = psutil.virtual_memory().total >> 20

    with ExitStack() as stack:
        with open(CONFIGURATION, "x") as file:
            stack.callback(CONFIGURATION.unlink)
            node = {"host": HOST, "cpus": os.cpu_count(), "megabytes": megabytes}
            file.write(TEMPLATE.format(state=state, partition=PARTITION, **node))
        stack.enter_context(process(munged, state / "munged.log", start_new_session=True))
        wait_for((state / "munge.socket").exists, "munged")
        for daemon in ("slurmctld", "slurmd"):
            # In a session of their own they outlive a Ctrl-C, and can still cancel the jobs.
            stack.enter_context(process([daemon, "-D"], state / f"{daemon}.log", start_new_session=True))
        wait_for(lambda: output("sinfo", "-h", "-p", PARTITION, "-o", "%T") == "idle", "the node")
        stack.callback(drain)
        yield
