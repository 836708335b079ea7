"""`coverage:<graph>`: The number of vertices in the set or next to it. Arcs count as edges.

The optimum without a constraint is n.
"""

from heavytail.data.graph import Graph
from heavytail.data.mirror import Mirror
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
