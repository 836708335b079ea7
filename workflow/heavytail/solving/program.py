"""Settling the elements that the relaxation leaves open, as a small integer program for HiGHS."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from heavytail.compiling import clock
from heavytail.problems.structure import WeightedCover
from heavytail.solving.linear import LinearLimits
from heavytail.solving.relaxation import Relaxed

# The limits on work. Unlike one on time, they give the same answer on every machine.
CORES = (40, 400)  # open elements, in a first program and in a second; those taken in part come on top
MOST_ENTRIES = 4000
ENTRIES_TIMES_GAP = 30  # HiGHS is slow where the relaxation is weak, so a gap of 10% allows only 300 entries
NODES = 50

PART = 1e-3  # a share that is further from 0 and 1 takes an element in part
SLACK = 0.01  # added to HiGHS's bound; its tolerances are 10⁻⁶ and less
TRUSTED = 1e6  # the total weight or cost, up to which those tolerances stay well below a whole step


class Settled(NamedTuple):
    inside: np.ndarray  # it may break a limit by a tolerance, and so has to be evaluated
    bound: float


def settle(
    cover: WeightedCover, limits: LinearLimits, relaxed: Relaxed, value: float, size: int, deadline: float
) -> Settled | None:
    """A set that may beat `value`, which a feasible set has; or nothing, if that would be too much work.

    An element whose surplus exceeds the gap is on its side in every better set. If the others are at most
    `size`, all of them stay open, and the program's bound holds for the whole problem.
    """
    (most, surplus), shares = relaxed
    is_whole = all(
        (part == np.rint(part)).all() for part in (cover.gains, cover.weights, np.array(cover.constant))
    )
    is_open = np.abs(surplus) <= most - value - is_whole + cover.rounding
    if not (is_complete := np.count_nonzero(is_open) <= size):
        is_open[np.argsort(np.abs(surplus), kind="stable")[size:]] = False
        is_open |= np.minimum(shares, 1 - shares) > PART
    inside = ~is_open & (surplus > 0 if is_complete else shares > 0.5)
    core, room = cover.given(inside, is_open), limits.given(inside, is_open)
    entries, gap = core.covered_by.nnz, most - max(value, 0)
    is_easy = entries <= MOST_ENTRIES and entries * gap <= ENTRIES_TIMES_GAP * most
    if not (is_easy and (solved := _solve(core, room, deadline))):
        return None
    inside[is_open] = solved.inside
    sizes = np.abs(core.gains).sum() + core.weights.sum(), room.costs.sum()
    is_proof = is_complete and is_whole and max(sizes) <= TRUSTED
    return Settled(inside, max(value, solved.bound) if is_proof else math.inf)


def _solve(cover: WeightedCover, limits: LinearLimits, deadline: float) -> Settled | None:
    """Nothing, if it finds no set. The variables are the elements, and then the items."""
    from scipy.optimize import LinearConstraint, milp  # slow to import

    items, n = cover.covered_by.shape
    if not n:
        return Settled(np.zeros(0, bool), cover.constant)
    objective = np.r_[cover.gains, cover.weights]
    unit = (
        np.abs(objective[objective != 0]).min(initial=np.inf).clip(np.abs(objective).max() / TRUSTED, 1e300)
    )
    cost_unit = max(limits.costs.sum() / TRUSTED, 1)
    sums = sparse.csr_array(np.array([np.ones(n), limits.costs / cost_unit]))
    rows = sparse.block_array([[sums, None], [-cover.covered_by, sparse.eye_array(items)]], format="csr")
    lower = np.r_[limits.at_least, np.full(1 + items, -np.inf)]
    upper = np.r_[limits.k, limits.capacity / cost_unit, np.zeros(items)]
    solved = milp(
        -objective / unit,
        constraints=LinearConstraint(rows, lower, upper),
        integrality=np.arange(n + items) < n,
        bounds=(0, 1),
        options={"mip_rel_gap": 0, "node_limit": NODES, "time_limit": max(deadline - clock.now(), 0)},
    )
    if solved.x is None:
        return None
    return Settled(solved.x[:n] > 0.5, cover.constant - solved.mip_dual_bound * unit + SLACK)
