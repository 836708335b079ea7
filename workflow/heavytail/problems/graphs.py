"""The graph that an instance names: finding it, and reading it once it is prepared."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.files import PathLike
from heavytail.data.catalog import SETS, GraphSource, resolve_graphs
from heavytail.data.graph import Graph
from heavytail.data.mirror import Mirror
from heavytail.data.prepared import read_graph, run_facts
from heavytail.errors import HeavytailError
from heavytail.problems.registry import Needs


def named_graph(argument: str, mirror: Mirror, forms: str) -> GraphSource:
    """`forms` says, for a wrong name, which names the instance takes."""
    if argument in SETS:
        raise HeavytailError(f"{forms} {argument!r} is a set of graphs.")
    try:
        graph, *_ = resolve_graphs([argument], mirror).values()
    except HeavytailError as error:
        raise HeavytailError(f"{str(error).removeprefix('dicut.graphs: ')} {forms}") from None
    return graph


def file_of(graph: GraphSource) -> Path | None:
    """Where the graph is, or will be once it is downloaded. A demo graph has no file."""
    return None if graph.synthetic else graph.path or Path("resources", "graphs", f"{graph.name}.zip")


def prepared_needs(kind: str, argument: str, mirror: Mirror) -> Needs:
    """Of a problem on a prepared graph, whose tables have a few numbers for each vertex."""
    forms = f"{kind}: takes one graph: a name from the catalog, the mirror or the demo, or a file."
    graph = named_graph(argument, mirror, forms)
    megabytes = 1000 + (24 * graph.arcs + 250 * graph.vertices) // 10**6
    return Needs(megabytes=megabytes, seconds=5e-6 + 1e-11 * graph.arcs, prepared=graph, has_features=True)


def plain_labels(labels: Sequence[Any] | np.ndarray) -> Sequence[Any]:
    """A reader's ascending labels as Python's own values. Consecutive numbers become a range."""
    if not isinstance(labels[0], str) and int(labels[-1]) - int(labels[0]) == len(labels) - 1:
        return range(int(labels[0]), int(labels[-1]) + 1)
    return labels.tolist() if isinstance(labels, np.ndarray) else list(labels)


def read_prepared(file: PathLike) -> tuple[Graph, Sequence[Any], dict[str, Any]]:
    """The graph, its labels, and the facts for a run file."""
    graph, info = read_graph(file)
    first = info.get("first_label", 0)
    labels = info.get("labels") or range(first, first + graph.vertices)
    return graph, labels, run_facts(info)
