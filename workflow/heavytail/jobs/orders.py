"""What a rule hands to its job. The rules import this, so it stays light."""

import hashlib
import json
import os
import shlex
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from heavytail.core import user_code
from heavytail.core.files import sha256
from heavytail.core.fingerprint import fingerprint, module_file
from heavytail.core.runfile import unfinished_file
from heavytail.search.solvers import Solver

Call = str | Mapping[str, str]  # "module:function", or one such for each output

START = Path(__file__).with_name("start.py")


def modules(call: Call) -> list[str]:
    """The modules of the package that a call names."""
    functions = [call] if isinstance(call, str) else call.values()
    return [f"heavytail.{function.partition(':')[0]}" for function in functions]


def command(python: str, call: Call, inputs: Any, outputs: Any, arguments: Any) -> str:
    """The shell command of a job, but for its log files. The order may be too long for an argument."""
    order = {"call": call, "inputs": inputs, "outputs": outputs, "arguments": arguments}
    return f"{shlex.join([python, '-P', str(START)])} <<< {shlex.quote(json.dumps(order))}"


def version(call: Call, reads: Iterable[Path] = ()) -> str:
    """Changes with the behaviour of the called code, and with the files that it reads.

    Snakemake by itself does not notice edits to imported code.
    """
    parts = [*(fingerprint(module_file(module)) for module in modules(call)), *map(sha256, sorted(reads))]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]


def run_version(problem: str, solver: Solver) -> str:
    """Of all the code that decides a solver's runs on a problem's module."""
    algorithm = [f"search.algorithms.{solver.algorithm}"] if solver.is_built_in else []
    own = [user_code.version(str(spec or "")) for spec in (solver.algorithm, solver.operator)]
    return version({module: module for module in ("jobs.runs", problem, *algorithm)}) + "".join(own)


def offer_runs(files: Iterable[str]) -> None:
    """Keep run files that Snakemake is about to delete, so that jobs can resume from what still holds."""
    for file in map(Path, files):
        with suppress(OSError):  # no such file, unfinished runs already, or a disk without links
            os.link(file, unfinished_file(file))
