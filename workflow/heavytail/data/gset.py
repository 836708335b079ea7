"""Gset, the max-cut graphs of Helmberg and Rendl: their names and files, and what is known of twelve."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from heavytail.bundle import RESOURCES
from heavytail.core.names import may_be_data, name_of
from heavytail.data.catalog import by_graph
from heavytail.data.mirror import Mirror, folders
from heavytail.errors import HeavytailError

NAMES = [f"G{number}" for number in (*range(1, 68), 70, 72, 77, 81)]
FACTS = RESOURCES / "gset.csv"
DOWNLOADED = "resources/gset/{graph}.txt"


def known() -> dict[str, dict[str, str]]:
    """Each graph's size, its best known cut, and the checksum of its edges as `maxcut` reads them."""
    return by_graph(FACTS)


def file_of(name: str, mirror: Mirror) -> Path:
    """The mirror's copy, or else the file to download."""
    copies = (copy for folder in folders(mirror) for copy in sorted(folder.glob(f"gset/{name}*")))
    matching = (copy for copy in copies if name_of(copy) == name and may_be_data(copy.name))
    return next(matching, Path(DOWNLOADED.format(graph=name)))


def edges_sha256(vertices: int, edges: Sequence[np.ndarray]) -> str:
    """Of the tails, heads and weights that `read_weighted_edges` gives."""
    digest = hashlib.sha256(f"{vertices} {edges[-1].dtype.kind}".encode())
    for column in edges:
        digest.update(np.ascontiguousarray(column, f"<{column.dtype.kind}8").data)
    return digest.hexdigest()


def check(name: str, file: str, checksum: str) -> None:
    """Refuse a file that does not have the edges on which a best known cut was found."""
    if name in known() and checksum != known()[name]["edges_sha256"]:
        way = "Replace or delete the file, or name it by its path if it is a graph of your own."
        raise HeavytailError(f"{file}: these are not the edges of Gset's {name}. {way}")
