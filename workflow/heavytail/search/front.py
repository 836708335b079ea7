"""A population of sets of which none beats another in both fitness and cost. One walker visits them."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, kernel
from heavytail.compiling.words import copy_flipped, list_differences, pack
from heavytail.search.walker import Walker

NO_MEMBER = -1


class Front(NamedTuple):
    """The members are the first `length` entries of `values`, `costs` and `rows`, the oldest first."""

    values: np.ndarray
    costs: np.ndarray
    rows: np.ndarray  # of `sets`: the members', and then the free ones
    sets: np.ndarray  # as words
    length: np.ndarray
    visited: np.ndarray  # the walker's set, as words
    flips: np.ndarray  # scratch

    def size(self) -> int:
        return self.length[0]

    def is_full(self) -> bool:
        return self.length[0] == len(self.rows)

    def visit(self, walker: Walker, member: int) -> None:
        """Make a member the walker's set."""
        words = self.sets[self.rows[member]]
        if walker.keeps_tables:
            walker.move(self.flips[: list_differences(self.visited, words, self.flips)], self.values[member])
        else:  # quicker than listing where two distant sets differ
            walker.overwrite(words, self.values[member])
        copy_flipped(words, self.flips[:0], self.visited)

    def fittest_within(self, cost: float) -> int:
        """The fittest member that costs at most this, or `NO_MEMBER`. On a front, that is the costliest."""
        return _costliest_within(self.costs, self.length[0], cost)

    def fitness_of(self, member: int) -> Any:
        return -np.inf if member == NO_MEMBER else self.values[member]

    def beats(self, member: int, value: Any, cost: float) -> bool:
        """Whether a member that costs no more is fitter than this, or as fit and cheaper."""
        return member != NO_MEMBER and (
            value < self.values[member] or (value == self.values[member] and cost > self.costs[member])
        )

    def drop_no_better_than(self, value: Any, cost: float) -> None:
        values, costs, rows, kept = self.values, self.costs, self.rows, 0
        for index in range(self.length[0]):
            if values[index] > value or costs[index] < cost:
                values[kept], costs[kept] = values[index], costs[index]
                rows[kept], rows[index] = rows[index], rows[kept]
                kept += 1
        self.length[0] = kept

    def add(self, flips: np.ndarray, value: Any, cost: float) -> None:
        """Add an offspring of the visited set. The front must not be full."""
        member = self.length[0]
        self.values[member], self.costs[member] = value, cost
        copy_flipped(self.visited, flips, self.sets[self.rows[member]])
        self.length[0] += 1


@helper
def front_of(walker: Walker) -> Front:
    """With the walker's set as its one member."""
    flips, words = np.empty(len(walker.bits), np.uint32), np.empty((len(walker.bits) + 63) // 64, np.uint64)
    pack(walker.bits, words)
    costs, sets = np.full(1, float(walker.cost_after(flips[:0]))), words.copy().reshape(1, -1)
    return Front(walker.value.copy(), costs, np.zeros(1, np.int64), sets, np.full(1, 1), words, flips)


@helper
def enlarged(front: Front) -> Front:
    """The same members, with twice the room."""
    values, costs, rows, sets, length, visited, flips = front
    values, costs = np.concatenate((values, values)), np.concatenate((costs, costs))
    rows, sets = np.concatenate((rows, rows + len(rows))), np.concatenate((sets, sets))
    return Front(values, costs, rows, sets, length, visited, flips)


@kernel(allocates=False)
def _costliest_within(costs: np.ndarray, count: int, limit: float) -> int:
    """Costs differ and are not negative, so their bits rank them as integers, which compile to vectors."""
    costliest, highest = NO_MEMBER, -1
    ranks = costs.view(np.int64)
    for index in range(count):
        highest = max(highest, ranks[index] if costs[index] <= limit else -1)
    for index in range(count):
        costliest += (index + 1) * (ranks[index] == highest)
    return costliest
