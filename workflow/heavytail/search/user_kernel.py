"""Running an algorithm `(problem, rng)` that is marked `@compiled`, in one kernel with the problem."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from heavytail.compiling.decorators import classes_in, compiled_for
from heavytail.compiling.frozen import freeze, with_globals
from heavytail.compiling.numba_internals import borrowed
from heavytail.search.view import RunEnded, View

ALGORITHM: Any = None  # each copy of `_enter` has its own


def _enter(view: View, rng: Any, arguments: tuple[Any, ...]) -> None:
    ALGORITHM(borrowed(view), borrowed(rng), *arguments)


class CompiledAlgorithm:
    """Its parameters are arguments of the kernel, so one kernel serves a whole sweep."""

    def __init__(self, algorithm: Any, parameters: Mapping[str, Any]) -> None:
        given = inspect.signature(algorithm).bind(None, None, **parameters)
        given.apply_defaults()
        self.original, self.names = algorithm, list(given.arguments)[2:]
        self.frozen = freeze(algorithm, _as_tuples([given.arguments[name] for name in self.names]))

    def __call__(self, view: View, rng: Any) -> None:
        frozen = self.frozen
        kernel = compiled_for(
            _copy_for(frozen.function, frozen.key), classes_in(view), True, frozen.cache_key
        )
        with suppress(RunEnded):
            kernel(view, rng, frozen.arguments)


def _as_tuples(value: Any) -> Any:
    """Settings have lists, which numba takes badly."""
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


@cache
def _copy_for(algorithm: Any, key: str) -> Callable[..., None]:
    return with_globals(_enter, key, ALGORITHM=algorithm)
