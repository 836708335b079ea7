"""A graph, with the record of where it came from that is stored beside it."""

import logging
from collections.abc import Mapping
from typing import Any

from heavytail.core.files import PathLike, sha256
from heavytail.data.catalog import recorded
from heavytail.data.copies import origin_of
from heavytail.data.graph import Graph
from heavytail.data.graph_file import GraphFile, read_graph_file
from heavytail.data.prepared import Info
from heavytail.data.recorded_arcs import compare_with_record
from heavytail.errors import HeavytailError
from heavytail.problems.demo_graphs import demo_graph
from heavytail.problems.graphs import plain_labels

logger = logging.getLogger(__name__)


def generate_graph(name: str, seed: int) -> tuple[Graph, Info]:
    """One of the demo graphs."""
    graph = demo_graph(name, seed)
    logger.info("%s: synthetic, %d vertices, %d arcs", name, graph.vertices, graph.arcs)
    info = {"name": name, "synthetic": True, "source": f"generated with seed {seed}"}
    return graph, info | {"sha256": None, "format": None, "self_loops": 0, "repeated_arcs": 0}


def prepare_graph(
    path: PathLike,
    name: str,
    source: str,
    edges: int | None,
    read: Mapping[str, Any],
    keeps_labels: bool = False,
    show: bool = False,
) -> tuple[Graph, Info]:
    """Read a file with the settings `read`, and check it against the catalog's count of `edges`, if any."""
    content = read_graph_file(path, show=show, **read)
    remedy = "Delete the file to download it again" if "://" in source else "Copy it again"
    if "://" in source and name in recorded():
        remedy += ", perhaps with download.copies_first set to true"
    check_edge_count(content, path, name, edges, read, remedy)
    labels: Any = plain_labels(content.labels) if keeps_labels else range(content.graph.vertices)
    return content.graph, {
        **({"first_label": labels.start} if isinstance(labels, range) else {"labels": labels}),
        "name": name,
        "synthetic": False,
        "source": origin_of(path) or source,
        "sha256": sha256(path),
        "format": content.format,
        "self_loops": content.self_loops,
        "repeated_arcs": content.repeated_arcs,
        "recorded_arcs": compare_with_record(content.graph, name, path),
    }


def check_edge_count(
    content: GraphFile, path: PathLike, name: str, edges: int | None, read: Mapping[str, Any], remedy: str
) -> None:
    """Refuse a file that does not have the catalog's count of `edges`, if there is one."""
    graph = content.graph
    # The catalog counts the lines of some graphs, and the edges of others.
    counts = (graph.arcs + content.self_loops + content.repeated_arcs, graph.arcs, graph.degree.sum() // 2)
    if edges is not None and edges not in counts and read.get("counts") != "ignore":
        raise HeavytailError(
            f"{path}: it has {graph.arcs:,} arcs, but the catalog's {name} has {edges:,}. {remedy}. "
            "If it is another graph, rename it, or set dicut.read.counts to 'ignore'."
        )
