"""Compiling kernels once, into a cache that jobs on different machines can share."""

import hashlib
import inspect
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar

import numba.extending
import numpy as np
import platformdirs
from filelock import BaseFileLock, FileLock
from llvmlite import binding

from heavytail.core.files import write_failure
from heavytail.core.fingerprint import fingerprint
from heavytail.errors import HeavytailError

_config: Any = numba.config  # its attributes are set at run time
_extending: Any = numba.extending  # its annotations lack some options
_COMPILED_CLASSES: set[type] = set()

Defined = TypeVar("Defined", bound=Callable[..., Any])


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


def cache_folder(*sources: Path) -> Path:
    """One folder for each kind of CPU and each version of some modules and their imports.

    numba by itself misses edits to a kernel that is called from another file, and lets two kinds of CPU
    race for one index.
    """
    return cache_root() / _toolchain() / "-".join([sources[0].stem, *map(fingerprint, sources)])


@cache
def _lock(folder: Path) -> BaseFileLock:
    return FileLock(folder / "lock")


os.register_at_fork(after_in_child=_lock.cache_clear)


def kernel(function: Callable[..., Any] | None = None, *uses: Path, **options: Any) -> Any:
    """`numba.njit` with the shared cache. Of jobs that start together, one compiles and the others wait.

    Hot kernels pass `_nrt=False`: they allocate nothing, and so need not count references to their arrays.
    """
    if function is None:
        return partial(kernel, **options)
    if _config.DISABLE_JIT:
        return function
    folder = cache_folder(Path(function.__code__.co_filename), *uses)
    default, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
    try:
        dispatcher: Any = numba.njit(cache=True, error_model="numpy", forceinline=False, **options)(function)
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


def helper(function: Defined) -> Defined:
    """A plain function that is also compiled into any kernel that calls it."""
    _extending.register_jitable(forceinline=True)(function)
    return function


def compiled_methods(cls: Defined) -> Defined:
    """Let kernels call the methods of a `NamedTuple`, which stay plain functions in Python.

    Only `reset` may allocate, as counting references is slow. No method may have the name of any field.
    """
    _COMPILED_CLASSES.add(cls)  # type: ignore[arg-type]
    for name, method in vars(cls).items():
        if inspect.isfunction(method) and not name.startswith("_"):
            _register(
                name,
                tuple(inspect.signature(method).parameters),
                "ndarray" in str(method.__annotations__["return"]),
            )
    return cls


@cache
def _register(name: str, parameters: tuple[str, ...], returns_array: bool) -> None:
    def find(self: Any, *arguments: Any) -> Any:
        return getattr(self.instance_class, name, None)

    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    find.__signature__ = inspect.Signature([inspect.Parameter(each, kind) for each in parameters])  # type: ignore[attr-defined]
    inline = (
        "always" if returns_array else "never"
    )  # by numba; LLVM inlines the others, which compiles faster
    options = {"forceinline": name != "reset", "_nrt": returns_array or name == "reset"}
    _extending.overload_method(
        numba.types.BaseNamedTuple, name, strict=False, inline=inline, jit_options=options
    )(find)


def own_or(name: str, default: Callable[..., Any]) -> Callable[..., Any]:
    """A function that calls the method `name` of its first argument, or `default` if that has none."""

    @wraps(default)
    def call(owner: Any, *arguments: Any) -> Any:
        return getattr(type(owner), name, default)(owner, *arguments)

    @wraps(default)
    def find(owner: Any, *arguments: Any) -> Any:
        return getattr(owner.instance_class, name, default)

    _extending.overload(call, strict=False, jit_options={"_nrt": False, "forceinline": True})(find)
    return call


def compiled_for(function: Callable[..., Any], objects: tuple[Any, ...], allocates: bool = False) -> Any:
    """A function of these objects: as a kernel if they all have compiled methods, and else as it is."""
    classes = tuple(map(type, objects))
    return _kernel_for(function, classes, allocates) if _COMPILED_CLASSES.issuperset(classes) else function


@cache
def _kernel_for(function: Callable[..., Any], classes: tuple[type, ...], allocates: bool) -> Any:
    return kernel(function, *(Path(inspect.getfile(cls)) for cls in classes), _nrt=allocates)


def read_only(array: np.ndarray) -> np.ndarray:
    """A view of the type that a mapped file has, so that one compiled kernel serves both."""
    view = array.view()
    view.flags.writeable = False
    return view
