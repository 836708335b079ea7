"""`@compiled`, which only marks a function. `frozen.py` makes the copy that numba compiles."""

from collections.abc import Callable
from functools import partial
from types import FunctionType
from typing import Any, NamedTuple, TypeVar, overload
from weakref import WeakKeyDictionary

from heavytail.errors import HeavytailError

Function = TypeVar("Function", bound=Callable[..., Any])


class Marks(NamedTuple):
    check: bool = True
    jumps: bool = False


MARKED: WeakKeyDictionary[Any, Marks] = WeakKeyDictionary()


@overload
def compiled(function: Function, *, check: bool = True, jumps: bool = False) -> Function: ...
@overload
def compiled(*, check: bool = True, jumps: bool = False) -> Callable[[Function], Function]: ...
def compiled(function: Any = None, *, check: bool = True, jumps: bool = False) -> Any:
    """Mark an algorithm or a function to maximize for compiling, and also any function that it calls.

    The `function` must be written in the Python that numba compiles. heavytail compiles it when a run needs
    it. Called from Python, it stays as it is, so you can test and debug it there.

    Compiled whole numbers have 64 bits, so heavytail compares the compiled function with its Python form, and
    stops if they differ. `@compiled(check=False)` declares that they may.

    `jumps=True` declares that an algorithm often goes between distant sets, as one with a population does.
    The cuts then keep no tables, which makes the same runs faster.

    >>> import numpy as np
    >>> from heavytail import Problem, compiled
    >>> @compiled
    ... def weighted_ones(bits, weights):
    ...     return (weights * bits).sum()
    >>> weights = np.array([1, 2, 4])
    >>> linear = Problem(weighted_ones, 3, data=(weights,))
    >>> print(weighted_ones(np.array([True, False, True]), weights))
    5
    """
    if function is None:
        return partial(compiled, check=check, jumps=jumps)
    if not isinstance(function, FunctionType):
        raise HeavytailError(
            f"@compiled goes on a plain function, and on no other decorator: got {function!r}"
        )
    MARKED[function] = Marks(bool(check), bool(jumps))
    return function


def compiled_part(function: Any) -> Any:
    """The function that was marked `@compiled`, also if `user_code.load` has wrapped it; else None."""
    inner = getattr(function, "loaded", function)
    return inner if isinstance(inner, FunctionType) and inner in MARKED else None


def is_frozen(namespace: dict[str, Any]) -> bool:
    """Whether these are the globals of a copy that `frozen.py` has made."""
    return "__frozen__" in namespace
