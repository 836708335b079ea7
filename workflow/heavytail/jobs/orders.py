"""What a rule hands to its job. The rules import this, so it imports no library."""

import hashlib
import json
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from heavytail.core.files import sha256
from heavytail.core.fingerprint import fingerprint, module_file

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
