"""The job that prepares one graph."""

from typing import Any

from heavytail.data.graph_preparation import generate_graph, prepare_graph
from heavytail.data.prepared import write_graph


def prepare(file: str, recipe: dict[str, Any], path: str) -> None:
    """A demo graph has no file."""
    write_graph(*(prepare_graph(file, **recipe) if file else generate_graph(**recipe)), path)
