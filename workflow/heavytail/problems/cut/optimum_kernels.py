"""A good cut and a rough bound for a graph of any size, with memory for its vertices only."""

import math

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.data.graph import Graph
from heavytail.problems.cut import optimum_limits as limits
from heavytail.problems.cut.sweeps import Rows, enter, flip, loss_of, rows_of
from heavytail.search import rng

_HOT, _COLD = 0.5, 0.1  # temperatures; the first in units of a typical gain at the largest degree, its root


def annealed(graph: Graph, direction: str, inside: np.ndarray, undecided: np.ndarray) -> np.ndarray:
    """The set `inside`, and those of the undecided vertices that simulated annealing adds to it."""
    rows, vertices, chosen = rows_of(graph, direction), np.flatnonzero(undecided), inside.copy()
    if len(vertices):
        lengths = rows.lengths[vertices]
        sweeps = min(limits.SWEEPS, limits.VISITS // int((1 + lengths).sum()))
        cooling = rows.weight * np.geomspace(_HOT * math.sqrt(1 + lengths.max()), _COLD, sweeps)
        enter(rows, chosen)
        _anneal(rows, vertices, chosen, np.append(cooling, [0.0] * 3), rng.stream(0, "optimum"))
    return chosen


@kernel(allocates=False)
def _anneal(
    rows: Rows, vertices: np.ndarray, inside: np.ndarray, temperatures: np.ndarray, stream: np.ndarray
) -> None:
    for temperature in temperatures:
        for vertex in vertices:
            loss = loss_of(rows, inside, vertex)
            # Without a loss, half of the flips are made, or a sweep would only swing to and fro.
            if loss < 0 or (loss <= 20 * temperature and _accepts(loss, temperature, rng.uniform(stream))):
                flip(rows, inside, vertex)


@kernel(allocates=False)
def _accepts(loss: int, temperature: float, chance: float) -> bool:
    return chance < (math.exp(-loss / temperature) if loss else 0.5)


def rough_bound(graph: Graph, direction: str) -> int:
    """Roof duality's bound for a greedy flow, or the number of edges, as no edge is cut both ways."""
    rows = rows_of(graph, direction)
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
