"""Sets that are kept with their fitness and cost: an algorithm's population, and a run's front."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, kernel, made_in_python
from heavytail.compiling.words import copy_flipped, list_differences, pack
from heavytail.core.memory import reservable
from heavytail.errors import HeavytailError
from heavytail.search.walker import Walker

NO_ROW = -1
MOST_MEMBERS = 2**22
MOST_BYTES = 2**30  # of their sets
_FULL = (
    "there is no room to keep a further set. A population, like a front, holds up to 4,194,304 sets, and up "
    "to 1 GB of them at a bit for each element"
)


@made_in_python
class Population(NamedTuple):
    """Each member has a row in the first four arrays. Numbers that change are arrays of one.

    Invariant: of the `settled` oldest members, none is as good as another in both fitness and cost. `front`
    has their rows by rising cost, and so by rising fitness. Younger members wait for `drop_dominated`.
    """

    sets: np.ndarray  # as words
    values: Any
    costs: np.ndarray
    names: np.ndarray  # rise with each member that is added, and end in its row; 0 for a free row
    by_age: np.ndarray  # the members' rows, the oldest first; then the free ones, up to `used`
    front: np.ndarray
    front_costs: np.ndarray
    size: np.ndarray
    settled: np.ndarray
    used: np.ndarray
    added: np.ndarray
    origin: np.ndarray  # as words, the set whose offspring `add` takes
    flips: np.ndarray  # scratch

    def clear(self) -> None:
        self.size[0] = self.settled[0] = self.used[0] = self.added[0] = 0

    def start_from(self, bits: np.ndarray) -> None:
        pack(bits, self.origin)

    def add(self, flips: np.ndarray, value: Any, cost: float) -> int:
        """Add an offspring of `origin`, and return its row."""
        size = self.size[0]
        if size == self.used[0]:
            if size == len(self.by_age):
                raise HeavytailError(_FULL)
            self.by_age[size], self.used[0] = size, size + 1
        row = self.by_age[size]
        self.size[0] += 1
        self.added[0] += 1
        self.values[row], self.costs[row], self.names[row] = value, cost, self.added[0] * MOST_MEMBERS + row
        copy_flipped(self.origin, flips, self.sets[row])
        return row

    def visit(self, walker: Walker, row: int) -> None:
        """Make a member the `origin`, and the set of a walker that is at the present one."""
        words = self.sets[row]
        if walker.keeps_tables:
            walker.move(self.flips[: list_differences(self.origin, words, self.flips)], self.values[row])
        else:  # quicker than listing where two distant sets differ
            walker.overwrite(words, self.values[row])
        copy_flipped(words, self.flips[:0], self.origin)

    def within(self, cost: float) -> int:
        """The number of settled members that cost at most this."""
        return _count_up_to(self.front_costs, self.settled[0], cost)

    def fittest_within(self, cost: float) -> int:
        """The row of the fittest settled member that costs at most this, or `NO_ROW`."""
        count = self.within(cost)
        return self.front[count - 1] if count else NO_ROW

    def fitness_of(self, row: int) -> Any:
        return -np.inf if row == NO_ROW else self.values[row]

    def dominates(self, row: int, value: Any, least: float, most: float) -> bool:
        """Whether this member is better in one of fitness and cost, and no worse in the other.

        The other set's cost is equal to any from `least` to `most`.
        """
        if row == NO_ROW or self.values[row] < value or self.costs[row] > most:
            return False
        return self.values[row] > value or self.costs[row] < least

    def remove(self, row: int) -> None:
        if (self.settled[0] > 0) and self.names[row] <= self.names[self.by_age[self.settled[0] - 1]]:
            place = self.within(self.costs[row])
            _shift(self.front, self.front_costs, place, self.settled[0], -1)
            self.settled[0] -= 1
        _free(self.by_age, self.names, self.size, row)

    def drop_dominated(self) -> None:
        """Remove each member that another dominates, or that a younger one equals in fitness and cost."""
        while self.settled[0] < self.size[0]:
            row = self.by_age[self.settled[0]]
            cost = self.costs[row]
            if self.dominates(self.fittest_within(cost), self.values[row], cost, cost):
                _free(self.by_age, self.names, self.size, row)
            else:
                _settle(self, row)


@helper
def _settle(population: Population, row: int) -> None:
    """Put the oldest waiting member on the front, in place of those that are no better."""
    front, costs, settled = population.front, population.front_costs, population.settled[0]
    value, cost = population.values[row], population.costs[row]
    first = end = population.within(cost)
    if first and costs[first - 1] == cost:
        first -= 1
    while end < settled and population.values[front[end]] <= value:
        end += 1
    for place in range(first, end):
        _free(population.by_age, population.names, population.size, front[place])
    _shift(front, costs, end, settled, first + 1 - end)
    front[first], costs[first], population.settled[0] = row, cost, settled + first + 1 - end


@kernel(allocates=False)
def _count_up_to(ascending: np.ndarray, length: int, limit: float) -> int:
    """A binary search whose only branch is easy to predict."""
    low = 0
    while length > 1:
        half = length >> 1
        low += half if ascending[np.uint64(low + half - 1)] <= limit else 0
        length -= half
    return low + 1 if length and ascending[np.uint64(low)] <= limit else low


@kernel(allocates=False)
def _shift(rows: np.ndarray, costs: np.ndarray, first: int, end: int, step: int) -> None:
    """Move the entries from `first` up to `end` by this step."""
    if step < 0:
        for place in range(first, end):
            source, target = np.uint64(place), np.uint64(place + step)
            rows[target], costs[target] = rows[source], costs[source]
    elif step > 0:
        for place in range(end - 1, first - 1, -1):
            source, target = np.uint64(place), np.uint64(place + step)
            rows[target], costs[target] = rows[source], costs[source]


@kernel(allocates=False)
def _free(by_age: np.ndarray, names: np.ndarray, size: np.ndarray, row: int) -> None:
    low, length, name = 0, size[0], names[row]
    while length > 1:
        half = length >> 1
        low += half if names[np.uint64(by_age[np.uint64(low + half)])] <= name else 0
        length -= half
    size[0] -= 1
    for place in range(low, size[0]):
        by_age[np.uint64(place)] = by_age[np.uint64(place + 1)]
    by_age[size[0]], names[row] = row, 0


def new_population(n: int, dtype: Any) -> Population:
    """With all its room, which takes no memory until it is used."""
    words = (n + 63) // 64
    room = max(2, min(MOST_MEMBERS, reservable(MOST_BYTES) // max(8 * words, 40)))
    size, settled, used, added = np.zeros((4, 1), np.int64)
    return Population(
        sets=np.empty((room, words), np.uint64),
        values=unused_values(room, dtype),
        costs=np.empty(room),
        names=np.empty(room, np.int64),
        by_age=np.empty(room, np.int32),
        front=np.empty(room, np.int32),
        front_costs=np.empty(room),
        size=size,
        settled=settled,
        used=used,
        added=added,
        origin=np.zeros(words, np.uint64),
        flips=np.empty(n, np.uint32),
    )


def unused_values(room: int, dtype: Any) -> Any:
    """An array of Python's numbers would take its memory at once."""
    return {} if np.dtype(dtype) == object else np.empty(room, dtype)
