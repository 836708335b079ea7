"""An instance with another function as its cost, and the test functions with two objectives."""

import logging
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.costs import amount
from heavytail.problems.constraints.scaling import cost_step, rounded_cost, scaled
from heavytail.problems.interface import Instance
from heavytail.search.contract import raised_by

NO_COST = "the cost of a set must be a finite number, 0 or more"
SAMPLED = 16  # elements

log = logging.getLogger(__name__)


class Costed(NamedTuple):
    """Two states side by side. The value of the second is the cost."""

    inner: Any
    meter: Any
    current: np.ndarray  # [1]: the cost

    def reset(self, bits: np.ndarray) -> Any:
        self.current[0] = self.meter.reset(bits)
        return self.inner.reset(bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        return self.inner.price(bits, flips, value, floor)

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.current[0] = self.meter.price(bits, flips, self.current[0], -np.inf)
        self.meter.flip(bits, flips)
        self.inner.flip(bits, flips)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        return checked_cost(self.meter.price(bits, flips, self.current[0], -np.inf))

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return raised_by(self.inner, element, raised)


@helper
def checked_cost(cost: Any) -> float:
    """Every number that a user's code gives as a cost passes through here."""
    if not 0 <= cost < math.inf:
        raise HeavytailError(NO_COST)
    return float(rounded_cost(float(cost)))


def with_cost(instance: Instance, meter: Instance, is_in_state: bool = False) -> Instance:
    """It stays compiled if both are, or if its own state has that cost."""

    def both(make: Any, make_meter: Any) -> Any:
        return make and make_meter and (lambda: Costed(make(), make_meter(), np.zeros(1, meter.dtype)))

    instance = instance._replace(cost=lambda inside: checked_cost(meter.function(inside)), linear_cost=False)
    if is_in_state:
        return instance
    return (instance if meter.state else instance.in_python())._replace(
        state=both(instance.state, meter.state),
        tableless_state=both(instance.tableless_state, meter.tableless_state),
    )


def unit_of(meter: Instance) -> float:
    """A small step of a cost function: as for linear costs, from what some elements add alone."""
    elements = np.random.default_rng(0).permutation(meter.n)[:SAMPLED]
    sets = [np.arange(meter.n) == element for element in (-1, *elements)] + [np.ones(meter.n, bool)]
    empty, *singles, full = costs = [float(meter.function(bits)) for bits in sets]
    if costs != [float(meter.function(bits)) for bits in sets]:
        raise HeavytailError("the cost gives one set different values, and a cost may not be noisy")
    if any(len(repr(cost)) > 15 for cost in singles) and all(map(_fits_32_bits, singles)):
        log.warning(
            "the cost is made of 32-bit floats, such as %r. Their rounding decides whether a set at the "
            "capacity fits, so give it 64-bit floats or whole numbers.",
            max(singles, key=lambda cost: len(repr(cost))),
        )
    added = [abs(cost - empty) for cost in singles if cost != empty] or [abs(full - empty) / meter.n]
    rounded = list(map(_simplest, added))
    whole, _, scale = scaled(rounded, sum(rounded, Fraction(0)), "costs")
    return float(cost_step(whole) / scale)


def _simplest(cost: float) -> Fraction:
    """A third, for minutes that are counted in hours; else nine digits."""
    simple = Fraction(cost).limit_denominator(3600)
    return simple if math.isclose(simple, cost, rel_tol=1e-11) else amount(float(f"{cost:.9g}"), "a cost")


def _fits_32_bits(cost: float) -> bool:
    return math.frexp(cost)[0] * 2**24 % 1 == 0 and cost < 2**24


def default_reference(instance: Instance) -> tuple[float, float]:
    """The cost and the fitness from which hypervolumes are measured. No solver's results enter it."""
    if instance.reference:
        return instance.reference
    known = [(cost, float(value)) for cost, value in instance.front or []]
    ends = (np.full(instance.n, is_full) for is_full in (False, True))
    cost_of: Any = instance.cost or np.sum
    largest = instance.capacity
    if largest == math.inf:
        largest = max([float(cost_of(bits)) for bits in ends] + [cost for cost, _ in known])
    least = instance.least_value if instance.least_value not in (None, -math.inf) else 0
    if known:  # so that each of its points adds to the hypervolume
        rises = np.diff([value for _, value in known])
        least = min(least, known[0][1] - (rises.min() if len(rises) else abs(known[0][1]) or 1))
    return float(largest + instance.cost_unit), float(least)


def two_objectives(
    first: Instance, cost: Instance, largest: int, front: Sequence[tuple[int, int]]
) -> Instance:
    """The `cost` is `largest` less the second objective. Hypervolumes start at −1 in both objectives."""
    return with_cost(first, cost)._replace(front=sorted(front), reference=(largest + 1, -1))
