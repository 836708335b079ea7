"""Formats that only the shape of the first rows shows: LGL, METIS, adjacency lists and matrices.

Each test refuses rows that may as well be an edge list.
"""

import re
from dataclasses import replace
from itertools import takewhile

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.detect.sample import Sample
from heavytail.data.graph_file.layout import Layout, Size
from heavytail.data.graph_file.text import METIS, GraphText, advice, is_blank
from heavytail.data.tabular.cells import Line, distinct
from heavytail.data.tabular.delimiters import GROUP, filled_fields, split_fields
from heavytail.data.tabular.numbers import counts_up, is_number, whole_numbers

_NETWORKX = re.compile(r"\W*# GMT \w{3} \w{3} ")  # in the header of its adjacency lists
_LGL_VERTEX = re.compile(r"\s*#\s*([^\s#]+)\s*")
LISTS = advice("each line is a vertex and all its heads", format="adjlist")
ARCS = advice("each line is one arc", format="edgelist")


def format_by_shape(text: GraphText, sample: Sample) -> str | None:
    tests = {"lgl": _is_lgl, "metis": _is_metis, "adjlist": _is_adjlist, "matrix": _is_matrix}
    return next((kind for kind, test in tests.items() if test(text, sample)), None)


def _is_lgl(text: GraphText, sample: Sample) -> bool:
    """Whether `# v` opens the list of v, with a neighbour and perhaps a weight on each line below."""
    heads: dict[str, list[list[str]]] = {}
    for line in (line for line in sample.every if not is_blank(line.text)):
        row = line.text.split()
        neighbour = 0 < len(row) <= 2 and all(map(is_number, row[1:])) and not re.search("[,;#]", line.text)
        if (vertex := _LGL_VERTEX.fullmatch(line.text)) and vertex[1] not in heads:
            block = heads[vertex[1]] = []
        elif heads and neighbour:
            block.append(row)
        else:
            return False
    rows = [row for block in heads.values() for row in block]
    if ".lgl" in str(text.path).lower()[-8:] or (len(heads) > 1 and all(len(row) == 1 for row in rows)):
        return True
    neighbours = [row[0] for row in rows]
    if bool(whole_numbers(list(heads))) != bool(whole_numbers(neighbours)):
        return False
    simple = all(distinct([row[0] for row in block]) for block in heads.values())
    linked = len(heads) >= 10 or 2 * len(heads.keys() & neighbours) >= len(heads) - 1 > 1
    if simple and linked and len(rows) > len(heads):
        return True
    if simple or (len(heads) > 1 and heads.keys() & neighbours):
        lgl = advice("it opens the list of that vertex, as in LGL", format="lgl")
        raise text.refusal(sample.every[0].number, f"'# {next(iter(heads))}' may be no comment", lgl, ARCS)
    return False


def with_metis_size(text: GraphText, layout: Layout, first: Line) -> Layout:
    if not (size := _metis_size(first)):
        raise text.refusal(first.number, "this is not the line `n m` that starts a METIS file")
    n, m, skip, step = size
    limits.check_limit(n, limits.MAX_VERTICES, "vertices", text.where(first.number))
    return replace(layout, size=Size(first.number, n, m), metis=(skip, step))


def _metis_size(line: Line) -> tuple[int, int, int, int] | None:
    """From `n m [code [count]]`: n, m, the numbers before a line's neighbours, and those for each of them."""
    numbers = whole_numbers(split_fields(line.text, None))
    n, m, code, count = [*numbers, *[0, 0, 0, 1][len(numbers) :]][:4]
    if not 2 <= len(numbers) <= 4 or code not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    return n, m, code // 100 + code // 10 % 10 * count, 1 + code % 10


def _is_metis(text: GraphText, sample: Sample) -> bool:
    """Whether line i lists the neighbours of vertex i: then j is on line i just if i is on line j."""
    first, rows = sample.lines[0], sample.rows
    if not (size := _metis_size(first)):
        return False
    n, m, skip, step = size
    widths = {len(row[skip::step]) for row in rows[1:]} - {0}
    if not widths or (len(widths) == 1 and 2 * m not in (n * max(widths), (len(rows) - 1) * max(widths))):
        return False
    below = enumerate(sample.every[sample.every.index(first) :], first.number)
    unbroken = takewhile(lambda pair: pair[1].number == pair[0], below)
    lines = [line.text for _, line in unbroken if is_blank(line.text) or text.is_data(line.text)][1:]
    rows = [filled_fields(line, None)[skip::step] for line in lines]
    arcs = {(i, j) for i, row in enumerate(rows, 1) for j in whole_numbers(row)}
    seen = {(i, j) for i, j in arcs if j <= len(rows)}
    if len(arcs) != sum(map(len, rows)) or any(i == j or not 1 <= j <= n or i > n for i, j in arcs):
        return False
    if any((j, i) not in seen for i, j in seen) or not (seen or len(widths) > 2):
        return False
    if widths == {2} and (skip, step) == (0, 1):  # a ring has m lines of two numbers, as Gset has
        if text.first_line != "auto":
            return False
        cause = "line i below may list the two neighbours of vertex i (METIS), or one arc (Gset)"
        raise text.refusal(first.number, cause, advice(format=("metis", "gset")))
    return True


def _is_adjlist(text: GraphText, sample: Sample) -> bool:
    """Whether each line is another vertex, followed by any number of vertices."""
    lines, rows = sample.lines, sample.rows
    firsts = [row[0] for row in rows if row]
    signed = any(_NETWORKX.match(line.text) for line in sample.every)
    if signed and (distinct(firsts) or any("{" in line.text for line in lines)):
        return True

    further = [field for row in rows for field in row[2:]]
    # Further names, or tuples, that are vertices too.
    recurring = 2 * sum(map(set(firsts).__contains__, further)) > len(further)
    named = recurring and not any(map(is_number, further))
    named = named or bool(further and GROUP.fullmatch(firsts[0]) and GROUP.fullmatch(further[0]))
    if not named and len({len(row) for row in rows}) == 1:
        return False
    numbers = [whole_numbers(row) for row in rows]
    largest = max((max(row[:2]) for row in numbers[1:] if row), default=0)
    sized = all(numbers) and len(rows[0]) <= 3 and (numbers[0] in ([0], [1]) or numbers[0][0] >= largest)
    start = int(sized or not (named or numbers[0]))  # past a size or a header
    widths = {len(row) for row in rows[start:]}
    if not (named or (all(numbers[start:]) and len(widths) > 1)):
        return False
    if not named and all(row[1:2] == [len(row) - 2] for row in numbers[start:]) and len(widths) > 2:
        cause = "the second number on each line counts those after it, and seems to be no vertex. Remove it"
        raise text.refusal(lines[start].number, cause, LISTS)
    many, closed = len(widths) >= 3, set(firsts).issuperset(field for row in rows for field in row)
    if not named and max(widths) >= 5 and len(rows) > 5 and all(width % 2 for width in widths):
        cause = "each head may be followed by a weight. If so, write one arc a line"
        raise text.refusal(lines[start].number, cause, advice("all numbers are vertices", format="adjlist"))
    if distinct(firsts) and many and (closed or (max(widths) >= 5 and not sized)):
        return True
    if distinct(firsts[start:]) or (many and (sized or max(widths) >= 5)):
        # `edgelist` would take a size for an arc.
        arcs = advice("the first line is the size, and each other is one arc", format="gset") if sized else ""
        ways = [LISTS, METIS if sized else "", arcs, ARCS]
        if not distinct(firsts[start:]):  # then no line has all the heads of its vertex
            ways = [*ways[1:], LISTS]
        raise text.refusal(lines[0].number, "these may be adjacency lists", *ways)
    return False


def _is_matrix(text: GraphText, sample: Sample) -> bool:
    lines, fields = sample.lines, sample.rows
    narrow = len(lines) > 100 and len({row[1] for row in fields if 1 < len(row) < 4}) > 50  # plainly arcs
    if narrow or isinstance(table := text.matrix(lines), Line):
        return False
    values, zero = table.values, table.values == 0
    rows, columns = values.shape
    labelled = columns > 1 and rows == columns and set(table.rows) == set(table.columns) != set()
    binary = np.isin(values, (0, 1)).all() and (columns > 2 or (columns == 2 and rows > 5 and not table.rows))
    if labelled or binary or (columns > 100 and rows > 3):
        return True
    if columns < 3:
        return False
    vertices = (values[:, :2] == np.rint(values[:, :2])).all() and values[:, :2].min() >= 0
    pairs = {(tail, head) for tail, head in values[:, :2].tolist() if tail != head}
    if rows == columns and (rows >= 8 or zero.diagonal().all()):
        return True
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
        raise text.matrix_or_arcs(lines[0].number, rows, columns)
    return False
