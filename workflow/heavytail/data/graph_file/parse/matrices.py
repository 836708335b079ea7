"""Graphs as arrays of numbers: adjacency matrices, biadjacency matrices, and a row of tails over heads."""

import re
from typing import Any

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import Layout
from heavytail.data.graph_file.listing import Listing, in_order, renumber, sides
from heavytail.data.graph_file.text import ARRAYS, GraphText, advice
from heavytail.data.graph_file.weights import check_unnamed
from heavytail.data.tabular.cells import Line, distinct, shown
from heavytail.data.tabular.matrices import Matrix
from heavytail.data.tabular.numbers import counts_up


def read_matrix(text: GraphText, layout: Layout) -> Listing:
    table = text.matrix(line for line in text.lines() if text.is_data(line.text))
    if isinstance(table, Line):
        raise text.refusal(table.number, f"{shown(table.text)} is not a row of numbers like the others")
    return from_matrix(text, layout.format, table, layout.start)


def from_matrix(text: GraphText, kind: str, table: Matrix, line: int | None = None) -> Listing:
    """The arcs of an array, read as `kind`. In a matrix, zeros and gaps are no arcs."""
    (rows, columns), values = table.values.shape, table.values
    limits.check_limit(max(rows, columns), limits.MAX_VERTICES, "rows or columns", text.where(line))
    notes = [f"{rows:,} rows of {columns:,} numbers: {ARRAYS[kind]}"]
    notes += [
        f"the first {side}: labels" for side, has in (("row", table.columns), ("column", table.rows)) if has
    ]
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
        raise text.refusal(line, cause, advice(ARRAYS["biadjacency"], format="biadjacency"), ways)
    if rows != columns and not (table.rows and table.columns):
        raise text.matrix_or_arcs(line, rows, columns)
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
    if text.format in (ARRAYS if dense else ("matrix", "biadjacency")):
        kind = text.format
    elif dense and min(rows, columns) == 2 and values.max() > 1 and rows != columns:
        kind = "edge_index" if rows == 2 else "edgelist"
    elif dense and rows == columns <= 3 and values.max() > 1 and values.diagonal().any():
        raise text.matrix_or_arcs(None, rows, columns)
    else:
        kind = "matrix"
    return from_matrix(text, kind, Matrix(values))
