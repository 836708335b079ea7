"""Exact expected optimization times, from the Markov chain on the number of ones.

Each number of ones has a fitness of its own, so a run never returns to a level that it has left, and times
follow from the fittest level downwards. For `cyclic` the state includes the phase, and each level's equations
are solved over one period. Probabilities and times are natural logarithms throughout, and only positive terms
are ever added: the chance of leaving a level is summed, never computed as 1 − P(stay).
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from heavytail.compiling.decorators import kernel
from heavytail.core.memory import check_memory
from heavytail.errors import HeavytailError
from heavytail.search.operators import OperatorLike, operator


class Chain:
    """Exact expected run times of the (1+1) EA, on functions that depend only on the number of ones.

    `spec` is an operator in any form that `operator` takes, and `n` is the number of bits. Building the chain
    takes O(n³) time, and each landscape then takes O(n²).

    >>> from heavytail import Chain, onemax
    >>> round(10 ** Chain("unif_1_plain", 100).log10_time(onemax(100)))
    1071
    """

    def __init__(self, spec: OperatorLike, n: int) -> None:
        chosen = operator(spec)
        check_memory(16 * n**2, f"Chain: {n:,} elements")
        self.n = n
        self._moves = np.array([log_moves(chosen.log_law(n, phase)) for phase in range(chosen.period(n))])
        self._start = log_choices(n) - n * math.log(2)

    def log10_time(self, landscape: np.ndarray) -> float:
        """log₁₀ of the expected evaluations until the optimum, where the random start counts as one.

        The `landscape` has n + 1 different values, one for each number of ones. The result is infinite if a
        run can get stuck for good.
        """
        values = np.asarray(landscape, dtype=float)
        if values.shape != (self.n + 1,) or np.isnan(values).any() or len(np.unique(values)) <= self.n:
            raise HeavytailError(
                f"a landscape needs {self.n + 1} different numbers, one for each count of ones from 0 to n"
            )
        waits = _log_waits(self._moves, np.argsort(-values))
        return float(np.logaddexp.reduce(self._start + waits[0], initial=0.0) / math.log(10))


def log_choices(n: int) -> np.ndarray:
    """log C(n, k) for k = 0..n."""
    factorials = np.array([math.lgamma(k + 1) for k in range(n + 1)])
    return factorials[n] - factorials - factorials[::-1]


def log_moves(log_law: np.ndarray) -> np.ndarray:
    """[i, j]: log of the chance that mutating a string of i ones gives one of j ones."""
    n = len(log_law) - 1
    strings = log_choices(n)
    one_mask = log_law - strings
    moves = np.empty((n + 1, n + 1))
    for i in range(n // 2 + 1):
        # Losing a of the i ones and gaining a + d zeros flips 2a + d bits. Rows are d, columns are a.
        gained = sliding_window_view(log_choices(n - i), i + 1)
        masks = sliding_window_view(one_mask, 2 * i + 1)[:, ::2]
        j = np.arange(i, n - i + 1)
        up = _log_sum_rows(log_choices(i) + gained + masks)
        # Mutation is reversible, and treats zeros and ones alike: that gives the other three quarters.
        moves[i, j] = moves[n - i, n - j] = up
        moves[j, i] = moves[n - j, n - i] = up + strings[i] - strings[j]
    return moves


def _log_sum_rows(terms: np.ndarray) -> np.ndarray:
    largest = terms.max(axis=1)
    terms -= np.where(largest == -np.inf, 0, largest)[:, None]
    # Terms this small change no digit, and exp is slow where it underflows.
    return largest + np.log(np.exp(np.maximum(terms, -100, out=terms), out=terms).sum(axis=1))


@kernel
def _log_add(a: float, b: float) -> float:
    if a < b:
        a, b = b, a
    return a + math.log1p(math.exp(b - a)) if b - a > -50 else a


@kernel
def _log_waits(moves: np.ndarray, best_first: np.ndarray) -> np.ndarray:
    """[phase, ones]: log of the expected number of further mutations.

    A level's wait depends only on fitter levels, and on itself one phase later. Unrolled over one period it
    is the expected cost of that period, divided by the chance of leaving within it.
    """
    period, levels = len(moves), len(best_first)
    waits = np.empty((period, levels))
    stay, leave, cost = np.empty(period), np.empty(period), np.empty(period)
    for phase in range(period):
        waits[phase, best_first[0]] = -np.inf
    for place in range(1, levels):
        here = best_first[place]
        for phase in range(period):
            stay[phase], leave[phase], cost[phase] = -np.inf, -np.inf, 0.0
            for other in range(levels):
                there = best_first[other]
                move = moves[phase, here, there]
                if other >= place:
                    stay[phase] = _log_add(stay[phase], move)
                elif move > -np.inf:
                    leave[phase] = _log_add(leave[phase], move)
                    cost[phase] = _log_add(cost[phase], move + waits[(phase + 1) % period, there])
        for first in range(period):
            still_here, total, left = 0.0, -np.inf, -np.inf
            for step in range(period):
                phase = (first + step) % period
                if still_here > -np.inf:
                    total = _log_add(total, still_here + cost[phase])
                    left = _log_add(left, still_here + leave[phase])
                still_here += stay[phase]
            waits[first, here] = total - left
    return waits
