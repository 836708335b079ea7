"""The most that a sum of gains reaches within limits on the size and on a linear cost."""

import math
from typing import NamedTuple

import numpy as np

from heavytail.problems.constraints.instance import Constrained

BISECTIONS = 60


class Priced(NamedTuple):
    """A feasible set gains at most `most`, less |surplus| for each element on the wrong side of 0."""

    most: float
    surplus: np.ndarray  # each element's gain, less the prices of its place and its cost


class LinearLimits(NamedTuple):
    """Every feasible set meets them. Under a chance constraint, they limit its expected cost."""

    at_least: int
    k: int
    costs: np.ndarray  # floats; all 0 if there is no capacity
    capacity: float

    def given(self, inside: np.ndarray, is_open: np.ndarray) -> "LinearLimits":
        """For sets of the open elements that have those `inside` besides."""
        size, room = int(inside.sum()), self.capacity - self.costs @ inside
        return LinearLimits(max(self.at_least - size, 0), self.k - size, self.costs[is_open], room)

    def most_elements(self) -> int:
        return min(self.k, int(np.cumsum(np.sort(self.costs)).searchsorted(self.capacity, "right")))

    def rounded(self, shares: np.ndarray) -> np.ndarray:
        """The elements with more than half a share, from the largest, as far as they fit."""
        order = np.argsort(-shares, kind="stable")[: min(self.k, max(np.sum(shares > 0.5), self.at_least))]
        inside = np.zeros(len(shares), bool)
        inside[order[np.cumsum(self.costs[order]) <= self.capacity]] = True
        return inside

    def priced(self, gains: np.ndarray) -> Priced:
        """Elements may be taken in part. Any prices give a true bound, and these give nearly the least."""
        best = self._at(gains, 0.0)
        if self._spent(best) <= self.capacity:
            return best
        low, high = 0.0, 2 * np.abs(gains).max() / self.costs[self.costs > 0].min()
        for _ in range(BISECTIONS):
            tried = self._at(gains, price := math.sqrt(low * high) if low else high / 16)
            low, high = (price, high) if self._spent(tried) > self.capacity else (low, price)
            best = min(best, tried, key=lambda priced: priced.most)
        return best

    def _spent(self, priced: Priced) -> float:
        """Elements without a surplus fill up the places that are priced."""
        spent, tied = self.costs @ (priced.surplus > 0), self.costs[priced.surplus == 0]
        return float(spent + np.sort(tied)[: max(self.k - np.count_nonzero(priced.surplus > 0), 0)].sum())

    def _at(self, gains: np.ndarray, price: float) -> Priced:
        net = gains - price * self.costs
        gaining = int(np.count_nonzero(net > 0))
        size = min(max(gaining, self.at_least), self.k, len(net))
        place = 0.0 if size == gaining else -np.partition(-net, max(size - 1, 0))[max(size - 1, 0)]
        surplus = net - place
        return Priced(float(price * self.capacity + place * size + np.maximum(surplus, 0).sum()), surplus)


def limits_of(constrained: Constrained) -> LinearLimits:
    """For its free elements."""
    limits, load, n = constrained.limits, constrained.load, constrained.instance.n
    costs = load.costs.astype(float) if len(load.costs) else np.zeros(n)
    return LinearLimits(limits.at_least, min(limits.k, n), costs, float(limits.capacity - load.fixed_cost))
