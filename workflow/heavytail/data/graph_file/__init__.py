"""Reading a graph from a file in any of the formats of docs/data.md."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.files import PathLike
from heavytail.data import limits
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.graph_file.arcs import HUGE, Arcs, NamedArcs, NumberedArcs
from heavytail.data.graph_file.doubts import check_names, check_spellings, first_line_is_size
from heavytail.data.graph_file.layout import (
    DIMACS,
    EDGE_LIST,
    MATRIX_MARKET,
    Layout,
    checked_size,
    detect_layout,
    sized_format,
)
from heavytail.data.graph_file.text import GraphText
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

KERNEL_FROM_ARCS = 100_000  # below this, loading the kernel takes longer than sorting without it

Labels = Sequence[int] | Sequence[str] | np.ndarray


class GraphFile(NamedTuple):
    """A graph as it was read."""

    graph: Graph
    labels: Labels  # what the file calls each vertex
    format: str
    self_loops: int  # both were dropped
    repeated_arcs: int


def read_graph_file(path: PathLike, **settings: Any) -> GraphFile:
    """Read Matrix Market, DIMACS, Gset or an edge list, plain or packed. A line `u v` is the arc u → v.

    The `settings` are those of `dicut.read`: first_line, labels, separator, columns, comments, counts and
    encoding. Vertices are numbered in the order of their labels, so the order of the lines does not matter.
    A file that is faulty, or can be read in two ways, raises `HeavytailError` with the line and the cause.
    """
    try:
        return _read(GraphText(path, **settings))
    except MemoryError:
        raise HeavytailError(
            f"{path}: the graph does not fit into this job's memory. Give it more."
        ) from None


def _read(text: GraphText) -> GraphFile:
    layout = detect_layout(text)
    layout, labels, ends = (_read_names if layout.named else _read_numbers)(text, layout)
    if layout.bipartite:
        labels, ends = _separate_sides(text, labels, ends)
    limits.check_limit(len(labels), limits.MAX_VERTICES, "vertices", text.path)
    listed, loops = len(ends), int(np.count_nonzero(ends[:, 0] == ends[:, 1]))
    if listed == loops:
        raise text.refusal(layout.start, "the graph has no arcs, apart from self-loops")
    if listed < KERNEL_FROM_ARCS:
        graph = from_arcs(len(labels), ends[:, 0], ends[:, 1])
    else:
        from heavytail.data.graph_file.kernels import build_graph

        graph = build_graph(len(labels), ends.astype(np.int32, copy=False))
    repeats = listed - loops - graph.arcs
    logger.info(
        "%s: %s, %d vertices, %d arcs; dropped %d self-loops and %d repeated arcs",
        *(text.path, layout.format, graph.vertices, graph.arcs, loops, repeats),
    )
    return GraphFile(graph, labels, layout.format, loops, repeats)


def _read_numbers(text: GraphText, layout: Layout) -> tuple[Layout, Labels, np.ndarray]:
    reader = NumberedArcs(text, layout)
    ends = reader.read()
    if layout.doubtful and layout.size:
        if first_line_is_size(text, layout, ends[1:]):
            size, ends = checked_size(text, layout.size), ends[1:]
            logger.info("%s, line %d: read as the size, since the counts fit", text.path, size.line)
            layout = replace(layout, format=sized_format(layout, size), start=size.line + 1)
            if size.matrix_columns is not None:
                reader.weighted -= 1
        else:
            layout = replace(layout, size=None)
    _check_count(reader, layout, len(ends))
    if layout.format == EDGE_LIST:
        check_spellings(reader, ends)
        return layout, _renumber(ends, reader.huge), ends

    smallest, largest = int(ends.min()), int(ends.max())
    n = layout.size.vertices if layout.size and layout.size.vertices is not None else None
    first = 0 if smallest == 0 and layout.format != MATRIX_MARKET and largest != n else 1
    last = first + (limits.MAX_VERTICES if n is None else n) - 1
    if smallest < first or largest > last:
        NumberedArcs(text, layout, bounds=(first, last)).read()  # finds the line, and refuses it
    ends -= first
    return layout, range(first, (largest if n is None else last) + 1), ends


def _read_names(text: GraphText, layout: Layout) -> tuple[Layout, Labels, np.ndarray]:
    reader = NamedArcs(text, layout)
    ends = reader.read()
    _check_count(reader, layout, len(ends))
    check_names(reader, ends)
    labels = sorted(reader.names, key=_natural)
    place = np.argsort([reader.names[label] for label in labels]).astype(np.int32)
    return layout, labels, place[ends]


def _natural(name: str) -> tuple[list[Any], str]:
    """A key that sorts v2 before v10, as 2 comes before 10."""
    parts: list[Any] = re.split(r"([0-9]+)", name)
    parts[1::2] = [(len(digits), digits) for digits in (part.lstrip("0") for part in parts[1::2])]
    return parts, name


def _check_count(reader: Arcs, layout: Layout, count: int) -> None:
    text, size = reader.text, layout.size
    # Some SNAP files count edges in their comment, and list each both ways.
    both_ways = size and size.vertices is None and size.arcs == count / 2
    if size and size.arcs is not None and size.arcs != count and not both_ways and text.counts == "check":
        advice = "If the file is whole, set dicut.read.counts to 'ignore'."
        if size.vertices is not None and layout.format != DIMACS:
            advice += " If this line is an arc, set dicut.read.first_line to 'arc'."
        found = f"{'fewer' if count < size.arcs else 'more'}: {count:,} up to its end at line {reader.lines}"
        raise text.refusal(size.line, f"{size.arcs:,} arcs are declared, but the file has {found}", advice)
    if not count:
        raise text.refusal(reader.lines, "the graph has no arcs")
    if layout.header:
        logger.info(
            "%s, line %d: read as a header; arcs go from column %d to column %d",
            *(text.path, layout.header.number, layout.columns[0] + 1, layout.columns[1] + 1),
        )
    if reader.weighted:
        logger.warning(
            "%s: ignored the weights or other further columns of %d of %d arcs; each arc counts 1",
            *(text.path, reader.weighted, count),
        )
    if reader.zero_weights:
        logger.warning("%s: %d arcs have weight 0, and count like the others", text.path, reader.zero_weights)


def _renumber(ends: np.ndarray, huge: dict[int, int]) -> Labels:
    """Replace labels by their places among those that occur, and return these in order."""
    if huge:
        places = np.argsort([huge[label] for label in sorted(huge)])
        ends[ends >= HUGE] = HUGE + places[ends[ends >= HUGE] - HUGE]
    parts = np.array_split(ends, len(ends) // 2**20 + 1)  # whole, the indices would take 16 bytes an arc
    if (largest := int(ends.max())) < 4 * len(ends):
        occurs = np.zeros(largest + 1, bool)
        for part in parts:
            occurs[part] = True
        labels, place = np.flatnonzero(occurs), np.cumsum(occurs, dtype=np.int32) - 1
        for part in parts:
            part[:] = place[part]
    else:
        labels = _distinct(np.concatenate([_distinct(part) for part in parts]))
        for part in parts:
            part[:] = np.searchsorted(labels, part)
    return labels[labels < HUGE].tolist() + sorted(huge) if huge else labels


def _distinct(values: np.ndarray) -> np.ndarray:
    values = np.sort(values, axis=None)
    return values[np.concatenate([[True], values[1:] != values[:-1]])]


def _separate_sides(text: GraphText, labels: Labels, ends: np.ndarray) -> tuple[Labels, np.ndarray]:
    """KONECT numbers both sides of a bipartite graph from 1: tail 1 and head 1 are two vertices."""
    logger.info("%s: bipartite, so the first column and the second name different vertices", text.path)
    ends[:, 1] += len(labels)
    sides = (divmod(int(label), len(labels)) for label in _renumber(ends, {}))
    return [f"{('left', 'right')[side]} {labels[label]}" for side, label in sides], ends
