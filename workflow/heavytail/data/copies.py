"""Making the recorded graph of its second source, a copy in a public repository, or else refusing that."""

import hashlib
import re
import zipfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import numpy as np

from heavytail.core.files import PathLike, atomic_write
from heavytail.data import gset
from heavytail.data.catalog import catalog, recorded
from heavytail.data.download_requests import second_sources
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.graph_file import read_graph_file, read_weighted_edges
from heavytail.data.recorded_arcs import arcs_sha256
from heavytail.errors import HeavytailError

_ORIGIN = b"heavytail restored this from "


def store_copy(copy: Path, url: str, restore: Collection[str], path: Path) -> None:
    """Write `graphs/<name>.zip` or `gset/<name>.txt` from `copy`, if that gives the recorded graph."""
    name, blob = path.stem, second_sources()[path.stem].get("git_blob")
    if blob and (actual := git_blob(copy.read_bytes())) != blob:
        raise HeavytailError(f"{url} is refused: it has the Git blob id {actual}, not {blob}.")
    try:
        if name in gset.known():
            vertices, *edges, _ = read_weighted_edges(copy, format="gset")
            actual, wanted = gset.edges_sha256(vertices, edges), gset.known()[name]["edges_sha256"]
        elif blob:  # we could not read this file, and so have no record of its arcs
            graph = _restored(copy, restore)
            actual, wanted = f"{graph.arcs:,}", f"{catalog()[name].edges:,}"
        else:
            graph = _restored(copy, restore)
            actual, wanted = arcs_sha256(graph), recorded()[name]["arcs_sha256"]
    except HeavytailError as error:
        raise HeavytailError(f"{url} is refused, as it cannot be read as {name}.") from error
    if actual != wanted:
        measure = "number" if blob else "have the SHA-256"
        raise HeavytailError(f"{url} is refused: its arcs {measure} {actual}, not {wanted}.")
    with atomic_write(path) as file:
        if name in gset.known():
            file.write(copy.read_bytes())
        else:
            with zipfile.ZipFile(file, "w") as archive:
                archive.comment = _ORIGIN + url.encode()
                member = zipfile.ZipInfo(f"{name}.mtx")  # with a fixed date
                archive.writestr(member, _matrix_market(graph), zipfile.ZIP_DEFLATED, 1)


def git_blob(content: bytes) -> str:
    """The id under which Git stores a file."""
    return hashlib.sha1(b"blob %d\0" % len(content) + content, usedforsecurity=False).hexdigest()


def origin_of(path: PathLike) -> str | None:
    """The address of the copy, for a zip that `store_copy` wrote."""
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        if archive.comment.startswith(_ORIGIN):
            return archive.comment.removeprefix(_ORIGIN).decode(errors="replace")
    return None


def _restored(copy: Path, restore: Collection[str]) -> Graph:
    """The steps are those of the column `restore` in resources/graph_copies.csv."""
    if "drop_notes" in restore:
        copy.write_bytes(re.split(rb"(?m)^[a-z]", copy.read_bytes())[0])
    if "end_last_line" in restore:
        copy.write_bytes(copy.read_bytes() + b"\n")
    graph = read_graph_file(copy, first_line="arc" if "no_header" in restore else "auto").graph
    if "lower_triangle" in restore:
        ends = graph.arc_list()
        graph = from_arcs(graph.vertices, np.maximum(*ends), np.minimum(*ends))
    return _largest_component(graph) if "largest_component" in restore else graph


def _largest_component(graph: Graph) -> Graph:
    """Its vertices keep their order."""
    from scipy.sparse import coo_array, csgraph

    n, (tails, heads) = graph.vertices, graph.arc_list()
    _, parts = csgraph.connected_components(coo_array((np.ones(graph.arcs), (tails, heads)), (n, n)))
    is_kept = parts == np.bincount(parts).argmax()
    numbers, within = np.cumsum(is_kept) - 1, is_kept[tails]
    return from_arcs(int(is_kept.sum()), numbers[tails[within]], numbers[heads[within]])


def _matrix_market(graph: Graph) -> str:
    n, (tails, heads) = graph.vertices, ((ends + 1).tolist() for ends in graph.arc_list())
    head = f"%%MatrixMarket matrix coordinate pattern general\n{n} {n} {graph.arcs}\n"
    return head + "".join(map("{} {}\n".format, tails, heads))
