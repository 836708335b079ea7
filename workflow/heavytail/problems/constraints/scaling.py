"""Keeping rounding out of costs: linear ones are scaled to whole numbers, and others get fewer digits."""

import logging
import math
import statistics
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.errors import HeavytailError

LARGEST_TOTAL = 2**60  # of the scaled costs, so that no sum or penalty leaves 64 bits
LARGEST_ERROR = Fraction(1, 10**9)  # of the capacity, by which rounded costs may understate a set's cost
FINEST_STEP = 16  # a typical element costs at most so many steps
COST_DIGITS = 12
_TENS = np.array([float(f"1e{power}") for power in range(300)])
_SIZES = (_TENS[COST_DIGITS] / _TENS[1:])[::-1].copy()  # up to the last one, a cost keeps one decimal

log = logging.getLogger(__name__)


def scaled(
    costs: Sequence[Fraction], capacity: Fraction | None, name: str
) -> tuple[list[int], int, Fraction]:
    """The costs and the capacity, or else their total, as whole numbers; and the factor that made them so."""
    total, scale = sum(costs), Fraction(math.lcm(*{cost.denominator for cost in costs}))
    if total * scale > LARGEST_TOTAL:
        scale = Fraction(10) ** math.floor(math.log10(LARGEST_TOTAL) - math.log10(total))
        paid = sorted(filter(None, costs))
        if capacity is None and (
            paid[(len(paid) - 1) // 2] * scale * LARGEST_ERROR < 1 or paid[0] * scale < 1
        ):
            raise HeavytailError(
                f"{name}: they add up to {float(total):g}, which is too much to count those as small as "
                f"{float(paid[0]):g} exactly. Round them, or forbid the elements with the largest."
            )
        if capacity is not None and len(costs) / scale > LARGEST_ERROR * capacity:
            raise HeavytailError(
                f"{name}: they add up to {float(total):g}, which is too much to count exactly against a "
                f"capacity of {float(capacity):g}. Round them, or forbid the most expensive elements."
            )
        log.info("%s are rounded down to multiples of %g, so that all sums are exact", name, 1 / scale)
    whole = [int(cost * scale) for cost in costs]
    return whole, sum(whole) if capacity is None else min(int(capacity * scale), sum(whole)), scale


def cost_step(costs: Sequence[int]) -> int:
    """A small step of the cost, in any unit: the costs' common divisor, unless that is tiny beside them."""
    paid = [cost for cost in costs if cost]
    if not paid:
        return 1
    divisor = math.gcd(*paid)
    return divisor * math.ceil(Fraction(statistics.median_low(paid), divisor * FINEST_STEP))


@helper
def rounded_cost(cost: float) -> float:
    """To `COST_DIGITS`, or to a whole number if that is finer. So 0.1 + 0.2 is 0.3 for all who compare it."""
    if cost == np.rint(cost):
        return cost
    scale = _TENS[len(_SIZES) - np.searchsorted(_SIZES, cost)]
    return np.rint(cost * scale) / scale
