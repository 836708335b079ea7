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
from heavytail.search.from_scratch import is_compiled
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
        self._is_compiled = [is_compiled(walker.state) for walker in (view.walker_, visitor)]
        self._unwinding, self._stops = unwinding, 0
        self.algorithm_error: BaseException | None = None
        self.problem_error: BaseException | None = None

    @property
    def budget(self) -> int:
        return self._view.budget

    def __call__(self, bits: Any) -> Any:
        self._stop_unless(self.remains())
        by_flips = self._has_visited and self._is_compiled[self._visitor.number]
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
        self._call_view(View.move, self._positions(flips), self._number(value, "problem.move(flips, value)"))

    def cost_after(self, flips: Any) -> float:
        self._stop_unless(True)
        return self._call_view(View.cost_after, self._positions(flips))

    def record(self, name: Any, number: Any) -> None:
        if not isinstance(name, str) or not isinstance(number, Real | np.bool_):
            self._refuse(f"problem.record takes a name and a number, not {reprlib.repr((name, number))}")
        try:
            self._view.record(name, number)
        except HeavytailError as error:
            self._refuse(str(error))

    def population_size(self) -> int:
        return int(self._free(View.population_size))

    def keep(self) -> int:
        return int(self._free(View.keep))

    def members(self) -> np.ndarray:
        return self._free(View.members)

    def members_between(self, least: Any, most: Any) -> np.ndarray:
        ends = (float(self._number(end, "problem.members_between")) for end in (least, most))
        return self._free(View.members_between, *ends)

    def go_to(self, member: Any) -> None:
        self._free(View.go_to, self._member(member))

    def drop(self, member: Any) -> None:
        self._free(View.drop, self._member(member))

    def fitness_of(self, member: Any) -> Any:
        return self._free(View.fitness_of, self._member(member))

    def cost_of(self, member: Any) -> float:
        return float(self._free(View.cost_of, self._member(member)))

    def bits_of(self, member: Any) -> np.ndarray:
        return self._free(View.bits_of, self._member(member))

    def differences(self, member: Any) -> np.ndarray:
        return self._free(View.differences, self._member(member))

    def is_dominated(self, value: Any, cost: Any) -> bool:
        value, cost = (self._number(number, "problem.is_dominated") for number in (value, cost))
        return bool(self._free(View.is_dominated, value, float(cost)))

    def drop_dominated(self) -> None:
        self._free(View.drop_dominated)

    def _free(self, method: Callable[..., Any], *arguments: Any) -> Any:
        """A method that evaluates nothing. Most take less time in Python than it takes to enter a kernel."""
        self._stop_unless(True)
        if method in (View.keep, View.go_to):
            return self._call_view(method, *arguments)
        return self._guarded(method, self._view, *arguments)

    def _member(self, member: Any) -> int:
        if not isinstance(member, Integral) or abs(int(member)) >= 2**63:
            self._refuse(f"a member is a number that problem.keep() gave, not {reprlib.repr(member)}")
        return int(member)

    def _number(self, value: Any, taker: str) -> Any:
        if not isinstance(value, Real):
            self._refuse(f"{taker} takes a number as its value, not {reprlib.repr(value)}")
        return value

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
        if self._is_compiled[walker.number]:
            function = compiled_for(function, self._classes)
        return self._guarded(function, *arguments)

    def _guarded(self, function: Callable[..., Any], *arguments: Any) -> Any:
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
