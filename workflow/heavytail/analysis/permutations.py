"""Exact laws of rank statistics, ties included, by counting all ways to deal the observed ranks.

Ranks are doubled, so that shared ones are whole numbers. Where counting would take long, the result is None.
The limits count steps and never seconds, so that every machine gives the same tables.
"""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

_MOST_STEPS = 2 * 10**7  # for two samples: all of up to 35 runs each, and larger ones with many equal runs
_MOST_CELLS = 10**7  # for several solvers on several instances


def rank_sum_p_value(first: np.ndarray, second: np.ndarray) -> float | None:
    """Mann and Whitney's two-sided p-value for two samples of one size."""
    _, levels, sizes = np.unique(np.r_[first, second], return_inverse=True, return_counts=True)
    if (law := _rank_sum_law(tuple(sizes.tolist()))) is None:
        return None
    scores, lowest, shares = law
    own, other = scores[levels].reshape(2, -1).sum(axis=1)
    # The law is symmetric, as the samples can swap.
    return 1.0 if own == other else 2 * float(shares[: min(own, other) - lowest + 1].sum())


@lru_cache(maxsize=256)
def _rank_sum_law(sizes: tuple[int, ...]) -> tuple[np.ndarray, int, np.ndarray] | None:
    """For groups of equal runs: their scores, the lowest sum of scores, and the chance of each sum from it.

    A score is a rank, shifted and scaled. The largest group gets 0, so that only the others need counting.
    """
    runs, largest = sum(sizes) // 2, max(sizes)
    scores = 2 * np.cumsum(sizes) - sizes
    scores -= scores[sizes.index(largest)]
    scores //= np.gcd.reduce(scores) or 1
    others = sorted((score for score in np.repeat(scores, sizes).tolist() if score), key=abs)
    lowest, width = sum(score for score in others if score < 0), sum(map(abs, others)) + 1
    rows = min(len(others), runs) + 1
    if len(others) * rows * width > _MOST_STEPS:
        return None
    ways = np.zeros((rows, width))  # [how many of the others the sample has, their sum − lowest]
    ways[0, -lowest] = 1
    left, right = -lowest, 1 - lowest  # the sums so far
    for dealt, score in enumerate(others, 1):
        top = min(dealt, rows - 1)
        ways[1 : top + 1, left + score : right + score] += ways[:top, left:right]
        left, right = left + min(score, 0), right + max(score, 0)
    deals = math.comb(2 * runs, runs)
    return (
        scores,
        lowest,
        np.array([math.comb(largest, runs - taken) / deals for taken in range(rows)]) @ ways,
    )


class RankSums(NamedTuple):
    """The solvers' sums of doubled ranks if each instance deals its ranks at random."""

    sums: np.ndarray  # [outcome, solver], each outcome sorted
    chances: np.ndarray

    def friedman(self, observed: np.ndarray) -> float:
        """The chance of sums that vary at least as much as these."""
        squares = np.square(self.sums, dtype=np.int64).sum(axis=1)
        return min(1.0, float(self.chances[squares >= observed @ observed].sum()))

    def range_tail(self) -> np.ndarray:
        """For each whole d from 0: the chance that some two sums are at least d apart."""
        law = np.bincount(self.sums[:, -1] - self.sums[:, 0], self.chances)
        return np.minimum(law[::-1].cumsum()[::-1], 1)


@lru_cache(maxsize=8)
def rank_sums(doubled_ranks: tuple[tuple[int, ...], ...]) -> RankSums | None:
    """For these ranks [instance, solver]. Outcomes that only swap solvers are counted as one."""
    first, *rest = sorted(doubled_ranks, key=_count_orders, reverse=True)
    sums, chances = np.sort([first]).astype(np.int32), np.ones(1)
    cells, orders_left = 0, sum(map(_count_orders, rest))
    for ranks in rest:
        if cells + sums.size * orders_left > _MOST_CELLS:  # the outcomes only get more
            return None
        orders = _orders(ranks)
        cells, orders_left = cells + sums.size * len(orders), orders_left - len(orders)
        sums = np.sort((sums[:, None] + orders).reshape(-1, len(ranks)))
        order = np.lexsort(sums.T)
        sums, chances = sums[order], np.repeat(chances / len(orders), len(orders))[order]
        starts = np.flatnonzero(np.r_[True, (sums[1:] != sums[:-1]).any(axis=1)])
        sums, chances = sums[starts], np.add.reduceat(chances, starts)
    return RankSums(sums, chances)


def _count_orders(ranks: tuple[int, ...]) -> int:
    return math.factorial(len(ranks)) // math.prod(map(math.factorial, Counter(ranks).values()))


def _orders(ranks: tuple[int, ...]) -> np.ndarray:
    """Each distinct order of these ranks, as a row."""
    levels, counts = np.unique(np.array(ranks, np.int32), return_counts=True)
    orders, unused = np.empty((1, 0), np.int32), counts[None]
    for _ in ranks:
        rows, chosen = unused.nonzero()
        orders, unused = np.c_[orders[rows], levels[chosen]], unused[rows]
        unused[np.arange(len(rows)), chosen] -= 1
    return orders
