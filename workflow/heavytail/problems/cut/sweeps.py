"""Sweeps of simulated annealing over a table of a cut's gains, without the engine's bookkeeping."""

import math
from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import inlined, kernel, read_only
from heavytail.data.graph import Graph
from heavytail.search import rng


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


@kernel(allocates=False)
def sweep(
    rows: Rows,
    vertices: np.ndarray,
    inside: np.ndarray,
    temperatures: np.ndarray,
    ties: float,
    stream: np.ndarray,
) -> int:
    """Offer to flip each of these vertices, at each temperature in turn. Returns the change of the value.

    `ties` is the chance of a flip that changes nothing. At 1, a sweep may only swing to and fro.
    """
    change = 0
    for temperature in temperatures:
        for vertex in vertices:
            loss = rows.gains[vertex] * (2 * np.int64(inside[vertex]) - 1)
            if loss < 0 or (
                loss <= 20 * temperature and _accepts(loss, temperature, ties, rng.uniform(stream))
            ):
                inside[vertex], change = not inside[vertex], change - loss
                _shift_gains(rows, vertex, -rows.weight if inside[vertex] else rows.weight)
    return change


@inlined
def _accepts(loss: int, temperature: float, ties: float, chance: float) -> bool:
    if not loss:
        return chance < ties
    x = loss / temperature
    return chance * (1 + x * x * (1 + 0.1 * x * x)) < 1 and chance < math.exp(-x)  # that factor is below eˣ


@inlined
def _shift_gains(rows: Rows, vertex: int, change: int) -> None:
    first, end = np.uint64(rows.offsets[vertex]), np.uint64(rows.offsets[vertex] + rows.lengths[vertex])
    if len(rows.weights):
        for entry in range(first, end):
            rows.gains[rows.neighbours[entry]] += change * rows.weights[entry]
    else:
        for entry in range(first, end):
            rows.gains[rows.neighbours[entry]] += change
