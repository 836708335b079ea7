"""A state from a user's file. Its methods are compiled with their indices checked, and get copies to read."""

import warnings
from collections import deque
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import CompileError, helper, made_in_python, methods, read_only
from heavytail.compiling.frozen import frozen_class
from heavytail.compiling.python_form import Allowance, CutShort
from heavytail.errors import HeavytailError
from heavytail.problems.costed import checked_cost
from heavytail.problems.interface import Instance
from heavytail.runtime.user_code import describe
from heavytail.search.contract_checks import fitness_type, new_state, where

NOTHING, RESET, PRICE, FLIP, COST = range(5)
METHODS = ("", "reset", "price", "flip", "cost")
LINES = 30_000_000  # of the user's code, which may run in Python to find the line of an error


@made_in_python
class UsersState(NamedTuple):
    """Nothing that the inner state writes can reach an array whose indices are unchecked."""

    inner: Any
    bits: np.ndarray
    flips: np.ndarray
    shown_flips: np.ndarray  # the same memory, which cannot be written to
    call: np.ndarray  # the method that is under way, and the number of its flips

    def reset(self, bits: np.ndarray) -> Any:
        for element in range(len(bits)):
            self.bits[element] = bits[element]
        self.call[0] = RESET
        return _returned(self, self.inner.reset(self.bits))

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        count = _enter(self, PRICE, flips)
        return _returned(self, self.inner.price(self.bits, self.shown_flips[:count], value, float(floor)))

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.inner.flip(self.bits, self.shown_flips[: _enter(self, FLIP, flips)])
        self.call[0] = NOTHING
        for element in flips:
            self.bits[element] = 1 - bits[element]


@made_in_python
class UsersStateWithCost(UsersState):
    __slots__ = ()

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        count = _enter(self, COST, flips)
        cost = self.inner.cost(self.bits, self.shown_flips[:count], size)
        if cost < 0:
            raise HeavytailError(
                "it returned less than 0. If a sum of floats has drifted, keep whole numbers"
            )
        return _returned(self, checked_cost(cost))


@helper
def _enter(state: UsersState, method: int, flips: np.ndarray) -> int:
    for index in range(len(flips)):
        state.flips[np.uint64(index)] = flips[np.uint64(index)]
    state.call[0], state.call[1] = method, len(flips)
    return len(flips)


@helper
def _returned(state: UsersState, value: Any) -> Any:
    if value != value:
        raise HeavytailError("it returned NaN")
    state.call[0] = NOTHING
    return value


class StateMaker:
    """Makes a new state at each call, from the function that the user gave."""

    def __init__(self, make: Callable[[], Any], n: int) -> None:
        self._make, self._n = make, n
        self._class_for: Any = cache(frozen_class)
        self._latest: deque[UsersState] = deque(maxlen=16)
        first = self._users()
        cls: Any = type(first)
        self.cls = cls
        self.has_cost = "cost" in methods(cls)
        try:
            self.dtype = fitness_type(self._frozen(first), n)
        except HeavytailError:
            raise
        except Exception as error:
            raise HeavytailError(
                self._found_in_python(error, PRICE, np.zeros(n, np.uint8), np.zeros(0))
            ) from error

    def __call__(self) -> UsersState:
        flips, cls = np.zeros(self._n, np.uint32), UsersStateWithCost if self.has_cost else UsersState
        inner, bits = self._frozen(self._users()), np.zeros(self._n, np.uint8)
        self._latest.append(state := cls(inner, bits, flips, read_only(flips), np.zeros(2, np.int64)))
        return state

    def place_of(self, name: str) -> str:
        return f"{where(getattr(self.cls, name))}: {self.cls.__name__}.{name}"

    def explain(self, error: Exception) -> str:
        """With the user's line, if the error came from one of these states; else nothing."""
        for state in (
            state for state in self._latest if state.call[0] and not isinstance(error, CompileError)
        ):
            (method, count), state.call[0] = state.call.tolist(), NOTHING
            cause = error.__cause__ if isinstance(error, HeavytailError) and error.__cause__ else error
            return self._found_in_python(cause, method, state.bits, state.flips[:count])
        return ""

    def _users(self) -> Any:
        return new_state(Instance(self._n, len), self._make)

    def _frozen(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        items = map(self._frozen, value)
        return self._class_for(type(value))._make(items) if hasattr(value, "_fields") else tuple(items)

    def _found_in_python(self, error: BaseException, method: int, bits: np.ndarray, flips: np.ndarray) -> str:
        """Compiled code cannot say where it failed, so make the call again in Python, on fresh tables."""
        state, bits, flips = self._frozen(self._users()), bits.astype(np.int64), flips.astype(np.int64)
        try:
            with warnings.catch_warnings(action="ignore"), Allowance(LINES).counting():
                value = state.reset(bits)
                if method != RESET:
                    more = {PRICE: [value, -np.inf], FLIP: [], COST: [bits.sum()]}[method]
                    getattr(state, METHODS[method])(bits, flips, *more)
        except CutShort:
            pass
        except Exception as again:
            if type(again) is type(error):
                return describe(again, self.cls.reset.__code__.co_filename)
        return f"{self.place_of(METHODS[method])} failed: {error}"
