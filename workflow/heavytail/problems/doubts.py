"""Signs that rounding in a user's numbers has decided a result. They prove nothing, so they only warn."""

import math
from bisect import bisect_right
from decimal import Decimal
from itertools import pairwise
from typing import Any

from heavytail.core.fronts import Points
from heavytail.core.values import ROUNDING, number_of
from heavytail.problems.interface import Instance
from heavytail.search.engine import Run
from heavytail.search.front import least_to_meet

RESIDUE = 2.0**-45  # what is left of terms near 1 that cancel
_ALL_DIGITS = "If that is rounded, give all its digits, as no run can reach it otherwise."


def cancelled_terms(points: Points) -> str:
    """The sign, if two neighbours on a front are apart by no more than what cancelling terms leave."""
    for name, column in ("value", points.values), ("cost", points.costs):
        numbers = [number for number in map(number_of, column) if abs(number) < math.inf]
        largest = max(map(abs, numbers), default=0)
        for lower, higher in pairwise(numbers):
            if isinstance(rise := higher - lower, float) and rise % 1 and _is_residue(rise, largest):
                return (
                    f"two sets of a front have the {name}s {lower!r} and {higher!r}. If terms that cancel "
                    f"have set them apart, one does not belong there: round the {name} that you return."
                )
    return ""


def _is_residue(rise: float, largest: Any) -> bool:
    """Where the whole front is tiny, only the few bits of a residue tell it from a small unit."""
    return bool(rise / ROUNDING <= largest or (rise < RESIDUE and math.frexp(rise)[0] * 2**8 % 1 == 0))


def rounded_optimum(instance: Instance, run: Run, goal: Any) -> str:
    """The sign, if the run ends at what the declared optimum may have been rounded from, below the `goal`."""
    if goal is None or not instance.feasible(run.fitness[-1]) or run.fitness[-1] >= goal:
        return ""
    best, optimum = number_of(run.fitness[-1]), number_of(instance.optimum)
    if not _rounds_to(best, optimum):
        return ""
    return f"a set scores {best!r}, just short of the declared optimum, {optimum!r}. {_ALL_DIGITS}"


def rounded_front(instance: Instance, run: Run) -> str:
    """Likewise for a point of the declared front that the run has missed, by its value or its cost."""
    if not instance.front or run.front is None:
        return ""
    points = run.front.points()
    costs, values = points.costs.tolist(), list(map(number_of, points.values))
    for cost, fitness in instance.front:
        count, value = bisect_right(costs, cost), number_of(fitness)
        least = least_to_meet(value, instance)
        if count and values[count - 1] >= least:
            continue
        for at in range(max(count - 1, 0), min(count + 1, len(costs))):
            has_cost = costs[at] <= cost or _rounds_to(costs[at], cost)
            if has_cost and (values[at] >= least or _rounds_to(values[at], value)):
                return (
                    f"a set with the cost {costs[at]!r} scores {values[at]!r}, just short of the declared "
                    f"front's point {(cost, value)}. {_ALL_DIGITS}"
                )
    return ""


def _rounds_to(found: Any, declared: Any) -> bool:
    """At the last digit that is written. A whole number may well be exact, so it must be much nearer."""
    if not (abs(found) < 2**53 and abs(declared) < 2**53) or found % 1 == 0:
        return False
    if declared % 1 == 0:
        return bool(abs(found - declared) <= max(min(1e-4 * abs(declared), 0.5), RESIDUE))
    last_digit = 10.0 ** int(Decimal(repr(float(declared))).as_tuple().exponent)
    return bool(abs(found - declared) <= max(0.5 * last_digit, 1e-6 * abs(declared)))
