"""Presuming that a large mutation loses, and checking many such presumptions at once.

A large mutation's gain is close to its expectation, but to prove a loss takes the rows of many of its
vertices. So the run goes on as if it lost, and the offspring joins a batch that is counted exactly later.
If any offspring in it did not lose, the engine repeats the run without presuming. The estimates here
therefore decide the time that a run takes, and never its result.
"""

from typing import NamedTuple

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.problems.cut.batch import SETS, Batch, count_cuts, empty_batch, pass_cost
from heavytail.problems.cut.table import Arcs, Cut

DEVIATIONS = 8.0  # how sure a loss must be
ROW_COST = 40  # finding a row, in entries scanned


class Presumed(NamedTuple):
    batch: Batch
    floors: np.ndarray  # what each set in the batch must fall short of
    tally: np.ndarray  # of WAITING, SCANNED and WRONG
    worth: float  # by how much a bound must miss for rows to cost more than a place in the batch
    arcs: int
    spread: float  # times p·√(1 − p), the margin for the arcs among a share p of the vertices


WAITING, SCANNED, WRONG = range(3)


def presumed_on(arcs: Arcs, hasty: bool) -> Presumed:
    """An empty batch; without `hasty`, one that is never used."""
    n, m = len(arcs.out), max(1, int(arcs.out.sum()))
    # Each entry of a row lowers the bound by half its weight, on average.
    per_unit = 2 / arcs.weight + ROW_COST * n / m
    worth = pass_cost(arcs) / SETS / per_unit if hasty else np.inf
    spread = DEVIATIONS * np.sqrt(m * arcs.pair_limit)
    return Presumed(empty_batch(-(-n // 64) * hasty), np.zeros(SETS), np.zeros(3, np.int64), worth, m, spread)


@kernel(inline="always")
def likely_at_most(presumed: Presumed, cut: Cut, count: int, gains: int) -> int:
    """What the gain of `count` uniform flips hardly ever exceeds, given the sum of their single gains."""
    share = count / len(cut.moving)
    among = share * share * (2 * cut.crossing[0] - presumed.arcs)
    return gains + int(among + (1 - share) * abs(among) + presumed.spread * share * np.sqrt(1 - share)) + 1


@kernel(inline="always")
def pays(presumed: Presumed, miss: float) -> bool:
    """Whether a batch is cheaper than rows. A run with few large mutations is not to start one."""
    presumed.tally[SCANNED] += int(miss)
    return presumed.tally[SCANNED] > SETS // 4 * presumed.worth


@kernel(_nrt=False)
def presume(arcs: Arcs, presumed: Presumed, members: np.ndarray, flips: np.ndarray, floor: float) -> None:
    """Note that the offspring of the set `members`, as bits, is taken to be below the floor."""
    place = presumed.tally[WAITING]
    offspring = presumed.batch.sets[place]
    for word in range(len(offspring)):
        offspring[word] = members[word]
    for index in range(len(flips)):
        offspring[flips[index] >> 6] ^= np.uint64(1) << np.uint64(flips[index] & 63)
    presumed.floors[place] = floor
    presumed.tally[WAITING] += 1
    if place + 1 == SETS:
        _check(arcs, presumed)


def confirm(arcs: Arcs, presumed: Presumed) -> bool:
    """At the end of a run: whether every offspring that was presumed to lose did."""
    if presumed.tally[WAITING]:
        _check(arcs, presumed)
    wrong, presumed.tally[:] = presumed.tally[WRONG], 0
    return not wrong


@kernel(_nrt=False)
def _check(arcs: Arcs, presumed: Presumed) -> None:
    """Count the cuts of the batch, and empty it."""
    count_cuts(arcs, presumed.batch)
    for place in range(presumed.tally[WAITING]):
        presumed.tally[WRONG] += presumed.batch.cuts[place] >= presumed.floors[place]
    presumed.tally[WAITING] = 0
