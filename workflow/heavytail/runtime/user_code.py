"""A user's own function, named as `file.py:function`."""

import inspect
import re
import runpy
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

from heavytail.core.files import PathLike
from heavytail.errors import HeavytailError, suggest
from heavytail.runtime import global_random
from heavytail.runtime.user_files import Reads, claim
from heavytail.runtime.user_imports import PACKAGE, Imports, forget_edited_modules, imports_of

_reads: Reads | None = None
_seed: int | None = None
_is_noting_all = False


def begin_job(seed: int) -> None:
    """From now on, note what users' code reads, and let the seed decide what it draws as it is loaded."""
    global _reads, _seed
    _reads, _seed = None, seed


@contextmanager
def noting_reads(inputs: Iterable[PathLike]) -> Iterator[None]:
    """Meanwhile, note what any code reads, and not only a user's. The job's `inputs` count already."""
    global _is_noting_all
    _watching().leave_out(inputs)
    _is_noting_all = True
    try:
        yield
    finally:
        _is_noting_all = False


def _watching() -> Reads:
    global _reads
    reads = _reads = _reads or Reads(lambda: (_is_noting_all or bool(Imports.active)) and reads is _reads)
    return reads


def files_read() -> dict[str, str | None]:
    """The checksum of each file that users' code has imported or opened in this job."""
    return _reads.checksums() if _reads else {}


def count_as_read(files: dict[str, str | None]) -> None:
    """Add what `files_read` gave in another process, or in an earlier job."""
    if _reads:
        for file, checksum in files.items():
            _reads.add(file, checksum)


def split_spec(spec: str) -> tuple[Path | None, str]:
    """The user's file, if any, and the name that tables and paths use."""
    file, colon, name = spec.rpartition(":")
    return (Path(file).expanduser() if colon else None), name


def load(file: Path, name: str, kind: str, or_type: type | tuple[()] = ()) -> Any:
    """The function of this name in the file. `kind` says what it is for, such as "operator"."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise HeavytailError(f"{kind} {file}:{name}: the function's name must be ASCII letters, digits and _")
    if not file.is_file():
        raise HeavytailError(f"{kind} {name}: there is no file {file}")
    try:
        defined = _execute(file, name)
    except (Exception, SystemExit) as error:
        raise HeavytailError(f"{kind} {name}: {describe(error, str(file))}") from error
    if not callable(definition := defined.get(name)) and not isinstance(definition, or_type):
        functions = [key for key, value in defined.items() if callable(value)]
        raise HeavytailError(f"{file} defines no function {name!r}.{suggest(name, functions)}")
    return from_file(file, definition) if callable(definition) else definition


def from_file(file: Path, function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, run with the imports of the file's folder."""
    imports = imports_of(file.resolve().parent, Path.cwd())
    call = wraps(function)(lambda *arguments, **keywords: imports.call(function, *arguments, **keywords))
    vars(call)["loaded"] = function
    return call


def _execute(file: Path, name: str) -> dict[str, Any]:
    claim(file)
    if _seed is None:  # in a job, an edit is an error that its record shows
        forget_edited_modules()
    execute = from_file(file, lambda: runpy.run_path(str(file), run_name=f"{PACKAGE}.<run_path>"))
    if _seed is None:
        return execute()
    reads = _watching()
    if not file.is_absolute():
        reads.moves_with_study(file.parent)
    # Whatever a file draws as it is loaded is the same for all its functions. If it draws or seeds nothing,
    # each function gets numbers of its own; else the function goes on from there.
    global_random.seed(_seed)
    before = global_random.state()
    defined = execute()
    if global_random.state() == before:
        global_random.seed(_seed, name)
    return defined


def file_of(function: Any) -> str:
    """Where a function is defined, for a message."""
    return getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", repr(function))


def describe(error: BaseException, file: str) -> str:
    """An exception, with the last line of the user's file that it passed."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    cause = error if isinstance(error, HeavytailError) else f"{type(error).__name__}: {error}"
    return f"{file}{f', line {lines[-1]}' if lines else ''}: {cause}"
