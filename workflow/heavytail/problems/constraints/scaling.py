"""Scaling costs to whole numbers, so that their sums are exact."""

import logging
import math
import statistics
from collections.abc import Sequence
from fractions import Fraction

from heavytail.errors import HeavytailError

LARGEST_TOTAL = 2**60  # of the scaled costs, so that no sum or penalty leaves 64 bits
LARGEST_ERROR = Fraction(1, 10**9)  # of the capacity, by which rounded costs may understate a set's cost
FINEST_STEP = 16  # a typical element costs at most so many steps

log = logging.getLogger(__name__)


def scaled(costs: Sequence[Fraction], capacity: Fraction, name: str) -> tuple[list[int], int, Fraction]:
    """The costs and the capacity as whole numbers, and the factor that made them so."""
    total, scale = sum(costs), Fraction(math.lcm(*{cost.denominator for cost in costs}))
    if total * scale > LARGEST_TOTAL:
        scale = Fraction(10) ** math.floor(math.log10(LARGEST_TOTAL) - math.log10(total))
        if len(costs) / scale > LARGEST_ERROR * capacity:
            raise HeavytailError(
                f"{name}: they add up to {float(total):g}, which is too much to count exactly against a "
                f"capacity of {float(capacity):g}. Round them, or forbid the most expensive elements."
            )
        log.info("%s are rounded down to multiples of %g, so that all sums are exact", name, 1 / scale)
    whole = [int(cost * scale) for cost in costs]
    return whole, min(int(capacity * scale), sum(whole)), scale


def cost_step(costs: Sequence[int]) -> int:
    """A small step of the cost, in any unit: the costs' common divisor, unless that is tiny beside them."""
    paid = [cost for cost in costs if cost]
    if not paid:
        return 1
    divisor = math.gcd(*paid)
    return divisor * math.ceil(Fraction(statistics.median_low(paid), divisor * FINEST_STEP))
