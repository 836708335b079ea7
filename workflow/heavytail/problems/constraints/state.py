"""A state for constraints around the state of any problem.

The algorithms see the free elements only. The inner state stays at the *anchor*, a whole set within the
limits, and is asked only about offspring that are within them too. So any other offspring costs O(flips).
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.sums import Load
from heavytail.problems.interface import size_after
from heavytail.search.contract import around_run, cost, raised_by

BELOW_LEAST = (
    "a feasible set has a value below the penalties. Give the Problem a least_value that no feasible set "
    "falls below, or lower the one that it has."
)
LARGEST_EXCESS = 2.0**40  # in steps of a cost that is not linear


class Limits(NamedTuple):
    """Sizes count the free elements alone. A linear cost is limited exactly, as a whole number."""

    k: int
    at_least: int
    capacity: int = 0
    unit: int = 1  # the cost beyond the capacity that counts as much as an element beyond k
    bound: float = math.inf  # the capacity for any other cost, rounded as that is
    step: float = 1.0  # and its unit

    def excess(self, size: int, spent: int) -> int:
        """0 for a set within the limits, if its cost is not `beyond` either."""
        excess = max(size - self.k, self.at_least - size, 0)
        if spent > self.capacity:
            excess += (spent - self.capacity + self.unit - 1) // self.unit
        return excess

    def beyond(self, cost: float) -> int:
        return math.ceil(min((cost - self.bound) / self.step, LARGEST_EXCESS)) if cost > self.bound else 0


class Pending(NamedTuple):
    """The elements in which a set differs from the anchor."""

    listed: np.ndarray
    length: np.ndarray  # [1]
    places: np.ndarray  # each element's place in `listed`, counted from 1; 0 if it has none

    def toggle(self, element: int) -> None:
        place = np.int64(self.places[element])
        if place:
            self.length[0] -= 1
            last = self.listed[self.length[0]]
            self.listed[place - 1] = last
            self.places[last] = place
            self.places[element] = 0
        else:
            self.listed[self.length[0]] = element
            self.length[0] += 1
            self.places[element] = self.length[0]


class Limited(NamedTuple):
    """Invariant: the current set is `anchor` with `pending` flipped. A number that changes is an array."""

    inner: Any
    limits: Limits
    load: Load
    free: np.ndarray  # each free element's number in the whole set, ascending
    base: np.ndarray  # the first anchor. It has the required elements, and others up to `at_least`
    top: Any  # the penalty is `top` − `step` · excess
    step: Any
    least: float  # no set within the limits has less
    required_size: int
    asks_inner: bool  # whether the limits need the inner state's cost
    anchor: np.ndarray
    anchor_value: np.ndarray
    anchor_size: np.ndarray
    is_untouched: np.ndarray  # whether `inner` was reset to the base, and not used since
    pending: Pending
    size: np.ndarray  # of the current set's free elements
    excess: np.ndarray  # of the current set
    scratch: np.ndarray

    def reset(self, bits: np.ndarray) -> Any:
        self.size[0] = self.pending.length[0] = 0
        for element in range(len(self.anchor)):
            self.anchor[element], self.pending.places[element] = self.base[element], 0
        for element in range(len(bits)):
            self.size[0] += bits[element]
            if bits[element] != self.base[self.free[element]]:
                self.pending.toggle(self.free[element])
        self.load.reset(bits)
        self.anchor_size[0] = self.required_size + self.limits.at_least
        if self.asks_inner and not self.is_untouched[0]:
            self.anchor_value[0], self.is_untouched[0] = self.inner.reset(self.anchor), True
        self.excess[0] = excess = _excess_after(self, bits, self.free[:0])
        if not excess:
            _move_anchor(self)
        if not (excess and self.is_untouched[0]):
            self.anchor_value[0] = self.inner.reset(self.anchor)
        self.is_untouched[0] = excess > 0
        if not excess and self.anchor_value[0] < self.least:
            raise HeavytailError(BELOW_LEAST)
        return self.top - self.step * excess if excess else self.anchor_value[0]

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        excess = _excess_after(self, bits, flips)
        if excess:
            return self.top - self.step * excess
        self.is_untouched[0] = False
        if not self.excess[0]:
            _catch_up(self, value)
        inner_floor = float(floor) if floor >= self.least else -np.inf
        _toggle(self, flips)
        differences = self.pending.listed[: self.pending.length[0]]
        fitness = self.inner.price(self.anchor, differences, self.anchor_value[0], inner_floor)
        _toggle(self, flips)
        if inner_floor <= fitness < self.least:
            raise HeavytailError(BELOW_LEAST)
        return fitness

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.excess[0] = _excess_after(self, bits, flips)
        self.size[0] = size_after(bits, flips, self.size[0])
        self.load.flip(bits, flips)
        _toggle(self, flips)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        if len(self.load.costs):
            return self.load.after(bits, flips)
        return float(self.required_size + size_after(bits, flips, size))

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        if not self.excess[0]:
            differences = self.pending.listed[: self.pending.length[0]]
            self.is_untouched[0] = False
            _catch_up(self, self.inner.price(self.anchor, differences, self.anchor_value[0], -np.inf))
        count = 0
        for other in self.scratch[: raised_by(self.inner, int(self.free[element]), self.scratch)]:
            place = np.searchsorted(self.free, other)
            if place < len(self.free) and self.free[place] == other:
                raised[count] = place
                count += 1
        return count

    def around_run(self, run: Callable[[], Any]) -> Any:
        return around_run(self.inner, run)


class LimitedWithOwnCost(Limited):
    """For a problem that has a cost of its own, where the constraints bring none."""

    __slots__ = ()

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        _toggle(self, flips)
        differences = self.pending.listed[: self.pending.length[0]]
        offspring_cost = cost(self.inner, self.anchor, differences, self.anchor_size[0])
        _toggle(self, flips)
        return offspring_cost


@helper
def _excess_after(state: Limited, bits: np.ndarray, flips: np.ndarray) -> int:
    limits, size = state.limits, state.size[0]
    excess = limits.excess(size_after(bits, flips, size), state.load.spent_after(bits, flips))
    return excess + limits.beyond(state.cost(bits, flips, size)) if limits.bound < math.inf else excess


@helper
def _toggle(state: Limited, flips: np.ndarray) -> None:
    for element in flips:
        state.pending.toggle(state.free[element])


@helper
def _catch_up(state: Limited, value: Any) -> None:
    """Make the current set the anchor. It is within the limits, and has this value."""
    if state.pending.length[0]:
        state.inner.flip(state.anchor, state.pending.listed[: state.pending.length[0]])
        _move_anchor(state)
    state.anchor_value[0] = value


@helper
def _move_anchor(state: Limited) -> None:
    for element in state.pending.listed[: state.pending.length[0]]:
        state.anchor[element] ^= 1
        state.pending.places[element] = 0
    state.pending.length[0], state.anchor_size[0] = 0, state.required_size + state.size[0]
