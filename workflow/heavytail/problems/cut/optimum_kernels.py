"""A good cut and a rough bound for a graph of any size, with memory for its vertices only."""

import math
from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel, read_only
from heavytail.data.graph import Graph
from heavytail.problems.cut import optimum_limits as limits
from heavytail.search import rng

_HOT, _COLD = 0.5, 0.1  # temperatures; the first in units of a typical gain at the largest degree, its root


class Rows(NamedTuple):
    """f(x) = Σ gains_u·x_u − `weight`/2·Σ x_u·x_v, over the first `lengths[u]` entries v of each row u."""

    offsets: np.ndarray
    neighbours: np.ndarray
    lengths: np.ndarray
    gains: np.ndarray
    weight: int


def _rows(graph: Graph, direction: str) -> Rows:
    both = direction == "both"
    lengths = graph.degree.astype(np.int64) if both else np.diff(graph.offsets)
    gains = (graph.degree if both else graph.out_degree).astype(np.int64)
    return Rows(read_only(graph.offsets), read_only(graph.neighbours), lengths, gains, 2 if both else 1)


def annealed(graph: Graph, direction: str, inside: np.ndarray, undecided: np.ndarray) -> np.ndarray:
    """The set `inside`, and those of the undecided vertices that simulated annealing adds to it."""
    rows, vertices, chosen = _rows(graph, direction), np.flatnonzero(undecided), inside.copy()
    if len(vertices):
        lengths = rows.lengths[vertices]
        sweeps = min(limits.SWEEPS, limits.VISITS // int((1 + lengths).sum()))
        cooling = rows.weight * np.geomspace(_HOT * math.sqrt(1 + lengths.max()), _COLD, sweeps)
        _anneal(rows, vertices, chosen, np.append(cooling, [0.0] * 3), rng.stream(0, "optimum"))
    return chosen


@kernel(allocates=False)
def _anneal(
    rows: Rows, vertices: np.ndarray, inside: np.ndarray, temperatures: np.ndarray, stream: np.ndarray
) -> None:
    for vertex in range(len(inside)):
        if inside[vertex]:
            _shift_gains(rows, vertex, -rows.weight)
    for temperature in temperatures:
        for vertex in vertices:
            loss = rows.gains[vertex] if inside[vertex] else -rows.gains[vertex]
            # Without a loss, half of the flips are made, or a sweep would only swing to and fro.
            if loss < 0 or (loss <= 20 * temperature and _accepts(loss, temperature, rng.uniform(stream))):
                inside[vertex] = not inside[vertex]
                _shift_gains(rows, vertex, -rows.weight if inside[vertex] else rows.weight)


@kernel(allocates=False)
def _accepts(loss: int, temperature: float, chance: float) -> bool:
    return chance < (math.exp(-loss / temperature) if loss else 0.5)


@kernel(allocates=False)
def _shift_gains(rows: Rows, vertex: int, change: int) -> None:
    for entry in range(rows.offsets[vertex], rows.offsets[vertex] + rows.lengths[vertex]):
        rows.gains[rows.neighbours[entry]] += change


def rough_bound(graph: Graph, direction: str) -> int:
    """Roof duality's bound for a greedy flow, or the number of edges, as no edge is cut both ways."""
    rows = _rows(graph, direction)
    flow = _greedy_flow(rows, rows.gains.copy())
    return min(int(2 * rows.gains.sum() - flow), int(graph.degree.sum(dtype=np.int64))) // 2


@kernel(allocates=False)
def _greedy_flow(rows: Rows, room: np.ndarray) -> int:
    flow = 0
    for vertex in range(len(room)):
        left = rows.gains[vertex]
        for entry in range(rows.offsets[vertex], rows.offsets[vertex] + rows.lengths[vertex]):
            sent = min(rows.weight, left, room[rows.neighbours[entry]])
            room[rows.neighbours[entry]] -= sent
            left, flow = left - sent, flow + sent
    return flow
