"""Telling from the start of a graph file what format it has, and which of its lines and fields are arcs."""

import re
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from heavytail.data import limits
from heavytail.data.graph_file.columns import (
    Line,
    choose_separator,
    find_header,
    refuse_false_names,
    refuse_table,
    usual_width,
)
from heavytail.data.graph_file.text import (
    SEPARATORS,
    GraphText,
    filled,
    shown,
    split_fields,
    whole_number,
)

MATRIX_MARKET, DIMACS, GSET, EDGE_LIST = "Matrix Market", "DIMACS", "Gset", "edge list"

_SAMPLE_LINES = 1000
_SAMPLE_BLOCKS = 8
_BANNER = re.compile(
    r"\W*matrix\s?market\W*((matrix|vector)\W+(coordinate|array)\b|coordinate\b|(matrix)?\W*$)", re.I
)
_KONECT = re.compile(r"\W*%\W*(sym|asym|bip)\W+\w*(weighted|positive|posweight|signed|dynamic)", re.I)
_KONECT_SIZE = re.compile(r"\W*%\W*([0-9]{1,30})\W+[0-9]+\W+[0-9]+\W*$")
_SNAP_SIZE = re.compile(r"\W*nodes:\W*[0-9]+\W+edges:\W*([0-9]{1,30})\W*$", re.I)
_DIMACS_SIZE = re.compile(r"\W*p\W+(?:[a-z]+\W+)?([0-9]{1,100})\W+([0-9]{1,100})\b", re.I)
_DIMACS_ARC = re.compile(r"\W*(e|a\W+[0-9]+)\W+[0-9]+\W+[0-9]+", re.I)
DIMACS_OTHER = re.compile(r'[\s"]*(c(\W|$)|n\W+[0-9])', re.I)  # comments, and weights of vertices
_NUMBERS = re.compile(
    r"([-+]?[0-9]*(\.[0-9]*)?((?<=[0-9.])[eE][-+]?[0-9]+)?)([ \t\xa0,;][-+0-9. \t\xa0,;]*)?"
)
_OTHER_FORMATS = {
    "GraphML or other XML": r"<(\?xml|graphml|gexf)",
    "GML": r'graph\s*\[|Creator\s+"',
    "DOT": r"(strict\s+)?(di)?graph\b.*\{",
    "Pajek": r"\*(vertices|network)\b",
    "JSON": r'[{\[]\s*(["{\[]|$)',
}


class Size(NamedTuple):
    """What a line declares. A comment declares no vertices, and `n n` no arcs."""

    line: int
    vertices: int | None
    arcs: int | None
    matrix_columns: int | None = None


@dataclass(frozen=True)
class Layout:
    """How to read the lines from `start` on."""

    format: str
    start: int
    size: Size | None = None
    doubtful: bool = False  # the line at `start` may be a size or a header, which only the rest can tell
    header: Line | None = None
    named: bool = False
    separator: str | None = None  # as `split_fields` takes it
    columns: tuple[int, int] = (0, 1)
    width: int = 2  # the usual number of fields
    bipartite: bool = False


def detect_layout(text: GraphText) -> Layout:
    """Read the first lines of a file, and refuse what is plainly no list of arcs."""
    comments, lines = _sample(text)
    if not lines:
        raise text.refusal(1, "the graph has no arcs. The file is empty, or holds only comments")
    for kind, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, lines[0].text.strip(), re.I):
            raise text.refusal(lines[0].number, f"{kind} is not read. Save the graph as an edge list")
    banner = next((line for line in [*comments, lines[0]] if _BANNER.match(line.text)), None)
    if banner:
        return _matrix_market(text, banner, [line for line in lines if line != banner])
    return _dimacs(text, lines) or _edge_list(text, comments, lines)


def _sample(text: GraphText) -> tuple[list[Line], list[Line]]:
    """The comments before the first line of data, and the first lines of data."""
    comments: list[Line] = []
    lines: list[Line] = []
    number = 0
    with closing(text.blocks()) as blocks:  # type: ignore[type-var]
        for block in islice(blocks, _SAMPLE_BLOCKS):
            for raw in block.splitlines():
                number += 1
                if not raw or (line := text.line(raw, number)).lower().startswith(("sep=", '"sep=')):
                    continue
                if text.is_data(line):
                    lines.append(Line(number, line))
                elif not lines and len(comments) < _SAMPLE_LINES:
                    comments.append(Line(number, line))
                if len(lines) == _SAMPLE_LINES:
                    return comments, lines
    return comments, lines


def _matrix_market(text: GraphText, banner: Line, lines: list[Line]) -> Layout:
    if re.search(r"\b(array|vector)\b", banner.text, re.I):
        raise text.refusal(banner.number, "a dense matrix or a vector. Save the graph in coordinate form")
    if not lines:
        raise text.refusal(banner.number, "the graph has no arcs")
    return _with_size(text, Layout(MATRIX_MARKET, lines[0].number), lines)


def _dimacs(text: GraphText, lines: list[Line]) -> Layout | None:
    body = [line for line in lines if not DIMACS_OTHER.match(line.text)]
    if not body or text.labels == "names" or text.columns:
        return None
    arcs = [bool(_DIMACS_ARC.match(line.text)) for line in body]
    problem = _DIMACS_SIZE.match(body[0].text)
    # In an edge list, p is a name like any other: a problem line differs by what follows it.
    if problem and (any(arcs) or not _has_names(body[1:], None, (0, 1))):
        size = checked_size(text, Size(body[0].number, int(problem[1]), int(problem[2])))
        return Layout(DIMACS, size.line + 1, size)
    if 3 * sum(arcs) > 2 * len(body):
        return Layout(DIMACS, body[0].number)
    return None


def _edge_list(text: GraphText, comments: list[Line], lines: list[Line]) -> Layout:
    separator = SEPARATORS.get(text.separator)
    if not separator and (text.labels == "names" or _has_names(lines[1:] or lines, None, (0, 1))):
        separator = choose_separator(text, lines)
    refuse_table(text, lines, separator)
    header = find_header(text, comments, lines, separator)
    separator = header.separator
    body = [line for line in lines if not header.line or line.number > header.line.number]
    if not body:
        raise text.refusal(lines[-1].number, "the graph has no arcs")

    layout = Layout(
        EDGE_LIST, body[0].number, header=header.line, separator=separator, columns=header.columns
    )
    layout = _from_comments(replace(layout, width=usual_width(text, body, separator)), comments)
    named = text.labels == "auto" and _has_names(body[1:] or body, separator, header.columns)
    if text.labels == "names" or (named and text.first_line != "size"):
        if not header.known and header.columns == (0, 1):
            refuse_false_names(text, body, separator)
        doubtful = text.first_line == "auto" and not header.line and not header.absent and not layout.size
        return replace(layout, named=True, doubtful=doubtful)
    if text.first_line != "size" and (layout.size or layout.bipartite or header.known):
        return layout
    return _with_size(text, layout, body)


def _has_names(lines: list[Line], separator: str | None, columns: tuple[int, int]) -> bool:
    """Whether names are the rule. Where they are the exception, they are text among the arcs."""
    rows = [split_fields(line.text, separator) for line in lines]
    with_names = sum(any(not _NUMBERS.fullmatch(row[c]) for c in columns if c < len(row)) for row in rows)
    return 3 * with_names > 2 * len(rows)


def _from_comments(layout: Layout, comments: list[Line]) -> Layout:
    """Add what SNAP and KONECT say in comments."""
    konect = None
    for line in comments:
        if counts := _SNAP_SIZE.match(line.text) or (konect and _KONECT_SIZE.match(line.text)):
            layout = replace(layout, size=Size(line.number, None, int(counts[1])))
        elif kind := _KONECT.match(line.text):
            konect = kind[1].lower()
    return replace(layout, bipartite=konect == "bip")


def _with_size(text: GraphText, layout: Layout, lines: list[Line]) -> Layout:
    """Add the size line: for certain where the arcs have other columns than it, and else with a doubt."""
    first, width = lines[0], usual_width(text, lines[1:] or lines, layout.separator)
    layout = replace(layout, width=width)
    if text.first_line == "arc" or (text.first_line == "header" and layout.header):
        return layout
    if text.first_line == "header":
        return replace(layout, start=first.number + 1)
    fields = filled(split_fields(first.text, None), text.comments)
    numbers = [number for number in map(whole_number, fields) if number is not None]
    if len(numbers) != len(fields) or len(numbers) not in (2, 3):
        if text.first_line == "size":
            raise text.refusal(
                first.number, f"{shown(first.text)} is no size, as dicut.read.first_line has it"
            )
        return layout

    size = Size(first.number, numbers[0], numbers[-1], numbers[1] if len(numbers) == 3 else None)
    if layout.format == MATRIX_MARKET and numbers == [numbers[0]] * 2:  # rows and columns, or a loop
        size = size._replace(arcs=None)
    if text.first_line == "auto" and (len(numbers) == width or layout.header):
        return replace(layout, size=size, doubtful=True)
    return replace(
        layout, format=sized_format(layout, size), start=first.number + 1, size=checked_size(text, size)
    )


def sized_format(layout: Layout, size: Size) -> str:
    """The format of a file whose first line is its size."""
    return MATRIX_MARKET if layout.format == MATRIX_MARKET or size.matrix_columns is not None else GSET


def checked_size(text: GraphText, size: Size) -> Size:
    """Refuse a size that is not square, or is past the limits."""
    if size.matrix_columns not in (None, size.vertices):
        raise text.refusal(
            size.line,
            f"the matrix is not square ({size.vertices} × {size.matrix_columns}), so it is no graph",
            "If this line is an arc, set dicut.read.first_line to 'arc'.",
        )
    limits.check_limit(size.vertices or 0, limits.MAX_VERTICES, "vertices", f"{text.path}, line {size.line}")
    limits.check_limit(size.arcs or 0, limits.MAX_ARCS, "arcs", f"{text.path}, line {size.line}")
    return size
