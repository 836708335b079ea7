"""The directed cut function of §6.1, counted from scratch."""

from collections.abc import Callable

import numpy as np

from heavytail.data.graph import Graph


def cut_function(graph: Graph, direction: str = "stored") -> Callable[[np.ndarray], int]:
    """f(S): how many arcs leave S, which is given as n booleans. With `both`, edges count either way."""
    tails, heads = graph.arc_list(direction)
    if direction == "both":  # each edge once is half the work
        once = tails < heads
        tails, heads = tails[once], heads[once]
        return lambda inside: int(np.count_nonzero(inside.take(tails) != inside.take(heads)))
    return lambda inside: int(np.count_nonzero(inside.take(tails) > inside.take(heads)))
