"""The folders of compiled kernels, which jobs on different machines can share."""

import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, cast

import llvmlite
import numba
import numpy as np
from filelock import BaseFileLock, FileLock
from llvmlite import binding

from heavytail.core.cache_root import cache_root
from heavytail.core.files import atomic_write, write_failure
from heavytail.runtime.fingerprint import fingerprint
from heavytail.runtime.user_files import CACHES

_NUMBA_SETTING = "NUMBA_(?!CACHE_DIR|NUM_THREADS)"  # those two cannot change the machine code


@cache
def _toolchain() -> str:
    config: Any = numba.config  # its attributes are set at run time
    cpu = config.CPU_NAME or binding.get_host_cpu_name()
    features = config.CPU_FEATURES or binding.get_host_cpu_features().flatten()
    versions = [sys.version_info, numba.__version__, llvmlite.__version__, np.__version__]
    settings = sorted(item for item in os.environ.items() if re.match(_NUMBA_SETTING, item[0]))
    key = repr((versions, settings, binding.get_process_triple(), features))
    return f"{cpu}-{hashlib.sha256(key.encode()).hexdigest()[:8]}"


def cache_folder(*sources: Path) -> Path:
    """One folder for each kind of CPU and each version of some modules and their imports.

    numba by itself misses edits to a kernel that is called from another file, and lets two kinds of CPU
    race for one index.
    """
    CACHES.add(f"{cache_root() / _toolchain()}/")
    return cache_root() / _toolchain() / f"{sources[0].stem}-{fingerprint(*sources)}"


def folder_of(function: Callable[..., Any], classes: tuple[type, ...], key: str | None = "") -> Path | None:
    """The folder for a function that uses these classes' methods, if each has a module of its own.

    A user's code counts by the `key`, or by a class's `code_key`. Either is None for code that has no key.
    """
    files = [_module_file(defined) for defined in (function, *classes)]
    keys = [key, *(getattr(cls, "code_key", "") for cls in classes)]
    if None in (*files, *keys):
        return None
    return cache_folder(*filter(None, files)).joinpath(*filter(None, keys))


def _module_file(defined: Any) -> Path | None:
    file = getattr(sys.modules.get(defined.__module__), "__file__", None)
    is_importable = defined.__module__ != "__main__" and "<locals>" not in defined.__qualname__
    return Path(file) if file and is_importable else None


@cache
def _lock(folder: Path) -> BaseFileLock:
    return FileLock(folder / "lock")


os.register_at_fork(after_in_child=_lock.cache_clear)


def in_turn(folder: Path, load_or_compile: Callable[[Any], Any], signature: Any) -> Any:
    """Of jobs that start together, one compiles and the others wait."""
    # Locks nest only along imports, which have no cycles, so they cannot deadlock.
    try:
        with _lock(folder):
            return load_or_compile(signature)
    except OSError as error:
        raise write_failure(folder, error) from error


def classes_of(kinds: Iterable[Any]) -> tuple[type, ...]:
    """Those of the named tuples in some of numba's types."""
    classes: list[type] = []
    for kind in kinds:
        if isinstance(kind, numba.types.BaseNamedTuple):
            classes.append(vars(kind)["instance_class"])
        if isinstance(kind, numba.types.BaseTuple):
            classes += classes_of(cast(Iterable[Any], kind))
    return tuple(classes)


def entry_file(folder: Path, function: Callable[..., Any], options: str, kinds: Any, suffix: str) -> Path:
    """Where the function is kept for arguments of these types."""
    classes = [(cls, vars(cls).get("_fields")) for cls in classes_of(kinds)]
    key = f"{function.__module__} {function.__qualname__} {options} {classes} {list(map(str, kinds))}"
    return folder / f"{function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}{suffix}"


def write_entry(pickled: bytes, file: Path) -> None:
    with atomic_write(file, durable=False) as stream:
        stream.write(_seal(pickled, file) + pickled)


def read_entry(file: Path) -> Any:
    """None if the file is missing or damaged, or names something that has since been renamed."""
    try:
        content = file.read_bytes()
        seal, pickled = content[:32], content[32:]
        return pickle.loads(pickled) if seal == _seal(pickled, file) else None
    except (OSError, ImportError, AttributeError):
        return None


def _seal(pickled: bytes, file: Path) -> bytes:
    return hashlib.sha256(f"{file.parent.name}/{file.name}".encode() + pickled).digest()
