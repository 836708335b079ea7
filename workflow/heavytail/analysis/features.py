"""Features of a graph, taken as undirected and simple (§6.1)."""

import numpy as np

from heavytail.analysis.feature_kernels import (
    count_triangles,
    greedy_clique,
    neighbour_degrees,
    orient,
    peel,
)
from heavytail.compiling.decorators import read_only
from heavytail.data.graph import Graph


def graph_features(graph: Graph) -> dict[str, int | float | None]:
    """A dict of the features of a `graph`, which is taken as undirected and simple.

    It has the sizes, degrees, triangles, clustering, the largest core number, and the size of a clique. A
    vertex with fewer than two neighbours has clustering 0. Assortativity is `None` where all edges join
    vertices of one degree.

    >>> from heavytail import read_graph
    >>> from heavytail.analysis.features import graph_features
    >>> features = graph_features(read_graph("tests/formats/1/ring.graph")[0])
    >>> features["edges"], features["max_degree"], features["triangles"]
    (30, 2, 0)
    """
    offsets, neighbours, degree = map(read_only, (graph.offsets, graph.neighbours, graph.degree))
    n, edges = graph.vertices, int(degree.sum()) // 2
    order, rank, core = (
        np.argsort(degree, kind="stable").astype(np.int32),
        np.empty(n, np.int32),
        degree.copy(),
    )
    peel(
        offsets,
        neighbours,
        degree,
        np.searchsorted(degree[order], np.arange(degree.max() + 1)),
        order,
        rank,
        core,
    )

    starts, later = np.zeros(n + 1, np.int64), np.empty(edges, np.uint32)
    orient(offsets, neighbours, degree, order, rank, starts, later)
    for_rank = np.zeros(n, np.int64)
    count_triangles(starts, later, np.zeros(n, np.uint8), for_rank)
    triangles = for_rank[rank]
    wedges = degree * (degree - 1.0) / 2
    return {
        "vertices": n,
        "edges": edges,
        "density": 2 * edges / max(n * (n - 1), 1),
        "max_degree": int(degree.max()),
        "mean_degree": 2 * edges / n,
        "assortativity": _assortativity(offsets, neighbours, degree),
        "triangles": int(triangles.sum()) // 3,
        "mean_triangles": int(triangles.sum()) / n,
        "max_triangles": int(triangles.max()),
        "mean_clustering": float(np.mean(triangles / np.maximum(wedges, 1))),
        "global_clustering": float(triangles.sum() / max(wedges.sum(), 1)),
        "max_core": int(core.max()),
        "clique_lower_bound": int(
            greedy_clique(starts, later, for_rank, np.empty(core.max() + 1, np.uint32))
        ),
    }


def _assortativity(offsets: np.ndarray, neighbours: np.ndarray, degree: np.ndarray) -> float | None:
    """Pearson's correlation of the degrees at the two ends of an edge."""
    if np.all((degree == 0) | (degree == degree.max())):
        return None
    around = np.empty(len(degree), np.int64)
    neighbour_degrees(offsets, neighbours, degree, around)
    ends = degree.astype(np.float64)
    mean = np.sum(ends**2) / np.sum(ends)
    return float(np.sum((ends - mean) * (around - ends * mean)) / np.sum(ends * (ends - mean) ** 2))
