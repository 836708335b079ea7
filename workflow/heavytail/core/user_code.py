"""A user's own function, named as `file.py:function`."""

import hashlib
import re
import runpy
import sys
import traceback
from pathlib import Path
from typing import Any

from heavytail.errors import HeavytailError, suggest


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
    sys.path += [folder for folder in map(str, (file.resolve().parent, Path.cwd())) if folder not in sys.path]
    try:
        defined = runpy.run_path(str(file))
    except (Exception, SystemExit) as error:
        raise HeavytailError(f"{kind} {name}: {describe(error, str(file))}") from error
    if not callable(found := defined.get(name)) and not isinstance(found, or_type):
        functions = [key for key, value in defined.items() if callable(value)]
        raise HeavytailError(f"{file} defines no function {name!r}.{suggest(name, functions)}")
    return found


def file_of(function: Any) -> str:
    """Where a function is defined, for a message."""
    return getattr(getattr(function, "__code__", None), "co_filename", repr(function))


def describe(error: BaseException, file: str) -> str:
    """An exception, with the last line of the user's file that it passed."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    cause = error if isinstance(error, HeavytailError) else f"{type(error).__name__}: {error}"
    return f"{file}{f', line {lines[-1]}' if lines else ''}: {cause}"


def version(spec: str | None) -> str:
    """Changes with the user's file, and with the modules beside it that it imports. Empty for a built-in."""
    file = split_spec(spec or "")[0]
    if file is None:
        return ""
    files, digest = [file], hashlib.sha256()
    for source in files:
        digest.update(content := source.read_bytes())
        lines = re.findall(r"^\s*(?:from|import) .*", content.decode(errors="replace"), re.MULTILINE)
        for word in re.findall(r"[\w.]+", " ".join(lines)):
            module = file.parent / f"{word.strip('.').replace('.', '/')}.py"
            files += [module] if module.is_file() and module not in files else []
    return digest.hexdigest()[:16]
