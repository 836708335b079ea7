"""`dicut:<graph>`: How many arcs leave the set. With `direction: both`, edges count both ways."""

from typing import Any

from heavytail.core.parameters import declared_by
from heavytail.data.graph import Graph
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.graphs import prepared_needs, read_prepared
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs

ARGUMENT = "graph"
EXAMPLES = ["dicut:cliques-300"]


def needs(argument: str, mirror: Mirror) -> Needs:
    return prepared_needs("dicut", argument, mirror)._replace(parameters=declared_by(load, skip=2))


def check(argument: str, direction: str = "stored") -> None:
    if direction not in ("stored", "both"):
        raise HeavytailError(f"dicut:{argument}: direction must be 'stored' or 'both', not {direction!r}")


def graph(argument: str, file: str, direction: str = "stored") -> Graph:
    return read_prepared(file)[0]


def load(argument: str, file: str, direction: str = "stored") -> Instance:
    from heavytail.problems.cut.state import cut_instance

    graph, labels, facts = read_prepared(file)
    facts |= {"problem": "suite_dicut"}
    return cut_instance(graph, direction)._replace(least_value=0, labels=labels, facts=facts)


def from_data(
    data: Any, direction: str = "stored", weight: Any = "weight", source: Any = None, target: Any = None
) -> Instance:
    from heavytail.problems.cut.state import cut_instance
    from heavytail.problems.from_data.graphs import edges_of

    check("<data>", direction)
    edges = edges_of(data, weight, source, target)
    if weight is not None and (
        edges.is_multigraph or (edges.weights is not None and (edges.weights != 1).any())
    ):
        raise HeavytailError(
            "it counts each arc once, but these have weights or repeats. Give weight=None to ignore them, or "
            "take maxcut for an undirected cut with weights."
        )
    return cut_instance(edges.graph(), direction)._replace(least_value=0, labels=edges.labels)
