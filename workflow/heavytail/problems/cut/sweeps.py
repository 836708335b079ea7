"""A cut's table of gains in its plainest form, for sweeps of annealing that need no engine."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import inlined, kernel, read_only
from heavytail.data.graph import Graph


class Rows(NamedTuple):
    """f(x) = Σ gains_u·x_u − `weight`/2·Σ w·x_u·x_v, over the first `lengths[u]` entries v of each row u."""

    offsets: np.ndarray
    neighbours: np.ndarray
    lengths: np.ndarray
    gains: np.ndarray
    weight: int
    weights: np.ndarray = np.zeros(0, np.int64)  # each entry's w; empty if all are 1


def rows_of(graph: Graph, direction: str) -> Rows:
    both = direction == "both"
    lengths = graph.degree.astype(np.int64) if both else np.diff(graph.offsets)
    gains = (graph.degree if both else graph.out_degree).astype(np.int64)
    return Rows(read_only(graph.offsets), read_only(graph.neighbours), lengths, gains, 2 if both else 1)


@kernel(allocates=False)
def enter(rows: Rows, inside: np.ndarray) -> None:
    """Make the gains of the empty set those of this one: what each vertex adds to the others in it."""
    for vertex in range(len(inside)):
        if inside[vertex]:
            _shift_gains(rows, vertex, -rows.weight)


@inlined
def loss_of(rows: Rows, inside: np.ndarray, vertex: int) -> int:
    return rows.gains[vertex] * (2 * np.int64(inside[vertex]) - 1)


@inlined
def flip(rows: Rows, inside: np.ndarray, vertex: int) -> None:
    inside[vertex] = not inside[vertex]
    _shift_gains(rows, vertex, -rows.weight if inside[vertex] else rows.weight)


@inlined
def _shift_gains(rows: Rows, vertex: int, change: int) -> None:
    first, end = np.uint64(rows.offsets[vertex]), np.uint64(rows.offsets[vertex] + rows.lengths[vertex])
    if len(rows.weights):
        for entry in range(first, end):
            rows.gains[rows.neighbours[entry]] += change * rows.weights[entry]
    else:
        for entry in range(first, end):
            rows.gains[rows.neighbours[entry]] += change
