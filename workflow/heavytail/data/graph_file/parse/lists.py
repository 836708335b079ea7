"""Files with a line for each vertex: METIS and adjacency lists."""

import re
from array import array
from itertools import islice

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import COLON_LIST, Layout
from heavytail.data.graph_file.listing import Listing, in_order
from heavytail.data.graph_file.text import GraphText, advice, is_blank
from heavytail.data.tabular.cells import Rows, shown
from heavytail.data.tabular.delimiters import ATTRIBUTES, filled, filled_fields, split_fields
from heavytail.data.tabular.numbers import is_number, to_float, whole_numbers


def read_metis(text: GraphText, layout: Layout) -> Listing:
    """Each edge comes both ways. A blank line is a vertex without neighbours."""
    assert layout.size and layout.size.arcs is not None
    n, m, (skip, step) = layout.size.vertices, layout.size.arcs, layout.metis
    degrees, heads, weights = array("i"), array("i"), array("d")
    for number, line in (line for line in text.lines() if line.number > layout.start):
        if not (text.is_data(line) or (is_blank(line) and len(degrees) < n)):
            continue
        row = filled_fields(line, None)[skip:]
        ends = whole_numbers(row[::step])
        fits = len(ends) * step == len(row) and all(map(is_number, row[1::2] * (step - 1)))
        if not fits or len(degrees) == n or (ends and not 1 <= min(ends) <= max(ends) <= n):
            raise text.refusal(number, f"{shown(line)} is not one of {n:,} lists of vertices from 1 to {n:,}")
        degrees.append(len(ends))
        heads.extend(ends)
        weights.extend(map(to_float, row[1::2] * (step - 1)))
        limits.check_limit(len(heads), limits.MAX_ARCS, "arcs", text.where(number))
    text.check_count(layout.start, "ends of edges", 2 * m, len(heads))
    tails = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    notes = [f"line {layout.start}: {n:,} vertices and {m:,} edges; line i below: the neighbours of vertex i"]
    notes += ["each line starts with weights of its vertex: unused"] if skip > 0 else []
    notes += ["each neighbour is followed by a weight"] if step > 1 else []
    arcs = np.column_stack([tails, np.array(heads) - 1])
    return Listing("metis", range(1, n + 1), arcs, np.array(weights) if step > 1 else None, notes, {})


def read_lists(text: GraphText, layout: Layout) -> Listing:
    """Each line is a vertex, and then its heads."""
    names: dict[str, int] = {}
    ends = array("i")
    lines, rows = (line for line in text.lines() if text.is_data(line.text)), list[list[str]]()
    for number, line in islice(lines, text.first_line in ("size", "header"), None):
        row = re.findall(r"\w+", line) if COLON_LIST.fullmatch(line) else split_fields(line, layout.delimiter)
        row = filled(row, text.comments)
        if not row or not all(row) or ATTRIBUTES.match(row[-1]):
            raise text.refusal(number, f"{shown(line)} is not a vertex and its heads. Write one arc a line")
        if ".0" in line and text.labels != "names":  # pandas writes 7.0 in a column that has gaps
            row = [re.sub(r"^(\d+)\.0$", r"\1", name) for name in row]
        rows.append(row[:1] if rows else row)
        tail, *heads = (names.setdefault(name, len(names)) for name in row)
        ends.extend(end for head in heads for end in (tail, head))
        limits.check_limit(len(ends) // 2, limits.MAX_ARCS, "arcs", text.where(number))
    if text.first_line == "auto" and len(rows) > 1:
        _check_first_list(text, layout, rows, list(names), len(ends) // 2)
    labels, arcs = in_order(list(names), ends, text.labels != "names")
    return Listing("adjlist", labels, arcs, None, ["column 1: tail", "all further columns: its heads"], {})


def _check_first_list(text: GraphText, layout: Layout, rows: Rows, names: list[str], arcs: int) -> None:
    """Refuse a first line that may be a size or a header. Of the other `rows`, only the vertex is given."""
    size, below = whole_numbers(rows[0]), arcs - len(rows[0]) + 1
    counts = len(size) == 2 and size[1] in (below, below / 2) and size[0] >= len(rows) - 1
    is_size = len(size) in (1, 2) and (rows[0][:1] in rows[1:] or (counts and rows[0][1:] not in rows))
    if is_size or (not any(map(is_number, rows[0])) and whole_numbers(names[len(rows[0]) :])):
        ways = advice("it is", first_line="header"), advice("it is a vertex and its heads", first_line="arc")
        raise text.refusal(layout.start, "this may be a size or a header", *ways)
