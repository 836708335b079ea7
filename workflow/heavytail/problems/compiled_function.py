"""The state of a researcher's function that is marked `@compiled`. It evaluates each set from scratch."""

from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import compiled_for, helper, read_only
from heavytail.compiling.frozen import Frozen, with_globals
from heavytail.errors import HeavytailError
from heavytail.problems.interface import Instance

FUNCTION: Any = None  # each copy of `_value` has its own


class Called(NamedTuple):
    inside: np.ndarray  # the current set, as booleans
    shown: np.ndarray  # the same memory, which the function cannot write to
    data: tuple[Any, ...]
    value: np.ndarray  # [1]: whatever the function returns is converted to this type

    def reset(self, bits: np.ndarray) -> Any:
        for element in range(len(bits)):
            self.inside[element] = bits[element]
        return _number(self)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        for element in range(len(bits)):
            self.inside[element] = bits[element]
        for element in flips:
            self.inside[element] = not bits[element]
        return _number(self)

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        pass


@helper
def _number(state: Any) -> Any:
    value = state._value()
    if value != value:
        raise HeavytailError("the function returned NaN; it must return one number for every set")
    state.value[0] = value
    return state.value[0]


def _value(self: Called) -> Any:
    return FUNCTION(self.shown, *self.data)


@cache
def _state_class(function: Any, key: str, cache_key: str | None) -> Any:
    """numba tells states apart by their classes, and finds those of its cache by their names."""
    value = with_globals(_value, key, FUNCTION=function)
    attributes = {"_value": value, "__module__": __name__, "__slots__": (), "code_key": cache_key}
    return globals().setdefault(f"Called_{key}", type(f"Called_{key}", (Called,), attributes))


def _any_value(value: Any, state: Called) -> Any:
    """It shows the function's type. The function may fail for sets that constraints keep from it."""
    for size in 0, 1, len(state.inside) // 2:
        state.inside[:size] = True
        with suppress(ArithmeticError, LookupError, ValueError):
            return value(state)
    state.inside[:] = True
    return value(state)


def compiled_instance(frozen: Frozen, n: int) -> Instance:
    function, cls = frozen.function, _state_class(frozen.function, frozen.key, frozen.cache_key)

    def state(dtype: type) -> Any:
        return cls(inside := np.zeros(n, bool), read_only(inside), frozen.arguments, np.zeros(1, dtype))

    first = _any_value(compiled_for(cls._value, (cls,), True), state(np.float64))
    if not isinstance(first, int | float):
        raise HeavytailError(
            f"the function {function.__name__} returned {first!r}; it must return one number"
        )
    dtype = np.float64 if isinstance(first, float) else np.int64
    scorer, reset = state(dtype), compiled_for(cls.reset, (cls,), True)
    return Instance(
        n,
        lambda inside: reset(scorer, inside.astype(np.uint8)),
        lambda: state(dtype),
        dtype,
        tableless_state=lambda: state(dtype),
    )
