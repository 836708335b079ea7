"""Deciding from the start of a file what it is: by its format's signature, or else by its rows' shape."""

import re
from dataclasses import replace
from itertools import chain

from heavytail.data.graph_file.detect import declared
from heavytail.data.graph_file.detect.columns import with_roles
from heavytail.data.graph_file.detect.header import named_ends, with_header
from heavytail.data.graph_file.detect.sample import Sample, find_delimiter, have_colons, take_sample
from heavytail.data.graph_file.detect.shapes import format_by_shape, with_metis_size
from heavytail.data.graph_file.layout import Layout, arc_fields
from heavytail.data.graph_file.text import MATRIX_FORMATS, GraphText
from heavytail.data.tabular.delimiters import filled, filled_fields

_VALUES = {"pattern": ["undeclared"], "complex": ["real", "imaginary"], "real|integer|double": ["weight"]}


def detect_layout(text: GraphText) -> Layout:
    """What the file is. The parsers follow this description, and never look for another."""
    chunks = text.chunks()
    first = next(chunks, b"")
    if (kind := declared.format_of(text, first)) in declared.STRUCTURED:
        return Layout(kind, structured=True)

    sample = take_sample(text, chain([first], chunks))
    lines = sample.lines
    if banner := declared.banner_in([*sample.comments, lines[0]]):
        if kind == "biadjacency" or re.search(r"\barray\b", banner.text, re.I):
            return Layout("mtx", banner.number, structured=True)
        kind, lines = "mtx", [line for line in lines if line != banner]
        sample = replace(sample, comments=[*sample.comments, banner], lines=lines)
        if not lines:
            raise text.refusal(banner.number, "the graph has no arcs")
    elif kind == "auto":
        kind = "dimacs" if declared.is_dimacs(text, lines) else "adjlist" if have_colons(lines) else kind

    if kind in ("auto", "adjlist", "edgelist", "gset"):
        declared.check_no_appendix(text, lines[0])
    sample.rows = [filled_fields(line.text, None, text.comments) for line in lines]
    if delimiter := None if kind in ("mtx", "dimacs") else find_delimiter(text, lines, sample.rows):
        sample.rows = [filled_fields(line.text, delimiter, text.comments) for line in lines]
    if kind == "auto" and not text.columns and not named_ends(sample.rows[0]):
        kind = format_by_shape(text, sample) or kind
    layout = Layout(kind, lines[0].number, structured=kind == "lgl", delimiter=delimiter)
    if kind == "metis":
        return with_metis_size(text, layout, lines[0])
    return layout if kind in ("lgl", "adjlist", *MATRIX_FORMATS) else _arc_layout(text, layout, sample)


def _arc_layout(text: GraphText, layout: Layout, sample: Sample) -> Layout:
    """The layout of Matrix Market, DIMACS, Gset, IOH or an edge list. `auto` is one of the last three."""
    comments, lines, rows = sample.comments, sample.lines, sample.rows
    kind, first, flag = layout.format, lines[0], rows[0] in (["0"], ["1"])
    if kind == "dimacs":
        layout = declared.with_problem_line(text, layout, lines)
    elif kind == "ioh" or (kind == "auto" and flag and text.first_line == "auto" and not layout.delimiter):
        if not flag:
            raise text.refusal(first.number, "an IOH file starts with 0 (undirected) or 1 (directed)")
        layout = replace(layout, format="ioh", start=first.number + 1, header=first)
    elif kind in ("mtx", "gset"):
        words = banner.text if (banner := declared.banner_in(comments)) else ""
        values = next((names for word, names in _VALUES.items() if re.search(word, words, re.I)), [])
        layout = declared.with_comments(text, replace(layout, names=["", "", *values]), comments)
        layout = declared.with_size(text, layout, first, rows)
    else:
        layout = declared.with_comments(text, replace(layout, format="edgelist"), comments)
        layout = with_header(text, layout, sample)
        if text.first_line == "size" or (kind == "auto" and layout.doubtful and not layout.named):
            place = sum(line.number < layout.start for line in lines)
            layout = declared.with_size(text, layout, lines[place], rows[place:])
    body = (line for line, row in zip(lines, rows, strict=True) if line.number >= layout.start and row[2:])
    wide = [filled(row, text.comments) for line in body if (row := arc_fields(text, layout, line.text))]
    return with_roles(text, replace(layout, known_ends=bool(named_ends(layout.names))), wide)
