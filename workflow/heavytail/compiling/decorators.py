"""Compiling functions with numba. A kernel can call other kernels, helpers, and a named tuple's methods."""

import inspect
from collections.abc import Callable
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from heavytail.compiling.cache import cache_folder, folder_of
from heavytail.compiling.marking import compiled, is_frozen
from heavytail.compiling.numba_internals import (
    MADE_IN_PYTHON,
    USERS_OPTIONS,
    jit,
    mistake_in,
    overload,
    overload_method,
    overload_property,
    resolve_attributes,
)
from heavytail.errors import HeavytailError

Function = Callable[..., Any]
Defined = TypeVar("Defined", bound=Function)
Class = TypeVar("Class", bound=type)

ALLOCATING_METHOD = "reset"  # no other may, as counting references to arrays is slow
_RETURN_ARRAYS: set[Function] = set()
_TAKE_LITERALS: set[Function] = set()
_HANDED_TO_KERNELS: set[type] = set()


class CompileError(HeavytailError):
    """Code that numba cannot compile. Its own message is the `__cause__`."""


def kernel(function: Function | None = None, *, allocates: bool = True, **options: Any) -> Any:
    """`numba.njit` with the shared cache. A kernel that makes no array is faster with `allocates=False`."""
    if function is None:
        return partial(kernel, allocates=allocates, **options)
    return jit(function, cache_folder(Path(inspect.getfile(function))), allocates, **options)


def inlined(function: Function) -> Any:
    """A small `kernel` that makes no array, and becomes a piece of each kernel that calls it."""
    return kernel(function, allocates=False, inlined=True)


def helper(function: Defined) -> Defined:
    """Mark a plain `function`, so that it is also compiled into any state or kernel that calls it.

    >>> from heavytail.problems.interface import helper
    >>> @helper
    ... def two_peaks(ones, n):
    ...     return max(ones, n - ones)
    >>> two_peaks(3, 10)
    7
    """
    if not function.__module__.startswith("heavytail."):  # a user's is copied, like any that is `@compiled`
        compiled(function)
    return compiled_as(function)(function)


def allocation_free(function: Defined) -> Defined:
    """A `helper` that makes no array, and so keeps a loop fast inside a kernel that does."""
    overload(function, lambda *types, **named_types: function, allocates=False)
    return function


def compiled_as(replacement: Function) -> Callable[[Defined], Defined]:
    """For a plain function in whose place kernels call another."""

    def register(function: Defined) -> Defined:
        overload(function, lambda *types, **named_types: replacement)
        return function

    return register


def of_literal(function: Defined) -> Defined:
    """A function of one text. In a kernel, the text must be a constant, and the result becomes one too."""

    def choose(name: Any) -> Any:
        if not isinstance(text := getattr(name, "literal_value", None), str):
            return None
        result = function(text)
        return lambda name: result

    overload(function, choose, prefer_literal=True)
    return function


def takes_literals(method: Defined) -> Defined:
    """A method that hands an argument on to a function `of_literal`."""
    _TAKE_LITERALS.add(method)
    return method


def returns_array(method: Defined) -> Defined:
    """Let a method return one of its tuple's arrays, or a part of one, to a kernel."""
    _RETURN_ARRAYS.add(method)
    return method


def made_in_python(cls: Class) -> Class:
    """A named tuple that kernels use, but never make or return. They count no references to its arrays."""
    MADE_IN_PYTHON.add(cls)
    return cls


def optional_method(default: Defined) -> Defined:
    """A function that calls its first argument's method of the same name, and runs as written without one."""

    def choose(cls: type) -> Function:
        return methods(cls).get(default.__name__, default)

    call: Any = wraps(default)(lambda owner, *arguments: choose(type(owner))(owner, *arguments))
    overload(call, wraps(default)(lambda owner, *types: choose(owner.instance_class)), allocates=False)
    return call


@cache
def methods(cls: type) -> dict[str, Function]:
    """Those that a class was given, and not those that every named tuple has."""
    members = inspect.getmembers(cls, inspect.isfunction)
    return {
        name: method for name, method in members if name[:2] != "__" and method.__module__ != "collections"
    }


def _overloaded_as(kind: Any, name: str) -> str | None:
    """Only our own named tuples, and those of a state, get their methods and properties in kernels."""
    cls = kind.instance_class
    if not (cls.__module__.startswith("heavytail.") or cls in _HANDED_TO_KERNELS):
        return None
    if isinstance(attribute := getattr(cls, name, None), property):
        return _overloaded_property(kind, name, attribute.fget)
    return _overloaded_method(cls, name)


@cache
def _overloaded_property(kind: Any, name: str, read: Function) -> str:
    overload_property(kind, name, alias := f"{name}#{id(kind)}", read, is_frozen(read.__globals__))
    return alias


@cache
def _overloaded_method(cls: type, name: str) -> str | None:
    """numba shares a method's name among all named tuples and their fields, so each gets one of its own."""
    if (method := methods(cls).get(name)) is None:
        return None
    alias = f"{name}#{id(cls)}"
    choose = wraps(method)(lambda owner, *types: method)
    traits = method in _RETURN_ARRAYS, method in _TAKE_LITERALS, is_frozen(method.__globals__)
    overload_method(alias, choose, name == ALLOCATING_METHOD, *traits)
    return alias


resolve_attributes(_overloaded_as)


def classes_in(value: Any) -> tuple[type, ...]:
    """Those of a named tuple, and of the named tuples inside it."""
    if not isinstance(value, tuple):
        return ()
    own = [type(value)] if hasattr(value, "_fields") else []
    return (*own, *(cls for field in value for cls in classes_in(field)))


@cache
def compiled_for(
    function: Function, classes: tuple[type, ...], allocates: bool = False, key: str | None = ""
) -> Function:
    """The function as a kernel that uses these classes' methods, and that may raise `CompileError`.

    It is cached on disk unless some of its code has no module of its own, as in a notebook. `folder_of`
    explains the `key`.
    """
    _HANDED_TO_KERNELS.update(classes)
    options = USERS_OPTIONS if is_frozen(function.__globals__) else {}
    dispatcher = jit(function, folder_of(function, classes, key), allocates, **options)

    def call(*arguments: Any, **named: Any) -> Any:
        try:
            return dispatcher(*arguments, **named)
        except Exception as error:
            if mistake := mistake_in(error):
                raise CompileError(mistake) from error
            raise

    return call


def read_only(array: np.ndarray) -> np.ndarray:
    """A view of the type that a mapped file has, so that one compiled kernel serves both."""
    view = array.view()
    view.flags.writeable = False
    return view
