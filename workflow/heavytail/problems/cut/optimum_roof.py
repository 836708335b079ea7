"""Roof duality (Hammer, Hansen and Simeone) for the directed cut, by one maximum flow."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, maximum_flow

from heavytail.data.graph import Graph
from heavytail.errors import HeavytailError


class Quadratic(NamedTuple):
    """f(x) = Σ gains_u·x_u − Σ_{u<v} weights_uv·x_u·x_v, in whole numbers. `weights` is symmetric."""

    gains: np.ndarray
    weights: sparse.csr_array

    def value(self, inside: np.ndarray) -> int:
        x = inside.astype(np.int64)
        return int(self.gains @ x - x @ (self.weights @ x) // 2)

    def among(self, vertices: np.ndarray | slice) -> "Quadratic":
        return Quadratic(self.gains[vertices], self.weights[vertices][:, vertices])

    def given(self, inside: np.ndarray) -> "Quadratic":
        """What the other vertices add to this set."""
        return Quadratic(self.gains - self.weights @ inside.astype(np.int64), self.weights)


def quadratic(graph: Graph, direction: str) -> Quadratic:
    tails, heads = (ends.astype(np.int32) for ends in graph.arc_list(direction))
    arcs = sparse.csr_array((np.ones(len(tails), np.int32), (tails, heads)), shape=(graph.vertices,) * 2)
    return Quadratic(arcs.sum(axis=1).astype(np.int64), arcs + arcs.T)


def persistent(cut: Quadratic) -> tuple[np.ndarray, np.ndarray]:
    """Vertices that one best set holds, and those that stay open. That set holds no others.

    The relaxation takes half of each open vertex, so these add at most half of their `given` gains.
    SciPy counts flows in 32 bits: the gains must sum to less than 2³¹.
    """
    n = len(cut.gains)
    # Nodes: the source, each v, each v′, the sink. The mirror image of an arc has the same capacity.
    source, sink = 0, 2 * n + 1
    mirror = np.r_[sink, n + 1 : sink, 1 : n + 1, source]
    gains = sparse.csr_array(cut.gains[None].astype(np.int32))
    onward = sparse.block_diag([gains, cut.weights, gains.T], format="csr")
    network = sparse.csr_array(
        (onward.data, onward.indices + 1, np.append(onward.indptr, onward.indptr[-1])), shape=(sink + 1,) * 2
    )
    del onward
    flow = maximum_flow(network, source, sink)
    back = sparse.csr_array(([True], ([sink], [source])), shape=network.shape)
    implies = (network > flow.flow) + back
    # As in 2-SAT: of v and v′, the one that comes later in the order of implication is true.
    _, place = connected_components(implies + implies[mirror][:, mirror].T, connection="strong")
    later = np.sign(place[1 : n + 1] - place[n + 1 : sink]) * np.sign(place[source] - place[sink])
    inside, undecided = later > 0, later == 0
    # The flow's own bound proves that this solves the relaxation, in whatever order SciPy lists components.
    doubled = 2 * cut.value(inside) + cut.given(inside).gains[undecided].sum()
    if doubled != 2 * cut.gains.sum() - flow.flow_value:
        raise HeavytailError(
            "the minimum cut misses the flow's bound. This is a fault of heavytail; please report it."
        )
    return inside, undecided
