"""Files with a line or a block for each vertex: METIS, adjacency lists and LGL."""

import re
from array import array
from itertools import takewhile

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.fields import (
    ATTRIBUTES,
    GROUP,
    distinct,
    filled,
    is_number,
    shown,
    split_fields,
    whole_numbers,
)
from heavytail.data.graph_file.listing import Layout, Listing, in_order
from heavytail.data.graph_file.text import GraphText, Line, advice, is_blank

_NETWORKX = re.compile(r"\W*# GMT \w{3} \w{3} ")  # in the header of its adjacency lists
_COLON = re.compile(r"\s*\w+\s*:(\s[\w\s,;\[\]']*|[\d\s,]*)")  # 1: 2 3, or 1: [2, 3]
_LGL_VERTEX = re.compile(r"\s*#\s*([^\s#]+)\s*")
LISTS = advice("each line is a vertex and all its heads", format="adjlist")
ARCS = advice("each line is one arc", format="edgelist")


def kind_of(text: GraphText, every: list[Line], lines: list[Line], rows: list[list[str]]) -> str | None:
    """The format that the first lines show, a refusal where an edge list fits too, or None."""
    if _is_lgl(text, every):
        return "lgl"
    if _is_metis(text, [line for line in every if line.number >= lines[0].number], rows):
        return "metis"
    firsts = [row[0] for row in rows if row]
    signed = any(_NETWORKX.match(line.text) for line in every)
    if signed and (distinct(firsts) or any("{" in line.text for line in lines)):
        return "adjlist"

    if {len(row) for row in rows} == {2}:
        return None
    numbers = [whole_numbers(row) for row in rows]
    largest = max((max(row[:2]) for row in numbers[1:] if row), default=0)
    sized = all(numbers) and len(rows[0]) <= 3 and (numbers[0] in ([0], [1]) or numbers[0][0] >= largest)
    widths = {len(row) for row in rows[sized:]}
    further = [field for row in rows for field in row[2:]]
    # Further names, or tuples, that are vertices too.
    recurring = 2 * sum(map(set(firsts).__contains__, further)) > len(further)
    named = recurring and not any(map(is_number, further))
    named = named or bool(further and GROUP.fullmatch(firsts[0]) and GROUP.fullmatch(further[0]))
    if not (named or (all(numbers) and len(widths) > 1)):
        return None
    if not named and all(row[1:2] == [len(row) - 2] for row in numbers[sized:]) and len(widths) > 2:
        cause = "the second number on each line counts those after it, and seems to be no vertex. Remove it"
        raise text.refusal(lines[sized].number, cause, LISTS)
    many, closed = len(widths) >= 3, set(firsts).issuperset(field for row in rows for field in row)
    if distinct(firsts) and many and (closed or (max(widths) >= 5 and not sized)):
        return "adjlist"
    if distinct(firsts[sized:]) or (many and (sized or max(widths) >= 5)):
        metis = advice("line i after the first lists the neighbours of vertex i", format="metis")
        raise text.refusal(lines[0].number, "these may be adjacency lists", LISTS, metis * sized, ARCS)
    return None


def have_colons(lines: list[Line]) -> bool:
    firsts = (line.text.partition(":")[0].strip() for line in lines)
    return all(_COLON.fullmatch(line.text) for line in lines) and distinct(list(firsts))


def _is_lgl(text: GraphText, every: list[Line]) -> bool:
    """Whether `# v` opens the list of v, with a neighbour and perhaps a weight on each line below."""
    heads: dict[str, list[list[str]]] = {}
    for line in (line for line in every if not is_blank(line.text)):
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
        raise text.refusal(every[0].number, f"'# {next(iter(heads))}' may be no comment", lgl, ARCS)
    return False


def _metis_size(line: Line) -> tuple[int, int, int, int] | None:
    """From `n m [code [count]]`: n, m, the numbers before a line's neighbours, and those for each of them."""
    numbers = whole_numbers(split_fields(line.text, None))
    n, m, code, count = [*numbers, *[0, 0, 0, 1][len(numbers) :]][:4]
    if not 2 <= len(numbers) <= 4 or code not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    return n, m, code // 100 + code // 10 % 10 * count, 1 + code % 10


def _is_metis(text: GraphText, every: list[Line], rows: list[list[str]]) -> bool:
    """Whether line i lists the neighbours of vertex i: then j is on line i just if i is on line j."""
    if not (size := _metis_size(every[0])):
        return False
    n, m, skip, step = size
    widths = {len(row[skip::step]) for row in rows[1:]} - {0}
    if not widths or (len(widths) == 1 and 2 * m not in (n * max(widths), (len(rows) - 1) * max(widths))):
        return False
    unbroken = takewhile(lambda pair: pair[1].number == every[0].number + pair[0], enumerate(every))
    lines = [line.text for _, line in unbroken if is_blank(line.text) or text.is_data(line.text)][1:]
    rows = [filled(split_fields(line, None))[skip::step] for line in lines]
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
        raise text.refusal(every[0].number, cause, advice(format=("metis", "gset")))
    return True


def read_metis(text: GraphText, layout: Layout) -> Listing:
    """Each edge comes both ways. A blank line is a vertex without neighbours."""
    lines = (line for line in text.lines() if line.number >= layout.start)
    if not (size := _metis_size(next(lines))):
        raise text.refusal(layout.start, "this is not the line `n m` that starts a METIS file")
    n, m, skip, step = size
    limits.check_limit(n, limits.MAX_VERTICES, "vertices", text.where(layout.start))
    degrees, heads, weights = array("i"), array("i"), array("d")
    for number, line in lines:
        if not (text.is_data(line) or (is_blank(line) and len(degrees) < n)):
            continue
        row = filled(split_fields(line, None))[skip:]
        ends = whole_numbers(row[::step])
        fits = len(ends) * step == len(row) and all(map(is_number, row[1::2] * (step - 1)))
        if not fits or len(degrees) == n or (ends and not 1 <= min(ends) <= max(ends) <= n):
            raise text.refusal(number, f"{shown(line)} is not one of {n:,} lists of vertices from 1 to {n:,}")
        degrees.append(len(ends))
        heads.extend(ends)
        weights.extend(float(cell.replace(",", ".")) for cell in row[1::2] * (step - 1))
        limits.check_limit(len(heads), limits.MAX_ARCS, "arcs", text.where(number))
    text.check_count(layout.start, "ends of edges", 2 * m, len(heads))
    tails = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    notes = [f"line {layout.start}: {n:,} vertices and {m:,} edges; line i below: the neighbours of vertex i"]
    notes += ["each line starts with weights of its vertex: unused"] * (skip > 0)
    notes += ["each neighbour is followed by a weight"] * (step > 1)
    arcs = np.column_stack([tails, np.array(heads) - 1])
    return Listing("metis", range(1, n + 1), arcs, np.array(weights) if step > 1 else None, notes, {})


def read_lists(text: GraphText, layout: Layout) -> Listing:
    """Each line is a vertex, and then its heads."""
    names: dict[str, int] = {}
    ends = array("i")
    for number, line in (line for line in text.lines() if text.is_data(line.text)):
        row = re.findall(r"\w+", line) if _COLON.fullmatch(line) else split_fields(line, layout.separator)
        row = filled(row, text.comments)
        if not row or not all(row) or ATTRIBUTES.match(row[-1]):
            raise text.refusal(number, f"{shown(line)} is not a vertex and its heads. Write one arc a line")
        if ".0" in line and text.labels != "names":  # pandas writes 7.0 in a column that has gaps
            row = [re.sub(r"^(\d+)\.0$", r"\1", name) for name in row]
        tail, *heads = (names.setdefault(name, len(names)) for name in row)
        ends.extend(end for head in heads for end in (tail, head))
        limits.check_limit(len(ends) // 2, limits.MAX_ARCS, "arcs", text.where(number))
    labels, arcs = in_order(list(names), ends, text.labels != "names")
    return Listing("adjlist", labels, arcs, None, ["column 1: tail", "all further columns: its heads"], {})
