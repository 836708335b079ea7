"""The directed cut function of §6.1, counted from scratch."""

from collections.abc import Callable
from functools import partial

import numpy as np

from heavytail.compiling.decorators import kernel, read_only
from heavytail.core.booleans import BooleanFunction
from heavytail.data.graph import Graph


class _Cut(BooleanFunction):
    name, submodular = "cut_function", True

    def __init__(self, graph: Graph, direction: str) -> None:
        self.n, (tails, heads) = graph.vertices, graph.arc_list(direction)
        once = tails < heads if direction == "both" else slice(None)  # each edge once is half the work
        self.tails, self.heads = tails[once], heads[once]
        self.is_cut = np.not_equal if direction == "both" else np.greater

    def value(self, inside: np.ndarray) -> int:
        return int(np.count_nonzero(self.is_cut(inside.take(self.tails), inside.take(self.heads))))


def cut_function(graph: Graph, direction: str = "stored") -> BooleanFunction:
    """The directed cut of a `graph`: a function that counts the arcs that leave a set of vertices.

    That function takes the set as n booleans. With the `direction` `"both"`, each edge counts either way.
    `maximize` and `Problem` take the function as it is, and know that it is submodular.

    >>> from heavytail import cut_function, read_graph
    >>> ring, _ = read_graph("tests/formats/1/ring.graph")
    >>> every_other = [True, False] * 15
    >>> cut_function(ring, "both")(every_other)
    30
    """
    return _Cut(graph, direction)


def recount_function(graph: Graph, direction: str) -> Callable[[np.ndarray], int]:
    """`cut_function` without its list of arcs, which would take 16 bytes for each."""
    heads = graph.degree if direction == "both" else graph.out_degree
    return partial(_recount, *map(read_only, (graph.offsets, graph.neighbours, heads)))


@kernel(allocates=False)
def _recount(offsets: np.ndarray, neighbours: np.ndarray, heads: np.ndarray, inside: np.ndarray) -> int:
    cut = 0
    for tail in range(len(inside)):
        if inside[tail]:
            for head in neighbours[offsets[tail] : offsets[tail] + heads[tail]]:
                cut += not inside[head]
    return cut
