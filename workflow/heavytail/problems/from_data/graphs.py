"""The arcs of a graph of networkx or igraph, of a sparse matrix, or of a frame of edges."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.memory import check_elements
from heavytail.core.values import as_number
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.tabular.headers import phrase_of
from heavytail.data.tabular.numbers import is_number
from heavytail.errors import HeavytailError, suggest
from heavytail.problems.from_data.labels import distinct_labels, library_of, wrong_type

GRAPHS = "a graph of networkx or igraph, a sparse matrix, or a frame of edges"
USUAL_WEIGHT = "weight"
_SOURCES, _TARGETS = (
    {"source", "from", "tail", "src", "origin", "u"},
    {"target", "to", "head", "dst", "dest", "destination", "v"},
)


class Edges(NamedTuple):
    labels: Sequence[Any]
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray | None  # finite
    is_directed: bool
    is_multigraph: bool = False  # whether an edge is meant to be there several times

    def graph(self) -> Graph:
        """Without loops, repeats and weights. An undirected edge becomes two arcs."""
        tails, heads = self.tails, self.heads
        ends = (tails, heads) if self.is_directed else (np.r_[tails, heads], np.r_[heads, tails])
        return from_arcs(len(self.labels), *ends)

    def undirected(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The tails, heads and weights, with each edge once and no loops. Those of a multigraph add up."""
        weights = np.ones(len(self.tails), np.int64) if self.weights is None else self.weights
        is_loop = self.tails == self.heads
        if (weights[is_loop] != 0).any() and (weights < 0).any():
            raise HeavytailError(
                "this looks like a QUBO, with negative weights and a diagonal, for which a cut has no use. "
                "Remove the loops, or write it as a problem of your own."
            )
        low, high = np.minimum(self.tails, self.heads), np.maximum(self.tails, self.heads)
        keys = low * len(self.labels) + high
        order = np.flatnonzero(~is_loop)[np.argsort(keys[~is_loop], kind="stable")]
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        first = order[starts]
        if self.is_multigraph and not self.is_directed:
            return low[first], high[first], np.add.reduceat(weights[order], starts)
        least, largest = (extreme.reduceat(weights[order], starts) for extreme in (np.minimum, np.maximum))
        forward = np.add.reduceat((self.tails < self.heads)[order].astype(int), starts)
        repeats = np.maximum(forward, np.diff(starts, append=len(order)) - forward)
        for at in np.flatnonzero(
            ~np.isclose(least, largest, rtol=1e-12 * (weights.dtype.kind == "f"), atol=0) | (repeats > 1)
        )[:1]:
            how = (
                f"{repeats[at]} times"
                if repeats[at] > 1
                else f"with the weights {least[at]} and {largest[at]}"
            )
            raise HeavytailError(f"{self.name(first[at])} is given {how}. Add them up, or keep one.")
        return low[first], high[first], largest

    def name(self, at: int) -> str:
        return f"the edge between {self.labels[self.tails[at]]!r} and {self.labels[self.heads[at]]!r}"


def edges_of(data: Any, weight: Any, source: Any = None, target: Any = None, expected: str = GRAPHS) -> Edges:
    """`weight` names an attribute or a column, or is None. The others name the columns of a frame."""
    libraries = library_of(data)
    if "pandas" in libraries and data.ndim == 2:
        edges = _of_frame(data, weight, source, target)
    elif source is not None or target is not None:
        raise HeavytailError("source and target name the columns of a frame of edges")
    elif "networkx" in libraries and hasattr(data, "is_directed"):
        edges = _of_networkx(data, weight)
    elif "igraph" in libraries and hasattr(data, "get_edgelist"):
        edges = _of_igraph(data, weight)
    elif "scipy" in libraries and hasattr(data, "tocoo"):
        edges = _of_matrix(data, weight)
    elif isinstance(data, np.ndarray | list | tuple):
        raise HeavytailError(
            "an array or a list may hold edges or a matrix. Say which, with pandas.DataFrame(edges, "
            "columns=['source', 'target']) or scipy.sparse.csr_array(matrix)."
        )
    else:
        raise wrong_type(data, expected)
    if (edges.tails == edges.heads).all():
        raise HeavytailError("the graph has no edges between different vertices")
    if edges.weights is None:
        if weight not in (None, USUAL_WEIGHT):
            raise HeavytailError(f"weight is {weight!r}, but the edges have no such attribute")
        return edges
    return edges._replace(weights=_numbers(edges))


def _numbers(edges: Edges) -> np.ndarray:
    """As int64 if all are whole, and else as floats."""
    given: Any = edges.weights
    if given.dtype.kind in "mM":
        raise HeavytailError("the weights are times. Make numbers of them, as with .dt.total_seconds().")
    if given.dtype.kind not in "biuf":
        given = np.array([np.nan if (number := as_number(each)) is None else number for each in given], float)
    for at in np.flatnonzero(~np.isfinite(given))[:1]:
        weight = edges.weights[at : at + 1].tolist()[0]  # type: ignore[index]
        raise HeavytailError(f"{edges.name(at)} has the weight {weight!r}, and each needs a finite number")
    floats = given.astype(float)
    is_whole = (floats == np.rint(floats)).all() and np.abs(floats).max() < 2**62
    return given.astype(np.int64) if is_whole else floats


def _is_numeric(value: Any) -> bool:
    return is_number(value) if isinstance(value, str) else as_number(value) is not None


def _check_attributes(names: set[Any], weight: Any) -> None:
    """Weights under another name would silently count as 1."""
    if weight == USUAL_WEIGHT and weight not in names and names:
        raise HeavytailError(
            f"the edges have no {weight!r}, but they have {', '.join(sorted(map(repr, names)))}. Name their "
            "weight, as in weight='length', or give weight=None if each counts 1."
        )


def _of_networkx(graph: Any, weight: Any) -> Edges:
    labels, listed = distinct_labels(graph.nodes, "vertices"), list(graph.edges(data=True))
    places = {label: place for place, label in enumerate(graph.nodes)}
    tails, heads = (np.array([places[edge[end]] for edge in listed], np.int64) for end in (0, 1))
    names = {name for *_, attributes in listed for name in attributes}
    numeric = {name for *_, attributes in listed for name in attributes if _is_numeric(attributes[name])}
    _check_attributes(numeric | (names & {weight}), weight)
    weights = np.fromiter((edge[2].get(weight) for edge in listed), object) if weight in names else None
    return Edges(labels, tails, heads, weights, graph.is_directed(), graph.is_multigraph())


def _of_igraph(graph: Any, weight: Any) -> Edges:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    tails, heads = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2).T
    attributes = {
        name for name in graph.es.attributes() if name == weight or any(map(_is_numeric, graph.es[name]))
    }
    _check_attributes(attributes, weight)
    weights = np.fromiter(graph.es[weight], object) if weight in attributes else None
    return Edges(
        distinct_labels(names, "vertices"), tails, heads, weights, graph.is_directed(), graph.has_multiple()
    )


def _of_matrix(matrix: Any, weight: Any) -> Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise HeavytailError(f"the matrix of a graph must be square, but its shape is {matrix.shape}")
    check_elements(n := matrix.shape[0], "the matrix")
    entries = matrix.tocoo(copy=True)
    if entries.dtype.kind in "iu":  # or sums might overflow
        entries.data = entries.data.astype(np.int64 if entries.dtype.itemsize < 8 else entries.dtype)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    edges = Edges(range(n), entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data, True)
    if weight == USUAL_WEIGHT or not entries.nnz:
        return edges
    _numbers(edges)  # NaN is no arc, even if weights do not count
    return edges._replace(weights=None)


def _of_frame(frame: Any, weight: Any, source: Any, target: Any) -> Edges:
    import pandas as pd

    columns = distinct_labels(frame.columns, "columns")
    if source is None and target is None:
        source, target = _end_columns(frame, columns, weight)
    for setting, name in ("source", source), ("target", target):
        if name not in columns or source == target:
            hint = suggest(str(name), map(str, columns))
            raise HeavytailError(f"{setting} is {name!r}, but it must name a column of its own.{hint}")
    for name in (name for name in (source, target) if frame[name].isna().any()):
        raise HeavytailError(f"the column {name!r} has no vertex in the row {frame[name].isna().idxmax()!r}")
    places, labels = pd.factorize(np.concatenate([frame[name].to_numpy(object) for name in (source, target)]))
    if len(texts := set(map(str, labels))) < len(labels):
        twice = next(text for text in sorted(texts) if sum(str(label) == text for label in labels) > 1)
        raise HeavytailError(
            f"the vertex {twice} is there as a number and as text. Give both columns one type."
        )
    others = [name for name in columns if name not in (source, target)]
    _check_attributes(
        {name for name in others if name == weight or any(map(_is_numeric, frame[name].dropna().iloc[:100]))},
        weight,
    )
    weights = frame[weight].to_numpy() if weight in others else None
    return Edges(
        distinct_labels(labels, "vertices"), places[: len(frame)], places[len(frame) :], weights, True
    )


def _end_columns(frame: Any, columns: list[Any], weight: Any) -> tuple[Any, Any]:
    sources, targets = (
        [name for name in columns if words & set(phrase_of(str(name)).split())]
        for words in (_SOURCES, _TARGETS)
    )
    if len(sources) == len(targets) == 1 and sources != targets:
        return sources[0], targets[0]
    others = [name for name in columns if name != weight and str(name).lower() != USUAL_WEIGHT]
    if len(frame) == len(columns) and set(frame.index) == set(columns):
        raise HeavytailError(
            "this frame looks like a matrix. Give networkx.from_pandas_adjacency(frame), or else name its "
            "columns with source=… and target=…."
        )
    if len(others) != 2:
        raise HeavytailError(
            f"which of the frame's {len(columns)} columns hold the ends of an edge? Name them with source=… "
            "and target=…."
        )
    is_reversed = others[0] in targets or others[1] in sources
    return others[is_reversed], others[not is_reversed]
