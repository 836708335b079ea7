"""`coverage:<graph>`: The number of vertices in the set or next to it. Arcs count as edges.

The optimum without a constraint is n.
"""

from typing import Any

import numpy as np

from heavytail.data.graph import Graph
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.graphs import prepared_needs, read_prepared
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs

ARGUMENT = "graph"
EXAMPLES = ["coverage:cliques-300"]


def needs(argument: str, mirror: Mirror) -> Needs:
    return prepared_needs("coverage", argument, mirror)


def graph(argument: str, file: str) -> Graph:
    return read_prepared(file)[0]


def load(argument: str, file: str) -> Instance:
    from heavytail.problems.coverage.state import neighbourhood_instance

    graph, labels, facts = read_prepared(file)
    return neighbourhood_instance(graph)._replace(labels=labels, facts=facts)


def from_data(data: Any, source: Any = None, target: Any = None) -> Instance:
    from heavytail.problems.coverage.state import Items, coverage_of, neighbourhood_instance
    from heavytail.problems.from_data.graphs import GRAPHS, edges_of
    from heavytail.problems.from_data.sets import is_mapping, sets_of

    if not is_mapping(data):
        edges = edges_of(data, None, source, target, f"a mapping from elements to what they cover, {GRAPHS}")
        return neighbourhood_instance(edges.graph())._replace(labels=edges.labels)
    if source is not None or target is not None:
        raise HeavytailError("source and target name the columns of a frame of edges")
    labels, lengths, listed, count = sets_of(data)
    offsets = np.append(0, np.cumsum(lengths, dtype=np.int64))
    return coverage_of(Items(offsets, lengths, listed, False), count)._replace(labels=labels)
