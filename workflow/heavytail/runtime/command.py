"""The shell command of a job, and the version of its code. The rules import this, so it stays light."""

import hashlib
import json
import shlex
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from heavytail.core.files import sha256
from heavytail.runtime.fingerprint import fingerprint, module_file
from heavytail.runtime.records import digest

START = Path(__file__).with_name("start.py")


class Call(NamedTuple):
    """All that a job is told. It travels as JSON."""

    function: str  # such as "paper.jobs.tables:rank_operators", within the package
    input: Mapping[str, Any] = {}
    output: Mapping[str, str] = {}
    params: Mapping[str, Any] = {}
    wildcards: Mapping[str, str] = {}
    record: Mapping[str, Any] = {}  # see `record_of`; without it, the outputs get no records
    modules: Sequence[str] = ()  # the arguments of `code_version`
    reads: Sequence[str] = ()
    by_dates: bool = False  # whether to take inputs as they are, whatever their records say
    threads: int = 1

    def command(self, python: str) -> str:
        """Its log files are still to be added. The call may be too long for an argument.

        A fixed hash seed makes Python order a set of text in the same way in every job.
        """
        start = shlex.join([python, "-P", str(START)])
        return f"PYTHONHASHSEED=0 {start} <<< {shlex.quote(as_text(self._asdict()))}"


def as_text(value: Any, sort_keys: bool = False) -> str:
    """JSON in which no text of the user's can open a tag, since Snakemake's report shows params unescaped."""
    return json.dumps(value, sort_keys=sort_keys).replace("<", r"\u003c")


def module_of(function: str) -> str:
    return function.partition(":")[0]


def record_of(code: str, settings: str, inputs: Iterable[str]) -> dict[str, Any]:
    """The part of a job's record that is known before it starts. `settings` are JSON."""
    digests = {name: digest(value) for name, value in json.loads(settings).items()}
    return {"code": code, "settings": digests, "paths": digest(list(inputs))}


def code_version(modules: Iterable[str], reads: Iterable[str | Path] = ()) -> str:
    """Changes with the behaviour of these modules of the package, and with the files that they read.

    Snakemake by itself does not notice edits to imported code.
    """
    parts = [fingerprint(*_files(modules)), *map(sha256, sorted(map(str, reads)))]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]


def _files(modules: Iterable[str]) -> list[Path]:
    return [module_file(f"heavytail.{module}") for module in modules]
