"""Deciding from the start of a file what it is: by a mark of its format, or else by its rows' shape."""

import re
from collections.abc import Iterable
from itertools import chain, islice

from heavytail.data.graph_file import lists, matrices
from heavytail.data.graph_file.columns import Rows, choose_separator, has_names, named_ends
from heavytail.data.graph_file.fields import GROUP, ITEMS, SEPARATORS, TUPLE, filled, split_fields
from heavytail.data.graph_file.layout import BANNER, arc_layout, is_dimacs
from heavytail.data.graph_file.listing import Layout
from heavytail.data.graph_file.text import GraphText, Line, is_blank
from heavytail.data.libraries import stored_format
from heavytail.data.streams import BINARY

_SAMPLE_LINES = 1000
_SAMPLE_BLOCKS = 8
_COMMENTS = re.compile(r"(?:[\s\ufeff]|(?:[#%]|//)[^\r\n]*|/\*.*?\*/)*+", re.S)
_MARKS = {
    "graphml": r"<(\?xml|!--|!doctype|graphml\b|gexf\b)",
    "gml": r'(version\s+\S+\s+)?(graph\s*\[|(creator|comment)\s+"[^"]*"\s+(version|graph|comment)\b)',
    "dot": r'(strict\s+)?(di)?graph\b\s*+("[^"]*"|[\w.]*)\s*\{',
    "pajek": r'([^\r\n]*+[\r\n]++){0,10}?[ \t"]*\*vertices\W+\d',
    "dl": r"dl[\s,]+(n[rcm]?[\s=]+\d|format\s*=)",
    "json": r"""\{\s*(["']|\d+:|$)|\[\s*([{\[(]|$)""",
}
_FOREIGN = (*_MARKS, "gexf", "lgl", "mat", "npz")


def detect_layout(text: GraphText) -> Layout:
    """What the file is. The readers follow this description, and never look for another."""
    chunks = text.chunks()
    first = next(chunks, b"")
    if stored := stored_format(first):
        return Layout(stored, foreign=True)
    if first.startswith(BINARY):
        raise text.refusal(None, "a workbook is not read as a graph. Save its sheet as CSV")
    kind = _marked(first[: 2**16].decode(errors="replace")) if text.format == "auto" else text.format
    if kind == "json":
        raise text.refusal(1, "JSON, or a list of all arcs in brackets, is not read. Write one arc a line")
    if kind in _FOREIGN:
        return Layout(kind, foreign=True)

    every = _sample(text, islice(text.blocks(chain([first], chunks)), _SAMPLE_BLOCKS))
    lines = [line for line in every if text.is_data(line.text)]
    if not lines:
        raise text.refusal(1, "the graph has no arcs. The file is empty, or holds only comments")
    comments = [line for line in every if line.number < lines[0].number and not is_blank(line.text)]
    if banner := next((line for line in [*comments, lines[0]] if BANNER.match(line.text)), None):
        if kind == "biadjacency" or re.search(r"\barray\b", banner.text, re.I):
            return Layout("mtx", banner.number, foreign=True)
        kind, comments, lines = "mtx", [*comments, banner], [line for line in lines if line != banner]
        if not lines:
            raise text.refusal(banner.number, "the graph has no arcs")
    elif kind == "auto" and is_dimacs(text, lines):
        kind = "dimacs"
    elif kind == "auto" and lists.have_colons(lines):
        kind = "adjlist"
    rows = [filled(split_fields(line.text, None), text.comments) for line in lines]
    if separator := None if kind in ("mtx", "dimacs") else _separator(text, lines, rows):
        rows = [filled(split_fields(line.text, separator), text.comments) for line in lines]
    if kind == "auto" and not text.columns and not named_ends(rows[0]):
        kind = lists.kind_of(text, every, lines, rows) or matrices.kind_of(text, lines, rows) or kind
    layout = Layout(kind, lines[0].number, foreign=kind == "lgl", separator=separator)
    whole = kind in ("lgl", "metis", "adjlist", *matrices.KINDS)
    return layout if whole else arc_layout(text, layout, comments, lines, rows)


def _marked(start: str) -> str:
    start = start[_COMMENTS.match(start).end() :]  # type: ignore[union-attr]
    return next((kind for kind, mark in _MARKS.items() if start and re.match(mark, start, re.I)), "auto")


def _sample(text: GraphText, blocks: Iterable[bytes]) -> list[Line]:
    """The first lines, with as many comments and blank lines as there may be data."""
    every: list[Line] = []
    seen = [0, 0]
    for line in text.lines(blocks):
        data = text.is_data(line.text)
        seen[data] += 1
        if data or seen[False] <= _SAMPLE_LINES:
            every.append(line)
        if seen[True] == _SAMPLE_LINES:
            break
    return every


def _separator(text: GraphText, lines: list[Line], rows: Rows) -> str | None:
    """As `split_fields` takes it. Between numbers, any separator will do."""
    if text.separator != "auto":
        return SEPARATORS[text.separator]
    body = lines[1:] or lines
    if all(line.text.lstrip()[:1] in ("(", "[") for line in body):
        if all(GROUP.fullmatch(line.text.strip(" \t,;")) for line in lines[: len(body)] + body):
            return TUPLE
        if all(GROUP.fullmatch(item) for line in body for item in split_fields(line.text, ITEMS)[:2]):
            return ITEMS
    named = (text.labels == "names" or has_names(rows[1:] or rows)) and not lists.have_colons(lines)
    return choose_separator(text, lines) if named else None
