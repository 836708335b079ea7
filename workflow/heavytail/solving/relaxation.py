"""The linear relaxation of a `WeightedCover`, in which elements may be taken in part.

For any shares v from 0 to 1, min(1, t) ≤ (1 − v) + v·t. That makes the function a sum of gains, and so gives
a bound however far the search for good shares has come. The search is the primal-dual method of Chambolle and
Pock, with diagonal steps, and with Halpern's anchors as in Lu and Yang's restarted form.
"""

from typing import NamedTuple

import numpy as np

from heavytail.compiling import clock
from heavytail.problems.structure import WeightedCover
from heavytail.solving.linear import LinearLimits, Priced

STEPS = 50  # between two restarts
MOST_ROUNDS = 16
WORK = 200_000_000  # steps times entries; about a second
CLOSE = 1e-5  # of the bound: a gap to the relaxed value that is not worth closing


class Relaxed(NamedTuple):
    priced: Priced  # its `most` bounds the function
    shares: np.ndarray  # how much of each element the relaxation takes


def relax(cover: WeightedCover, limits: LinearLimits, deadline: float) -> Relaxed:
    """It ends early once `clock.now()` has passed the deadline."""
    rows, weights, n = cover.covered_by, cover.weights, len(cover.gains)
    columns = rows.T.tocsr()

    def priced(v: np.ndarray) -> Priced:
        most, surplus = limits.priced(cover.gains + columns @ (weights * v))
        return Priced(cover.constant + weights @ (1 - v) + most, surplus)

    x, v = np.full(n, 0.5), np.full(len(weights), 0.5)
    best = priced(v)
    if not len(weights):
        return Relaxed(best, (best.surplus > 0).astype(float))
    x_steps = 1 / np.maximum(columns @ weights, weights.min())
    v_steps, prices = 1 / np.diff(rows.indptr), np.zeros(2)
    for _ in range(min(MOST_ROUNDS, max(2, WORK // (STEPS * (rows.nnz + 5 * n))))):
        anchors = x, v
        for step in range(1, STEPS + 1):
            next_x = _within(x + x_steps * (cover.gains + columns @ (weights * v)), x_steps, limits, prices)
            next_v = np.clip(v + v_steps * (1 - rows @ (2 * next_x - x)), 0, 1)
            x = (step * (2 * next_x - x) + anchors[0]) / (step + 1)
            v = (step * (2 * next_v - v) + anchors[1]) / (step + 1)
            if is_late := clock.now() > deadline:
                break
        x, v = next_x, next_v
        best = min(best, priced(v), key=lambda each: each.most)
        relaxed = cover.constant + cover.gains @ x + weights @ np.minimum(rows @ x, 1)
        if is_late or abs(best.most - relaxed) <= CLOSE * abs(best.most):
            break
    return Relaxed(best, x)


def _within(wanted: np.ndarray, steps: np.ndarray, limits: LinearLimits, prices: np.ndarray) -> np.ndarray:
    """The nearest shares within the limits. `prices`, of a place and of the cost, go from call to call."""
    cost_steps = steps * limits.costs
    lowered = wanted - prices[1] * cost_steps
    prices[0] = _price(lowered, steps, np.ones(len(steps)), limits.at_least, limits.k, prices[0])
    wanted = wanted - prices[0] * steps
    prices[1] = _price(wanted, cost_steps, limits.costs, 0, limits.capacity, prices[1])
    return np.clip(wanted - prices[1] * cost_steps, 0, 1)


def _price(
    wanted: np.ndarray, steps: np.ndarray, costs: np.ndarray, least: float, most: float, price: float
) -> float:
    """At which the shares `wanted − price·steps` cost from `least` to `most`, by Newton's method."""
    if least <= (spent := costs @ np.clip(wanted, 0, 1)) <= most:
        return 0.0
    goal, farthest = most if spent > most else least, (np.abs(wanted).max() + 1) / steps[steps > 0].min()
    low, high = (0.0, farthest) if spent > most else (-farthest, 0.0)
    for _ in range(40):
        price = price if low < price < high else (low + high) / 2
        shares = np.clip(unclipped := wanted - price * steps, 0, 1)
        if abs(excess := costs @ shares - goal) <= 1e-7 * goal:
            break
        low, high = (price, high) if excess > 0 else (low, price)
        if slope := (costs * steps) @ (shares == unclipped):
            price += excess / slope
    return price
