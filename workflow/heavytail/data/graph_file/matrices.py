"""Graphs as arrays of numbers: adjacency matrices, biadjacency matrices, and a row of tails over heads."""

import re
from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.fields import (
    SEPARATORS,
    counts_up,
    distinct,
    filled,
    is_number,
    separator_in,
    shown,
    split_fields,
    whole_numbers,
)
from heavytail.data.graph_file.listing import Layout, Listing, in_order, renumber, sides
from heavytail.data.graph_file.text import GraphText, Line, advice
from heavytail.data.graph_file.weights import check_unnamed

KINDS = ("matrix", "biadjacency", "edge_index")

_WORDS = {"": 0.0, "na": 0.0, "nan": 0.0, "inf": 0.0, "false": 0.0, "true": 1.0}
_WAYS = {
    "matrix": "row u and column v hold the arc from u to v",
    "biadjacency": "rows and columns are different vertices",
    "edge_index": "row 1 holds the tails and row 2 the heads",
    "edgelist": "each row is one arc",
}


class Table(NamedTuple):
    """Numbers, and the labels in their margins."""

    values: Any  # a dense or a sparse array
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()


def _is_cell(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _WORDS


def _value(cell: str) -> float:
    return float(cell.replace(",", ".")) if is_number(cell) else _WORDS[cell.lower()]


def _table(text: GraphText, lines: Iterable[Line]) -> Table | Line:
    """The numbers of these lines without their margins, or the first line that does not fit the others."""
    top, side, body, width, used = None, [], array("d"), 0, 0
    for line in lines:
        bare = line.text.strip(" ").strip("[]()")
        if not width:  # the first row of numbers settles it; 1 0,5 has a decimal comma
            spaced = re.match(r"[^\t,;]*\d +-?\d+,\d", bare)
            separator = " " if spaced else separator_in(bare.split('"')[-1] or bare)
        cells = split_fields(bare, SEPARATORS.get(text.separator, separator))
        if top is None:
            top, first, length = cells, line, len(cells)
            continue
        width, used = width or len(cells), max(used, len(filled(cells)))
        if len(cells) != width or not cells or not all(map(_is_cell, set(cells[1:]))):
            return line
        side.append(cells[0])
        body.extend(map({cell: _value(cell) for cell in set(cells[1:])}.__getitem__, cells[1:]))
        limits.check_limit(len(body), limits.MAX_CELLS, "cells", text.where(line.number))
    if not (top := filled(top or [])) or not side:
        return first
    used = min(width, max(used, len(top)))
    values = np.frombuffer(body).reshape(len(side), width - 1)[:, : used - 1]
    header, index = _margins(text, top, side, used)
    if not header:
        if length != width or not all(map(_is_cell, top[1:])):
            return first
        side = [top[0], *side]
        values = np.vstack([[_value(cell) for cell in top[1:]] + [0] * (used - len(top)), values])
    if not index:
        values = np.column_stack([[_value(cell) for cell in side], values])
    count = values.shape[1]
    if header and len(top) not in (count, used) and whole_numbers(top) not in ([count], [len(side), count]):
        return first
    return Table(values, side if index else (), top[-count:] if header and len(top) >= count else ())


def _margins(text: GraphText, top: list[str], side: list[str], width: int) -> tuple[bool, bool]:
    """Whether the first row, and the first column, hold labels. Numbers do so by making the rest square."""

    def numbered(cells: list[str], across: int, along: int) -> bool:
        fits = across - 1 == along or (counts_up(cells) and across != along and min(across, along) > 3)
        return min(across, along) > 2 and fits and distinct(cells) and all(map(str.isdigit, cells))

    corner = distinct(top) and (not top[0] or (not _is_cell(top[0]) and all(map(_is_cell, top[1:] + side))))
    short = len(top) < width and (distinct(top) or len(top) == 2)
    header = corner or short or not all(map(_is_cell, top[1:])) or numbered(top, len(side) + 1, width)
    header = {"header": True, "size": True, "arc": False}.get(text.first_line, header)
    cells = side if header else [top[0], *side]
    beside = header and (corner or 2 < len(top) == width - 1)
    return header, beside or not all(map(_is_cell, cells)) or numbered(cells, width, len(cells))


def kind_of(text: GraphText, lines: list[Line], fields: list[list[str]]) -> str | None:
    """'matrix' if the first lines are one, a refusal where an edge list fits too, or None."""
    narrow = len(lines) > 100 and len({row[1] for row in fields if 1 < len(row) < 4}) > 50  # plainly arcs
    if narrow or isinstance(table := _table(text, lines), Line):
        return None
    values, zero = table.values, table.values == 0
    rows, columns = values.shape
    labelled = columns > 1 and rows == columns and set(table.rows) == set(table.columns) != set()
    binary = np.isin(values, (0, 1)).all() and (columns > 2 or (columns == 2 and rows > 5 and not table.rows))
    if labelled or binary or (columns > 100 and rows > 3):
        return "matrix"
    if columns < 3:
        return None
    vertices = (values[:, :2] == np.rint(values[:, :2])).all() and values[:, :2].min() >= 0
    pairs = {(tail, head) for tail, head in values[:, :2].tolist() if tail != head}
    if rows == columns and (rows >= 8 or zero.diagonal().all()):
        return "matrix"
    if vertices and columns < 5 and len(pairs) == rows:  # as arcs, none is a loop or a repeat
        doubt = False
    elif rows == columns:
        bare = not (table.rows or table.columns)
        doubt = rows >= 5 or (bare and (zero[:, 2:].any() or zero.mean() > 0.3 or not vertices))
    else:
        sparse = min(zero[:, 0].mean(), zero[:, 1].mean(), zero[:, 2:].mean()) >= 0.2 and rows > 2
        doubt = sparse or columns > max(rows, 4) or (columns > 3 and not vertices and not table.rows)
    if not doubt and rows in (2, 3) and columns > rows:  # tails and heads leave out no number, and differ
        doubt = counts_up([f"{x:g}" for x in np.unique(values[:2])]) and (values[0] != values[1]).all()
    if doubt:
        raise _doubt(text, lines[0].number, values.shape)
    return None


def _doubt(text: GraphText, line: int | None, shape: tuple[int, int]) -> Exception:
    rows, columns = shape
    kinds = ["edge_index"] * (rows in (2, 3)) + ["matrix" if rows == columns else "biadjacency", "edgelist"]
    cause = f"these {rows:,} rows of {columns:,} numbers "
    cause += "may be a matrix" if rows == columns else "are a matrix that is not square"
    return text.refusal(line, cause, *(advice(_WAYS[kind], format=kind) for kind in kinds))


def read_matrix(text: GraphText, layout: Layout) -> Listing:
    table = _table(text, (line for line in text.lines() if text.is_data(line.text)))
    if isinstance(table, Line):
        raise text.refusal(table.number, f"{shown(table.text)} is not a row of numbers like the others")
    return from_table(text, layout.format, table, layout.start)


def from_table(text: GraphText, kind: str, table: Table, line: int | None = None) -> Listing:
    """The arcs of an array, read as `kind`. In a matrix, zeros and gaps are no arcs."""
    (rows, columns), values = table.values.shape, table.values
    limits.check_limit(max(rows, columns), limits.MAX_VERTICES, "rows or columns", text.where(line))
    notes = [f"{rows:,} rows of {columns:,} numbers: {_WAYS[kind]}"]
    notes += ["the first row: labels"] * bool(table.columns) + ["the first column: labels"] * bool(table.rows)
    if kind in ("edge_index", "edgelist"):
        return _from_ends(text, kind, values.T if kind == "edge_index" else values, notes, line)
    notes.append("zeros and gaps: no arcs")
    values = values if isinstance(values, np.ndarray) else values.tocsr()
    tails, heads = values.nonzero()
    weights = np.asarray(values[tails, heads], np.float64).ravel()
    ends, weights = np.column_stack([tails, heads])[~np.isnan(weights)], weights[~np.isnan(weights)]
    if text.format == "auto" and len(ends) >= rows * (columns - 1) > 12:
        numbers, counts = np.unique(weights[ends[:, 0] != ends[:, 1]], return_counts=True)
        if len(numbers) > 1 and counts.max() > 0.6 * counts.sum():
            cause = f"no cell is empty, and most hold {numbers[counts.argmax()]:g}. For no arc, write 0"
            raise text.refusal(line, cause, advice("every cell is an arc", format="matrix"))
    if text.format == "auto" and isinstance(values, np.ndarray) and min(rows, columns) > 5:
        for name, first, second in (("row", *values[:2]), ("column", *values.T[:2])):
            if (np.diff(first) == 1).mean() > 0.7 and (np.diff(second) == 1).mean() < 0.5:
                cause = f"the first {name} counts up like labels, but does not fit the rest as such. Mend it"
                raise text.refusal(line, cause, advice("it holds weights", format="matrix"))
    if not (distinct(table.rows) and distinct(table.columns)):
        raise text.refusal(line, "two rows, or two columns, have the same label")
    if kind == "biadjacency":
        ends[:, 1] += rows
        labels = sides(table.rows or range(rows), table.columns or range(columns))
        return Listing(kind, labels, ends, weights, notes, {})
    left, right = table.rows or table.columns, table.columns or table.rows
    if [re.sub("^[VX]", "", name) for name in right] == list(left) or (counts_up(left) and counts_up(right)):
        right = left if rows == columns else right  # R makes V1 or X1 of a column's number
    if set(left) != set(right) and text.format == "auto":
        ways = advice("equal labels are one vertex", format="matrix")
        cause = "the rows have other labels than the columns"
        cause += ", and the matrix is not square" if rows != columns else ""
        raise text.refusal(line, cause, advice(_WAYS["biadjacency"], format="biadjacency"), ways)
    if rows != columns and not (table.rows and table.columns):
        raise _doubt(text, line, (rows, columns))
    if not left:
        return Listing(kind, range(rows), ends, weights, notes, {})
    places = {name: place for place, name in enumerate(dict.fromkeys([*left, *right]))}
    ends[:, 1] = np.array([places[name] for name in right])[ends[:, 1]]
    return Listing(kind, *in_order(list(places), ends, text.labels != "names"), weights, notes, {})


def _from_ends(text: GraphText, kind: str, arcs: np.ndarray, notes: list[str], line: int | None) -> Listing:
    ends = arcs[:, :2]
    if arcs.shape[1] not in (2, 3) or not ((ends == np.rint(ends)) & (ends >= 0) & (ends < 2**53)).all():
        raise text.refusal(line, "these are not tails and heads in whole numbers, with one weight at most")
    if line and arcs.shape[1] == 3 and text.first_line == "auto" and (arcs[:, 0] == range(len(arcs))).all():
        raise text.header_or_arc(line, "it may number the columns")
    weights = arcs[:, 2].astype(np.float64) if arcs.shape[1] == 3 else None
    if weights is not None and text.weighted:
        check_unnamed(text, 3, weights)
    ends = ends.astype(np.int64, order="C")
    return Listing(kind, renumber(ends), ends, weights, notes, {})


def from_array(text: GraphText, values: Any) -> Listing:
    """The arcs of a stored array, by the setting `format` or else by its shape."""
    rows, columns = values.shape
    dense = isinstance(values, np.ndarray)
    if text.format in (_WAYS if dense else KINDS[:2]):
        kind = text.format
    elif dense and min(rows, columns) == 2 and values.max() > 1 and rows != columns:
        kind = "edge_index" if rows == 2 else "edgelist"
    elif dense and rows == columns <= 3 and values.max() > 1 and values.diagonal().any():
        raise _doubt(text, None, values.shape)
    else:
        kind = "matrix"
    return from_table(text, kind, Table(values))
