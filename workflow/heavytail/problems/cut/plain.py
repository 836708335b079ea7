"""The directed cut function of §6.1, counted from scratch."""

from collections.abc import Callable
from functools import partial

import numpy as np

from heavytail.core.compiled import kernel, read_only
from heavytail.data.graph import Graph


def cut_function(graph: Graph, direction: str = "stored") -> Callable[[np.ndarray], int]:
    """f(S): how many arcs leave S, which is given as n booleans. With `both`, edges count either way."""
    tails, heads = graph.arc_list(direction)
    if direction == "both":  # each edge once is half the work
        once = tails < heads
        tails, heads = tails[once], heads[once]
        return lambda inside: int(np.count_nonzero(inside.take(tails) != inside.take(heads)))
    return lambda inside: int(np.count_nonzero(inside.take(tails) > inside.take(heads)))


def recount_function(graph: Graph, direction: str) -> Callable[[np.ndarray], int]:
    """`cut_function` without its list of arcs, which would take 16 bytes for each."""
    heads = graph.degree if direction == "both" else graph.out_degree
    return partial(_recount, *map(read_only, (graph.offsets, graph.neighbours, heads)))


@kernel(_nrt=False)
def _recount(offsets: np.ndarray, neighbours: np.ndarray, heads: np.ndarray, inside: np.ndarray) -> int:
    cut = 0
    for tail in range(len(inside)):
        if inside[tail]:
            for head in neighbours[offsets[tail] : offsets[tail] + heads[tail]]:
                cut += not inside[head]
    return cut
