"""Presuming that a large mutation loses, and checking many such presumptions at once.

A large mutation's gain is close to its expectation, but to prove a loss takes the rows of many of its
vertices. So the run goes on as if it lost, and the offspring joins a batch that is counted exactly later.
If any offspring in it did not lose, the run is repeated without presuming. The estimates here
therefore decide the time that a run takes, and never its result.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import inlined, kernel
from heavytail.compiling.words import copy_flipped
from heavytail.problems.cut.batch import SETS, Batch, count_cuts, empty_batch, pass_cost
from heavytail.problems.cut.table import Arcs, Cut

DEVIATIONS = 8.0  # how sure a loss must be
ROW_COST = 40  # finding a row, in entries scanned


class Presumed(NamedTuple):
    batch: Batch
    floors: np.ndarray  # what each set in the batch must fall short of
    tally: np.ndarray  # of WAITING, SCANNED and WRONG
    is_allowed: np.ndarray  # [1]: only within `run_presuming`
    break_even: float  # by how much a bound must miss for rows to cost more than a place in the batch
    arcs: int
    spread: float  # times p·√(1 − p), the margin for the arcs among a share p of the vertices
    gains_spread: float  # times √(p·(1 − p)), the margin for the sum of their single gains


WAITING, SCANNED, WRONG = range(3)


def presumed_on(arcs: Arcs) -> Presumed:
    """An empty batch, and the margins for this graph."""
    n, m = len(arcs.out), max(1, int(arcs.out.sum()))
    # Each entry of a row lowers the bound by half its weight, on average.
    per_unit = 2 / arcs.weight + ROW_COST * n / m
    break_even = pass_cost(arcs) / SETS / per_unit
    largest_gains = np.maximum(arcs.out, arcs.weight * arcs.length - arcs.out).astype(float)
    # No vertex is near its largest gain for long, so half as many deviations do.
    spreads = DEVIATIONS * np.sqrt(m * arcs.pair_limit), DEVIATIONS / 2 * np.linalg.norm(largest_gains)
    tally, is_allowed = np.zeros(3, np.int64), np.zeros(1, bool)
    return Presumed(empty_batch(arcs), np.zeros(SETS), tally, is_allowed, break_even, m, *map(float, spreads))


@inlined
def likely_gains(presumed: Presumed, cut: Cut, share: float, value: int) -> int:
    """What the single gains of a uniform share of the vertices hardly ever sum to more than."""
    mean = share * (presumed.arcs - cut.crossing[0] - 2 * value)
    return int(mean + presumed.gains_spread * np.sqrt(share * (1 - share)))


@inlined
def likely_at_most(presumed: Presumed, cut: Cut, share: float, gains: int) -> int:
    """What the gain of flipping that share hardly ever exceeds, given the sum of its single gains."""
    among = share * share * (2 * cut.crossing[0] - presumed.arcs)
    return gains + int(among + (1 - share) * abs(among) + presumed.spread * share * np.sqrt(1 - share)) + 1


@kernel(allocates=False)
def presume(arcs: Arcs, presumed: Presumed, cut: Cut, flips: np.ndarray, floor: float, miss: float) -> bool:
    """Take the offspring to be below the floor, unless the run has had too few such to pay for a pass."""
    if not presumed.is_allowed[0]:
        return False
    presumed.tally[SCANNED] += int(miss)
    if presumed.tally[SCANNED] <= SETS // 4 * presumed.break_even:
        return False
    place = presumed.tally[WAITING]
    copy_flipped(cut.words[0], flips, presumed.batch.sets[place])
    presumed.floors[place] = floor
    presumed.tally[WAITING] += 1
    if place + 1 == SETS:
        _check(arcs, presumed)
    return True


def run_presuming(arcs: Arcs, presumed: Presumed, run: Callable[[], Any]) -> Any:
    """Make a run with presumptions; and again without, if an offspring that was presumed to lose did not."""
    presumed.tally[:], presumed.is_allowed[0] = 0, True
    try:
        result = run()
    finally:
        presumed.is_allowed[0] = False
    if presumed.tally[WAITING]:
        _check(arcs, presumed)
    return run() if presumed.tally[WRONG] else result


@kernel(allocates=False)
def _check(arcs: Arcs, presumed: Presumed) -> None:
    """Count the cuts of the batch, and empty it."""
    count_cuts(arcs, presumed.batch)
    for place in range(presumed.tally[WAITING]):
        presumed.tally[WRONG] += presumed.batch.cuts[place] >= presumed.floors[place]
    presumed.tally[WAITING] = 0
