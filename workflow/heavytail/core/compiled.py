"""Compiling kernels once, into a cache that jobs on different machines can share."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from filelock import BaseFileLock, FileLock
from llvmlite import binding

from heavytail.core.files import write_failure
from heavytail.core.fingerprint import fingerprint
from heavytail.errors import HeavytailError

_config: Any = numba.config  # its attributes are set at run time


@cache
def cache_root() -> Path:
    """`$HEAVYTAIL_CACHE`, else the user's cache folder, else (without a writable home) a hidden one here."""
    chosen = os.environ.get("HEAVYTAIL_CACHE")
    folders = [Path(chosen)] if chosen else [platformdirs.user_cache_path("heavytail"), Path(".heavytail")]
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder.resolve()
    raise HeavytailError(
        f"{folders[0]}: cannot store compiled kernels here. Set HEAVYTAIL_CACHE to a folder."
    )


@cache
def _toolchain() -> str:
    cpu = _config.CPU_NAME or binding.get_host_cpu_name()
    features = _config.CPU_FEATURES or binding.get_host_cpu_features().flatten()
    versions = f"{sys.implementation.cache_tag} {numba.__version__} {binding.get_process_triple()}"
    return f"{cpu}-{hashlib.sha256(f'{versions} {features}'.encode()).hexdigest()[:8]}"


def cache_folder(source: Path) -> Path:
    """One folder for each kind of CPU and each version of a module and its imports.

    numba by itself misses edits to a kernel that is called from another file, and lets two kinds of CPU
    race for one index.
    """
    return cache_root() / _toolchain() / f"{source.stem}-{fingerprint(source)}"


@cache
def _lock(folder: Path) -> BaseFileLock:
    return FileLock(folder / "lock")


os.register_at_fork(after_in_child=_lock.cache_clear)


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """`numba.njit` with the shared cache. Of jobs that start together, one compiles and the others wait.

    Hot kernels pass `_nrt=False`: they allocate nothing, and so need not count references to their arrays.
    """
    if function is None:
        return partial(kernel, **options)
    if _config.DISABLE_JIT:
        return function
    folder = cache_folder(Path(function.__code__.co_filename))
    default, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
    try:
        dispatcher: Any = numba.njit(cache=True, error_model="numpy", **options)(function)
    finally:
        _config.CACHE_DIR = default
    unlocked = dispatcher.compile

    def compile_alone(signature: Any) -> Any:
        # Locks nest only along imports, which have no cycles, so they cannot deadlock.
        with _lock(folder):
            try:
                return unlocked(signature)
            except (EOFError, pickle.UnpicklingError):  # a power cut can leave numba's files cut short
                for file in folder.rglob("*.nb[ic]"):
                    file.unlink()
                return unlocked(signature)
            except OSError as error:
                raise write_failure(folder, error) from error

    dispatcher.compile = compile_alone
    return dispatcher


def read_only(array: np.ndarray) -> np.ndarray:
    """A view of the type that a mapped file has, so that one compiled kernel serves both."""
    view = array.view()
    view.flags.writeable = False
    return view
