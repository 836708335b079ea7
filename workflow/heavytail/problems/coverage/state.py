"""The number of items that a set's elements cover. A flip costs as many steps as its element has items."""

from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, read_only
from heavytail.data.graph import Graph
from heavytail.problems.interface import Instance


class Items(NamedTuple):
    """Element e covers `listed[offsets[e] : offsets[e] + lengths[e]]`, which are distinct."""

    offsets: np.ndarray  # int64
    lengths: np.ndarray  # int32
    listed: np.ndarray  # uint32
    covers_itself: bool  # and the item e, as a vertex does. So a graph's rows need no copy


class Coverage(NamedTuple):
    items: Items
    covers: np.ndarray  # for each item, how many elements of the set cover it

    def reset(self, bits: np.ndarray) -> int:
        self.covers[:] = 0
        covered = 0
        for element in range(len(bits)):
            if bits[element]:
                covered += _move(self.items, self.covers, np.uint32(element), 1)
        return covered

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        if len(flips) == 0:
            return value
        # The last flip need not be made, nor undone.
        last = len(flips) - 1
        for index in range(last):
            value += _move(self.items, self.covers, flips[index], _step(bits, flips[index]))
        value += _gain(self.items, self.covers, flips[last], _step(bits, flips[last]))
        for index in range(last):
            _move(self.items, self.covers, flips[index], -_step(bits, flips[index]))
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        for element in flips:
            _move(self.items, self.covers, element, _step(bits, element))


@helper
def _step(bits: np.ndarray, element: np.uint32) -> int:
    """+1 if flipping the element adds it, and −1 if that removes it."""
    return -1 if bits[element] else 1


@helper
def _gain(items: Items, covers: np.ndarray, element: np.uint32, step: int) -> int:
    """Adding an element wins the items without a cover. Removing it loses those with one."""
    critical, first = int(step < 0), items.offsets[element]
    changed = int(covers[element] == critical) if items.covers_itself else 0
    for entry in range(first, first + items.lengths[element]):
        changed += int(covers[items.listed[np.uint64(entry)]] == critical)
    return step * changed


@helper
def _move(items: Items, covers: np.ndarray, element: np.uint32, step: int) -> int:
    """Add or remove an element, and return its `_gain`."""
    critical, first, changed = int(step < 0), items.offsets[element], 0
    if items.covers_itself:
        changed = int(covers[element] == critical)
        covers[element] += step
    for entry in range(first, first + items.lengths[element]):
        item = items.listed[np.uint64(entry)]
        changed += int(covers[item] == critical)
        covers[item] += step
    return step * changed


def coverage_of(items: Items, count: int) -> Instance:
    """Of so many items, each of which some element covers. A row may be longer than its length."""
    items = Items(
        read_only(items.offsets), read_only(items.lengths), read_only(items.listed), items.covers_itself
    )

    def function(inside: np.ndarray) -> int:
        covered = inside.copy() if items.covers_itself else np.zeros(count, bool)
        covered[items.listed[np.repeat(inside, np.diff(items.offsets))]] = True
        return int(np.count_nonzero(covered))

    return Instance(
        n := len(items.lengths),
        function,
        lambda: Coverage(items, np.zeros(count, np.int32)),
        np.int64,
        submodular=True,
        optimum=count,
        least_value=0,
        structure=cache(partial(_as_cover, items, count)),
        effort=min(2000 * n, 10**7, 10**9 * n // (len(items.listed) + n)),
    )


def neighbourhood_instance(graph: Graph) -> Instance:
    """|S ∪ N(S)|, where arcs count as edges."""
    return coverage_of(Items(graph.offsets, graph.degree, graph.neighbours, True), graph.vertices)


def _as_cover(items: Items, count: int) -> Any:
    from scipy import sparse  # slow to import

    from heavytail.problems import structure

    if len(items.listed) + (n := len(items.lengths)) > structure.MOST_ENTRIES:
        return structure.at_most(count, n)
    covers = sparse.csr_array(
        (np.ones(len(items.listed)), items.listed, items.offsets), (n, count), copy=True
    )
    covers = (covers + sparse.eye_array(n) if items.covers_itself else covers).T.tocsr()
    covers.sum_duplicates()
    covers.data[:] = 1
    return structure.WeightedCover(0.0, np.zeros(n), covers, np.ones(count))
