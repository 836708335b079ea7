"""What a file declares of itself: its format, by its first bytes or a banner, and its size."""

import re
from dataclasses import replace

from heavytail.data.graph_file.detect.sample import has_names
from heavytail.data.graph_file.layout import DIMACS_OTHER, Layout, Size, checked_size, sized
from heavytail.data.graph_file.text import GraphText, advice
from heavytail.data.streams import binary_format
from heavytail.data.tabular.cells import Line, Rows, most_common, shown
from heavytail.data.tabular.delimiters import filled_fields, split_fields
from heavytail.data.tabular.numbers import is_number, whole_numbers

_BANNER = re.compile(
    r"\W*+matrix\s?market\W*+((matrix|vector)\W+(coordinate|array)\b|coordinate\b|(matrix)?\W*$)", re.I
)
_PROBLEM = re.compile(r"\W*p\W+(?:([a-z]+)\W+)?((?:[0-9]{1,100}\b\W*){2,4})", re.I)
_DIMACS_ARC = re.compile(r"\W*(e|a\W+[0-9]+)\W+[0-9]+\W+[0-9]+", re.I)
_COMMENTS = re.compile(r"(?:[\s\ufeff]|(?:[#%]|//)[^\r\n]*|/\*.*?\*/)*+", re.S)
_SIGNATURES = {
    "graphml": r"<(\?xml|!--|!doctype|graphml\b|gexf\b)",
    "gml": r'(version\s+\S+\s+)?(graph\s*\[|(creator|comment)\s+"[^"]*"\s+(version|graph|comment)\b)',
    "dot": r'(strict\s+)?(di)?graph\b\s*+("[^"]*"|[\w.]*)\s*\{',
    "pajek": r'([^\r\n]*+[\r\n]++){0,10}?[ \t"]*\*vertices\W+\d',
    "dl": r"dl[\s,]+(n[rcm]?[\s=]+\d|format\s*=)",
    "json": r"""\{\s*(["']|\d+:|$)|\[\s*([{\[(]|$)""",
}
_EDGES = "If it stands for a graph, write one edge a line, as `u v` or `u v weight`"
_FUNCTION = "To optimize it, write it as a problem of your own (docs/compare/suites.md)"
# Formats that are not read: a signature at the start of one of their first lines, and what to do.
_OTHERS = {
    "a QUBO in qbsolv's format": (r"p[ \t]+qubo[ \t]+\w+[ \t]+\d", _FUNCTION),
    "a TSPLIB file": (r"dimension[ \t]*:[ \t]*\d+\s+[a-z]|(node_coord|edge_(weight|data))_section\b", _EDGES),
    "a SteinLib file": (r"33d32945 stp|section graph\s+nodes\b", _EDGES),
    "a graph6 or sparse6 file": (r">>((di)?graph|sparse)6<<", _EDGES),
    "a program in MPS format": (r"rows\s*[\r\n]\s*[nelg][ \t]", _FUNCTION),
    "a program in LP format": (r"(min|max)imi[sz]e[ \t]*[\r\n]", _FUNCTION),
    "a formula in OPB format": (r"\* #variable=|min:[ \t]*[-+]?\d+ x\d", _FUNCTION),
}
STRUCTURED = (*_SIGNATURES, "gexf", "lgl", "mat", "npz")

_KONECT = re.compile(r"[^\w%]*%\W*+(sym|asym|bip)\b", re.I)
_COUNTS = re.compile(r"[^\w%]*%[\s%,;]*+([0-9]{1,30})[\s,;]+([0-9]{1,30})(?:[\s,;]+([0-9]{1,30}))?\W*$")
_SNAP_SIZE = re.compile(r"\W*nodes:\W*([0-9]{1,30})\W+edges:\W*([0-9]{1,30})\W*$", re.I)


def format_of(text: GraphText, first: bytes) -> str:
    """The format by the setting or by the first chunk, or `auto`. One that is not read is refused."""
    if (binary := binary_format(first)) == "workbook":
        raise text.refusal(None, "a workbook is not read as a graph. Save its sheet as CSV")
    if binary or text.format != "auto":
        return binary or text.format
    start = first[: 2**16].decode(errors="replace")
    code = start[_COMMENTS.match(start).end() :]  # type: ignore[union-attr]
    kind = next((kind for kind, form in _SIGNATURES.items() if code and re.match(form, code, re.I)), None)
    if kind == "json":
        raise text.refusal(1, "JSON, or a list of all arcs in brackets, is not read. Write one arc a line")
    if kind:
        return kind
    for name, (form, way) in _OTHERS.items():
        if match := re.search(rf"(?:\A|[\r\n])[ \t\ufeff]*+({form})", start, re.I):
            line = len(start[: match.start(1) + 1].splitlines())
            raise text.refusal(line, f"this is {name}, which is not read. {way}")
    return "auto"


def banner_in(lines: list[Line]) -> Line | None:
    """The line that starts a Matrix Market file."""
    return next((line for line in lines if _BANNER.match(line.text)), None)


def is_dimacs(text: GraphText, lines: list[Line]) -> bool:
    body = [line for line in lines if not DIMACS_OTHER.match(line.text)]
    if not body or text.labels == "names" or text.columns:
        return False
    arcs = [bool(_DIMACS_ARC.match(line.text)) for line in body]
    # In an edge list, p is a name like any other: a problem line differs by what follows it.
    rows = (split_fields(line.text, None) for line in body[1:])
    problem = _PROBLEM.match(body[0].text) and (any(arcs) or not has_names(list(rows)))
    return bool(problem) or 3 * sum(arcs) > 2 * len(body)


def with_problem_line(text: GraphText, layout: Layout, lines: list[Line]) -> Layout:
    """Add the size that a DIMACS file declares, if it does."""
    number, line = next((line for line in lines if not DIMACS_OTHER.match(line.text)), lines[0])
    layout = replace(layout, names=["", "", "weight"] if len(lines[-1].text.split()) <= 4 else [])
    if not (problem := _PROBLEM.match(line)):
        return layout
    word, (n, m, *more) = (problem[1] or "").lower(), map(int, re.findall("[0-9]+", problem[2]))
    if word in ("cnf", "wcnf", "hs"):
        raise text.refusal(number, f"{shown(line)} declares a formula or a hypergraph, not a graph")
    if word == "ocr" and more:  # the sizes of two sides and the edges; with a cutwidth, n lines give an order
        n, m = n + m, more[0]
    order = n if word == "ocr" and len(more) == 2 else 0
    return replace(layout, start=number + 1 + order, size=checked_size(text, Size(number, n, m)))


def check_no_appendix(text: GraphText, first: Line) -> None:
    """Refuse a size `n m` and m arcs that are followed by lines of another form. No setting reads these."""
    size, tails, width = whole_numbers(filled_fields(first.text, None)), set[int](), 0
    if text.first_line == "arc" or len(size) != 2 or not 3 < size[1] < 10**5:  # larger files take too long
        return
    lines = (line for line in text.lines() if line.number > first.number and text.is_data(line.text))
    for count, (number, line) in enumerate(lines):
        row = filled_fields(line, None, text.comments)
        ends, width = whole_numbers(row[:2]), width or len(row)
        if count == size[1] > len(tails) and len(row) != width:  # in adjacency lists, no tail repeats
            cause = f"other data follow the {count:,} declared arcs, as in OR-Library's Steiner files"
            way = advice(f"line {first.number} is no size", first_line="arc")
            raise text.refusal(number, f"{cause}. Remove the lines from here on", way)
        if count == size[1] or len(row) != width or not ends or max(ends) > size[0]:
            return
        tails.add(ends[0])


def with_comments(text: GraphText, layout: Layout, comments: list[Line]) -> Layout:
    """Add SNAP's `# Nodes: n Edges: m`, KONECT's kind and `% m n n`, and a matrix's `% n n m`."""
    konect = next((match[1].lower() for line in comments if (match := _KONECT.match(line.text))), None)
    if konect:
        layout = replace(layout, names=["", "", "", "time"])
    for number, line in comments:
        size = layout.commented
        if counts := _SNAP_SIZE.match(line):
            size = Size(number, int(counts[1]), int(counts[2]))
        elif match := _COUNTS.match(line):
            a, b, c = (int(digits or -1) for digits in match.groups())
            if (konect and c >= 0) or a != b == c:
                size = Size(number, b + c if konect == "bip" else b, a)
            elif layout.format == "mtx" or (a == b and c >= 0):
                size = Size(number, a, c, b) if c >= 0 else Size(number, a, b)
        layout = replace(layout, commented=size)
    said = any(re.search(r"\bbip(artite)?\b", line.text, re.I) for line in comments)
    sides = "separate" if konect == "bip" else "open" if said else "shared"
    return replace(layout, sides=sides if text.sides == "auto" else text.sides)


def with_size(text: GraphText, layout: Layout, first: Line, rows: Rows) -> Layout:
    """Add the size line: for certain where the arcs have other columns than it, and else with a doubt."""
    width = most_common(map(len, rows[1:] or rows))
    layout, certain = replace(layout, width=width), text.first_line == "size" or layout.format == "gset"
    if text.first_line == "arc" or (text.first_line == "header" and layout.header):
        return layout
    if text.first_line == "header":
        return replace(layout, start=first.number + 1, header=first)
    fields = filled_fields(first.text, None, text.comments)
    # Some copies of Gset start with the likes of `800 19176 J`.
    remark = len(fields) == 3 and fields[2].isalpha() and all(map(is_number, rows[-1][2:]))
    numbers = whole_numbers(fields[:2] if remark else fields)
    if len(numbers) not in (2, 3):
        if certain:
            raise text.refusal(first.number, f"{shown(first.text)} is no size, as the settings have it")
        return layout

    size = Size(first.number, numbers[0], numbers[-1], numbers[1] if len(numbers) == 3 else None)
    if layout.format == "mtx" and numbers == [numbers[0]] * 2:  # rows and columns, or a loop
        size = size._replace(arcs=None)
    if not certain and (len(fields) == width or layout.header):
        return replace(layout, size=size, doubtful=True)
    return sized(text, layout, size)
