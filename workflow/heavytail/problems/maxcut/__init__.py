"""`maxcut:<graph>`: The weight of the edges between the set and the rest. Weights may be negative."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.data import gset
from heavytail.data.catalog import downloadable
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.graphs import file_of, named_graph, plain_labels
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs

ARGUMENT = "graph"
EXAMPLES: list[str] = []  # each of its instances needs a file
LARGEST_TOTAL = 1e300


def needs(argument: str, mirror: Mirror) -> Needs:
    if argument in gset.NAMES:
        return Needs(gset.file_of(argument, mirror), seconds=5e-6, has_features=True)
    forms = "maxcut: takes one graph: a Gset name such as G1, a catalog name, or a file."
    graph = named_graph(argument, mirror, forms)
    if graph.synthetic:
        raise HeavytailError(f"{forms} {argument!r} is a demo graph.")
    return Needs(
        file_of(graph),
        megabytes=1000 + (150 * graph.arcs + 100 * graph.vertices) // 10**6,
        seconds=5e-6 + 1e-11 * graph.arcs,
        graph=graph.name,
        has_features=True,
    )


def _read(argument: str, file: str, read: Mapping[str, Any], show: bool) -> tuple[Any, ...]:
    """`read` has the settings of `dicut.read` for this graph. Gset's are read in Gset's format."""
    from heavytail.data.graph_file import read_weighted_edges

    is_own = argument not in gset.NAMES and Path(argument).expanduser().is_file()
    settings = {"format": "gset"} if argument in gset.NAMES else dict(read)
    if argument in downloadable():  # these are no QUBOs
        settings["loops"] = "drop"
    return read_weighted_edges(file, show=show and is_own, **settings)


def graph(argument: str, file: str, read: Mapping[str, Any] = {}) -> Graph:
    """Without its weights."""
    n, tails, heads, *_ = _read(argument, file, read, show=False)
    return from_arcs(n, tails, heads)


def load(argument: str, file: str, read: Mapping[str, Any] = {}) -> Instance:
    n, *edges, labels = _read(argument, file, read, show=True)
    checksum = gset.edges_sha256(n, edges)
    gset.check(argument, file, checksum)
    return _instance(plain_labels(labels), edges, file)._replace(facts={"input": checksum})


def from_data(data: Any, weight: Any = "weight", source: Any = None, target: Any = None) -> Instance:
    from heavytail.problems.from_data.graphs import edges_of

    edges = edges_of(data, weight, source, target)
    return _instance(edges.labels, edges.undirected(), "the graph")


def _instance(labels: Sequence[Any], edges: Sequence[np.ndarray], name: str) -> Instance:
    from heavytail.problems.maxcut.state import maxcut_instance

    tails, heads, weights = edges
    if np.abs(weights / LARGEST_TOTAL).sum() > 1:
        raise HeavytailError(f"{name}: the weights add up to more than {LARGEST_TOTAL:g}. Scale them down.")
    return maxcut_instance(len(labels), tails, heads, weights)._replace(labels=labels)
