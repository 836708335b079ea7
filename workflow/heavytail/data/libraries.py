"""Letting a library read a user's file: in a process of its own, since bad bytes can crash or hang it."""

import io
import os
import pickle
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from heavytail.data import limits
from heavytail.errors import HeavytailError


def isolated(name: str, kind: str, size: int, read: Callable[..., Any], *arguments: Any) -> Any:
    """`read(*arguments)` under caps that grow with the `size` of the file. Any fault is a refusal."""
    seconds, memory = limits.LIBRARY_SECONDS + 20 * (size // 10**6), limits.LIBRARY_BYTES + 200 * size
    try:
        return _in_process_of_its_own(seconds, memory, read, arguments)
    except Exception as error:
        if isinstance(error, HeavytailError) and str(error).startswith(name):
            raise
        cause = str(error).rpartition("Parse error in ")[2][:300] or type(error).__name__
        raise HeavytailError(f"{name}: cannot be read as {kind}: {cause.rstrip('.')}.") from None


def _in_process_of_its_own(seconds: int, *request: Any) -> Any:
    """Only our own request and reply are pickled, never a part of the file."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-m", __name__]
    pickled = pickle.dumps((seconds, *request))
    done = subprocess.run(command, input=pickled, capture_output=True, env=environment)
    if code := done.returncode:
        raise ValueError(f"its reader stopped with code {code}: it crashed, or ran past {seconds} s")
    if isinstance(reply := pickle.loads(done.stdout), HeavytailError):
        raise reply
    return reply


def _serve(seconds: int, memory: int, read: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    caps = {resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: memory, resource.RLIMIT_CORE: 0}
    for cap, value in caps.items():
        with suppress(ValueError, OSError):  # a lower cap holds already, or the system has none
            resource.setrlimit(cap, (value, value))
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # igraph would spend half a second on it
    try:
        return read(*arguments)
    except Exception as error:
        return HeavytailError(str(error) or type(error).__name__)


def stored_matrices(content: bytes, kind: str) -> dict[str, Any]:
    """The matrices of numbers in a MATLAB or NumPy file by name, dense or sparse. Call it `isolated`."""
    from scipy import sparse
    from scipy.io import loadmat

    if kind == "mat":
        return dict(_matrices(loadmat(io.BytesIO(content), simplify_cells=True), ""))
    stored = np.load(io.BytesIO(content), allow_pickle=False)
    if isinstance(stored, np.ndarray):
        stored = {"array": stored}
    elif "format" in stored:
        stored = {"array": sparse.load_npz(io.BytesIO(content))}
    return dict(_matrices(stored, ""))


def _matrices(content: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in content.items():
        if isinstance(value, dict):
            yield from _matrices(value, f"{prefix}{name}.")
        elif getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biuf":
            if hasattr(value, "check_format"):  # the indices of a sparse one
                value.check_format()
            yield prefix + name, value


if __name__ == "__main__":
    pickle.dump(_serve(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
