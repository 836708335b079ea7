"""The table of a study's graphs."""

from collections.abc import Iterable

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.data.prepared import read_graph

_INFO = ["self_loops", "repeated_arcs", "sha256", "format", "source", "recorded_arcs"]


def graph_table(prepared: Iterable[PathLike]) -> pd.DataFrame:
    """One row for each prepared graph. `edges` counts a pair of opposite arcs once."""
    rows = [
        [info["name"], graph.vertices, graph.arcs, info["synthetic"], int(graph.degree.sum()) // 2]
        + [info.get(key) for key in _INFO]
        for graph, info in map(read_graph, prepared)
    ]
    return pd.DataFrame(sorted(rows), columns=["graph", "vertices", "arcs", "synthetic", "edges", *_INFO])
