"""|S ∪ N(S)| on a graph of any size, whose arcs count as edges. A flip costs its vertex's degree."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, read_only
from heavytail.data.graph import Graph
from heavytail.problems.interface import Instance


class Neighbourhoods(NamedTuple):
    graph: Graph
    covers: np.ndarray  # for each vertex, how many of it and its neighbours are in the set

    def reset(self, bits: np.ndarray) -> int:
        self.covers[:] = 0
        covered = 0
        for vertex in range(len(bits)):
            if bits[vertex]:
                covered += _move(self.graph, self.covers, np.uint32(vertex), 1)
        return covered

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        if len(flips) == 0:
            return value
        # The last flip need not be made, nor undone.
        last = len(flips) - 1
        for index in range(last):
            value += _move(self.graph, self.covers, flips[index], _step(bits, flips[index]))
        value += _gain(self.graph, self.covers, flips[last], _step(bits, flips[last]))
        for index in range(last):
            _move(self.graph, self.covers, flips[index], -_step(bits, flips[index]))
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        for vertex in flips:
            _move(self.graph, self.covers, vertex, _step(bits, vertex))


@helper
def _step(bits: np.ndarray, vertex: np.uint32) -> int:
    """+1 if flipping the vertex adds it, and −1 if that removes it."""
    return -1 if bits[vertex] else 1


@helper
def _gain(graph: Graph, covers: np.ndarray, vertex: np.uint32, step: int) -> int:
    """Adding a vertex wins those without a cover. Removing it loses those with one."""
    critical, first = int(step < 0), graph.offsets[vertex]
    changed = int(covers[vertex] == critical)
    for entry in range(first, first + graph.degree[vertex]):
        changed += int(covers[graph.neighbours[np.uint64(entry)]] == critical)
    return step * changed


@helper
def _move(graph: Graph, covers: np.ndarray, vertex: np.uint32, step: int) -> int:
    """Add or remove a vertex, and return its `_gain`."""
    critical, first = int(step < 0), graph.offsets[vertex]
    changed = int(covers[vertex] == critical)
    covers[vertex] += step
    for entry in range(first, first + graph.degree[vertex]):
        other = graph.neighbours[np.uint64(entry)]
        changed += int(covers[other] == critical)
        covers[other] += step
    return step * changed


def neighbourhood_instance(graph: Graph) -> Instance:
    graph, n = Graph(*map(read_only, graph)), graph.vertices

    def function(inside: np.ndarray) -> int:
        covered = inside.copy()
        covered[graph.neighbours[np.repeat(inside, np.diff(graph.offsets))]] = True
        return int(np.count_nonzero(covered))

    def state() -> Neighbourhoods:
        return Neighbourhoods(graph, np.zeros(n, np.int32))

    return Instance(n, function, state, np.int64, submodular=True, optimum=n, least_value=0)
