"""Points of cost and fitness, and those of them that no other beats."""

import math
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.values import SUM_ERROR, number_of


class Points(NamedTuple):
    evaluations: np.ndarray  # at which each was found
    costs: np.ndarray
    values: Any

    def at(self, places: Any) -> "Points":
        return Points(self.evaluations[places], self.costs[places], self.values[places])


def apart(points: Points, tolerance: float = 0.0) -> list[int]:
    """The places of the points that no other beats, by rising cost. Rounding alone keeps none of them.

    Of points that are equal, it has the first. `tolerance` is how far rounding may have moved a value.
    """
    costs, values, kept = points.costs.tolist(), list(map(number_of, points.values)), list[int]()
    for place in np.argsort(points.costs, kind="stable").tolist():
        if kept and not _rises(values[kept[-1]], values[place], tolerance):
            continue
        if kept and not _rises(costs[kept[-1]], costs[place], 0.0):
            kept.pop()
        kept.append(place)
    return kept


def _rises(lower: Any, higher: Any, tolerance: float) -> bool:
    if not isinstance(lower, float) and not isinstance(higher, float):
        return bool(higher > lower)
    if higher <= lower or math.inf in (-lower, higher):
        return bool(higher > lower)
    are_whole = lower % 1 == higher % 1 == 0
    return bool(higher - lower > max(tolerance, 0 if are_whole else SUM_ERROR * max(-lower, higher)))
