"""Snakemake's command line in a process of its own, without the second and a half that its imports take."""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(
    ["snakemake.cli", "snakemake.report.html_reporter", "jsonschema", "smart_open"]
)


def run_snakemake(arguments, folder):
    """As `subprocess.run` gives it, with standard error in `.stdout`."""
    with tempfile.NamedTemporaryFile() as output:
        process = CONTEXT.Process(target=_main, args=(arguments, folder, dict(os.environ), output.name))
        process.start()
        process.join()
        return subprocess.CompletedProcess(arguments, process.exitcode, Path(output.name).read_text("utf-8"))


def _main(arguments, folder, environment, output):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for standard in (1, 2):
        os.dup2(os.open(output, os.O_WRONLY | os.O_APPEND), standard)
    sys.argv[1:] = arguments
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
