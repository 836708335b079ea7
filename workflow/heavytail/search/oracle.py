"""Running an algorithm `(problem, rng)` in Python. The problem's side of each call stays compiled."""

import reprlib
import sys
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np

from heavytail.compiling.decorators import classes_in, compiled_for
from heavytail.core.booleans import as_booleans
from heavytail.errors import HeavytailError
from heavytail.runtime import user_code
from heavytail.search.from_scratch import FromScratch
from heavytail.search.unwinding import Stop, Unwinding
from heavytail.search.view import Misuse, View
from heavytail.search.walker import Walker

CAUGHT_STOPS = 10  # after which the user's handlers and `finally` blocks no longer get to run


class Oracle:
    """A `View` for Python, and `problem(bits)`, which evaluates n booleans and leaves the current set alone.

    An error ends the run and is kept for `serve`, so that the user's function cannot hide it.
    """

    def __init__(self, view: View, visitor: Walker, unwinding: Unwinding) -> None:
        self.n, self.capacity, self.bits = view.n, view.capacity, view.bits
        self.cost_unit = view.cost_unit
        self.remains, self.spent, self.fitness = view.remains, view.spent, view.fitness
        self.feasible, self.first_set, self.mutation = view.feasible, view.first_set, view.mutation
        self._view, self._visitor, self._has_visited = view, visitor, False
        self._flips, self._classes = np.empty(self.n, np.uint32), classes_in(view)
        self._unwinding, self._stops = unwinding, 0
        self.algorithm_error: BaseException | None = None
        self.problem_error: BaseException | None = None

    @property
    def budget(self) -> int:
        return self._view.budget

    def __call__(self, bits: Any) -> Any:
        self._stop_unless(self.remains())
        by_flips = self._has_visited and not isinstance(self._visitor.state, FromScratch)
        chosen, self._has_visited = self._booleans(bits, "problem(bits)").astype(np.uint8), True
        return self._call(_visit, self._visitor, self._visitor, chosen, self._flips, by_flips)

    def positions(self, k: Any) -> np.ndarray:
        if not isinstance(k, Integral):
            self._refuse(f"problem.positions(k) takes a whole number, not {reprlib.repr(k)}")
        return self._view.positions(int(k))

    def start(self, bits: Any) -> Any:
        self._stop_unless(self.remains())
        return self._call_view(View.start, self._booleans(bits, "problem.start(bits)").astype(bool))

    def evaluate(self, flips: Any) -> Any:
        self._stop_unless(self.remains())
        return self._call_view(View.evaluate, self._positions(flips))

    def move(self, flips: Any, value: Any) -> None:
        self._stop_unless(True)
        if not isinstance(value, Real):
            self._refuse(f"problem.move(flips, value) takes a number as its value, not {reprlib.repr(value)}")
        self._call_view(View.move, self._positions(flips), value)

    def cost_after(self, flips: Any) -> float:
        self._stop_unless(True)
        return self._call_view(View.cost_after, self._positions(flips))

    def _stop_unless(self, goes_on: bool) -> None:
        if self.algorithm_error or self.problem_error or not goes_on:
            self._stops += 1
            if self._stops > CAUGHT_STOPS:
                self._unwinding.begin(sys._getframe(2))
            raise Stop

    def _refuse(self, message: str) -> NoReturn:
        self.algorithm_error = Misuse(message)
        raise self.algorithm_error

    def _booleans(self, bits: Any, taker: str) -> np.ndarray:
        try:
            return as_booleans(bits, self.n, taker)
        except HeavytailError as error:
            self.algorithm_error = error
            raise

    def _positions(self, flips: Any) -> np.ndarray:
        array = np.asarray(flips)
        if array.ndim != 1 or (len(array) and array.dtype.kind not in "iu"):
            self._refuse(f"flips are a list or array of positions, not {reprlib.repr(flips)}")
        return array.astype(np.int64)

    def _call_view(self, method: Callable[..., Any], *arguments: Any) -> Any:
        return self._call(method, self._view.walker_, self._view, *arguments)

    def _call(self, function: Callable[..., Any], walker: Walker, *arguments: Any) -> Any:
        if not isinstance(walker.state, FromScratch):
            function = compiled_for(function, self._classes)
        try:
            return function(*arguments)
        except Misuse as error:
            self.algorithm_error = error
            raise
        except BaseException as error:
            self.problem_error = error
            raise Stop from None


def _visit(walker: Walker, bits: np.ndarray, flips: np.ndarray, by_flips: bool) -> Any:
    if not by_flips:
        return walker.start(bits)
    count = 0
    for element in range(len(bits)):
        if bits[element] != walker.bits[element]:
            flips[count] = element
            count += 1
    walker.offer(flips[:count], -np.inf)
    return walker.fitness()


def serve(
    algorithm: Callable[..., object], view: View, visitor: Walker, rng: Any, parameters: Mapping[str, Any]
) -> None:
    """Let the user's function evaluate until it returns, or the run ends."""
    oracle = Oracle(view, visitor, unwinding := Unwinding())
    error = unwinding.call(lambda: algorithm(oracle, rng, **parameters))
    if oracle.problem_error:
        raise oracle.problem_error
    if cause := oracle.algorithm_error or error:
        raise failure(algorithm, cause) from cause


def failure(algorithm: Callable[..., object], cause: BaseException) -> HeavytailError:
    name = getattr(algorithm, "__name__", type(algorithm).__name__)
    if isinstance(cause, MemoryError):
        cause = HeavytailError(f"it needs more memory than this machine has ({cause})").with_traceback(
            cause.__traceback__
        )
    return HeavytailError(f"algorithm {name}: {user_code.describe(cause, user_code.file_of(algorithm))}")
