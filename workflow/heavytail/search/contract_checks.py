"""Checking a problem's state against the contract. Each mistake is one sentence, with its file and line."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from difflib import get_close_matches
from numbers import Integral, Number, Real
from typing import Any

import numpy as np

from heavytail.compiling.decorators import classes_in, compiled_for, methods
from heavytail.errors import HeavytailError
from heavytail.search.contract import OPTIONAL_METHODS, REQUIRED_METHODS, Instance, State

_PARAMETERS = {
    part.__name__: list(inspect.signature(part).parameters) for part in (*REQUIRED_METHODS, *OPTIONAL_METHODS)
}


def new_state(instance: Instance, make: Callable[[], State]) -> State:
    """A state that has all that can be checked without compiling it."""
    if not callable(make):
        cls = type(make)
        raise HeavytailError(f"{where(cls)}: Instance takes a function that makes a new {cls.__name__}.")
    state = make()
    cls = type(state)
    if not hasattr(state, "_fields"):
        raise HeavytailError(f"{where(make)}: a state must be a NamedTuple, and not a {cls.__name__}.")
    if mistakes := [*_wrong_methods(cls, instance), *_wrong_fields(state)]:
        raise HeavytailError(mistakes[0])
    if instance.dtype is not None and np.dtype(instance.dtype).kind not in "if":
        raise HeavytailError(f"{where(cls)}: with a state, the dtype must be np.int64 or np.float64.")
    return state


def fitness_type(state: Any, n: int) -> type:
    """What the compiled `reset` and `price` return, which is one type whatever the set."""

    def returned(method: Callable[..., Any], *arguments: Any, allocates: bool) -> Any:
        value = compiled_for(method, classes_in(state), allocates)(state, np.zeros(n, np.uint8), *arguments)
        if not isinstance(value, Real):
            raise HeavytailError(
                f"{where(method)}: {method.__qualname__} must return a number, not {value!r}."
            )
        return value

    value = returned(type(state).reset, allocates=True)
    priced = returned(type(state).price, np.zeros(0, np.uint32), value, value, allocates=False)
    return np.int64 if isinstance(value + priced, Integral) else np.float64


def where(defined: Any) -> str:
    """The file and line of a function or a class; failing that, those of the class's first method."""
    with suppress(OSError, TypeError):
        return f"{inspect.getfile(defined)}, line {inspect.getsourcelines(defined)[1]}"
    functions = methods(defined).values() if isinstance(defined, type) else [defined]
    places = [
        (code.co_filename, code.co_firstlineno)
        for function in functions
        if (code := getattr(function, "__code__", None))
    ]
    return "{}, line {}".format(*min(places)) if places else repr(defined)


def _wrong_methods(cls: type, instance: Instance) -> Iterator[str]:
    absent = [name for name in _PARAMETERS if name not in methods(cls)]
    for name, method in methods(cls).items():
        if name in _PARAMETERS:
            if not _takes(method, _PARAMETERS[name]):
                yield f"{where(method)}: {method.__qualname__} must take ({', '.join(_PARAMETERS[name])})."
        elif name[0] != "_" and (meant := get_close_matches(name, absent, n=1, cutoff=0.75)):
            yield (
                f"{where(method)}: no solver calls {method.__qualname__}; name it {meant[0]}, or _{name} "
                "if it is a method of your own."
            )
    required = [part.__name__ for part in REQUIRED_METHODS] + (["cost"] if instance.cost else [])
    for name in required:
        if name in absent:
            yield f"{where(cls)}: {cls.__name__} lacks the method {name}({', '.join(_PARAMETERS[name])})."


def _takes(method: Callable[..., Any], expected: list[str]) -> bool:
    """A parameter may have another name, but not that of another parameter."""
    given = list(inspect.signature(method).parameters)
    return len(given) == len(expected) and all(
        name == wanted or name not in expected for name, wanted in zip(given, expected, strict=True)
    )


def _wrong_fields(state: Any) -> Iterator[str]:
    for name, value in state._asdict().items():
        if hasattr(value, "_fields"):
            yield from _wrong_fields(value)
        elif not _is_compilable(value):
            yield (
                f"{where(type(state))}: {type(state).__name__}.{name} must be a number, an array of numbers "
                f"or a tuple of those, and not this {type(value).__name__}."
            )


def _is_compilable(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_compilable, value))
    return isinstance(value, Number | np.generic | np.ndarray) and np.asarray(value).dtype != object
