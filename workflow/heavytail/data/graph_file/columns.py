"""The columns of an edge list: what separates them, what a header calls them, and which two are the arc."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from heavytail.data.graph_file.text import SEPARATORS, GraphText, filled, is_number, shown, split_fields
from heavytail.errors import suggest

_TITLE_LINES = 10
_ROLE = r"(node|vertex)?_?({})_?(node|vertex)?_?(id|name|label)?"
_TAIL = re.compile(_ROLE.format("source|src|from|origin|sender"))
_HEAD = re.compile(_ROLE.format("target|tgt|trg|dst|dest|destination|to|receiver|recipient"))
_NUMBERED = re.compile(r"(node|vertex|id|user|gene|protein|name|label|author|person)_?(?:id)?_?([12ab])")
_OTHER_PAIRS = (["tail", "head"], ["head", "tail"], ["start", "end"], ["parent", "child"])
_NOT_VERTICES = re.compile(r"id|index|row|(edge|arc|link)(_?id)?|time(stamp)?|date|year|weight|type|layer")
_SET_COLUMNS = "Set dicut.read.columns to the tail's and the head's, such as [1, 2]."


class Line(NamedTuple):
    number: int
    text: str


class Header(NamedTuple):
    """The row of column names, if there is one, and what follows from it."""

    line: Line | None
    separator: str | None
    columns: tuple[int, int] = (0, 1)
    known: bool = False  # its names are usual ones for the ends of an arc
    absent: bool = False  # the first line is an arc for certain


def usual_width(text: GraphText, lines: list[Line], separator: str | None) -> int:
    """The most common number of fields."""
    widths = Counter(len(filled(split_fields(line.text, separator), text.comments)) for line in lines)
    return widths.most_common(1)[0][0]


def choose_separator(text: GraphText, lines: list[Line]) -> str:
    """The separator of a file of names, in which a name may hold spaces."""
    bare = [re.sub(r'"[^"]*"|\{.*\}\s*$', "x", line.text).strip(" ") for line in lines]
    for name in ("tab", "semicolon", "comma"):
        separator = SEPARATORS[name]
        rows = [row for line in bare if len(row := filled(split_fields(line, separator))) > 1]
        if 2 * len(rows) < len(bare) or not rows:
            continue
        # "a b<tab>0.5" and "a b 0,5" may be an arc from a to b, with a weight.
        if all(" " in row[0] and is_number(row[1]) for row in rows):
            raise text.refusal(
                lines[0].number,
                f"the columns may be separated by a {name} or by spaces",
                f"Set dicut.read.separator to '{name}' or 'whitespace'.",
            )
        return separator
    return " "


def refuse_table(text: GraphText, lines: list[Line], separator: str | None) -> None:
    """Refuse an adjacency matrix or adjacency lists, whose first two columns would pass for arcs."""
    if text.columns:
        return
    rows = [filled(split_fields(line.text, separator), text.comments) for line in lines]
    widths = {len(row) for row in rows}
    if _is_matrix(rows):
        kind = "a dense matrix"
    elif len(widths) >= 3 and max(widths) >= 5 and all(field.isdigit() for row in rows for field in row):
        kind = "adjacency lists"
    else:
        return
    raise text.refusal(
        lines[0].number,
        f"this looks like {kind}. Save the graph with one arc a line",
        "If it is an edge list, set dicut.read.columns to [1, 2].",
    )


def refuse_false_names(text: GraphText, lines: list[Line], separator: str | None) -> None:
    """Refuse the likes of `a -> b` and `(1, 2)`, whose first two columns are not the vertices."""
    rows = [filled(split_fields(line.text, separator), text.comments) for line in lines]
    tails, heads, third = ({row[column] for row in rows if column < len(row)} for column in range(3))
    if text.columns or tails & heads:
        return
    bare_tails, bare_heads = ({re.sub(r"^\W+|\W+$", "", label) for label in side} for side in (tails, heads))
    if third and (bare_heads == {""} or third & (tails | heads)):
        raise text.refusal(lines[0].number, "the third column seems to hold vertices", _SET_COLUMNS)
    if bare_tails & bare_heads:
        raise text.refusal(
            lines[0].number,
            f"brackets or other marks stand around the vertices in {shown(lines[0].text)}. Remove them",
            "If they belong to the names, set dicut.read.columns to [1, 2].",
        )


def _is_matrix(rows: list[list[str]]) -> bool:
    labelled = not all(map(is_number, rows[0]))
    if labelled or len(rows[0]) == 1:  # a header, or the number of rows
        rows = rows[1:]
    indexed = labelled and rows and len(rows[0]) == len(rows) + 1
    if indexed or not any(row and is_number(row[0]) for row in rows):
        rows = [row[1:] for row in rows]
    n = len(rows)
    if n < 3 or len({len(row) for row in rows}) > 1 or not all(is_number(x) for row in rows[:9] for x in row):
        return False
    if len(rows[0]) != n or n >= 8:
        return len(rows[0]) == n or len(rows[0]) > 100
    values = [[float(field.replace(",", ".")) for field in row] for row in rows]
    return all(set(row) <= {0, 1} for row in values) or all(values[i][i] == 0 for i in range(n))


def find_header(text: GraphText, comments: list[Line], lines: list[Line], separator: str | None) -> Header:
    """The header, where the first lines show one."""
    line, known = _header_line(text, lines, separator)
    body = [other for other in lines if not line or other.number > line.number]
    rows = [filled(split_fields(other.text, separator), text.comments) for other in body]
    if line:
        own = separator or _separator_in(line.text)
        names = filled(split_fields(line.text, own))
        columns = _given_columns(text, line, names) or _columns_by_name(text, line, names, rows)
        return Header(line, separator if columns == (0, 1) else own, columns, known)
    columns = _given_columns(text, lines[0], []) or _columns_in_comment(comments, rows)
    return Header(None, separator, columns, absent=_weighted(rows))


def _separator_in(line: str) -> str:
    return next((separator for separator in "\t;," if separator in line), " ")


def _header_line(text: GraphText, lines: list[Line], separator: str | None) -> tuple[Line | None, bool]:
    """The header's line, and whether its names are usual ones."""
    if text.first_line in ("arc", "size"):
        return None, False
    rows = [filled(split_fields(line.text, separator), text.comments) for line in lines]
    for place, line in enumerate(lines[:_TITLE_LINES]):
        names = split_fields(line.text, separator or _separator_in(line.text))
        if _named_ends(names) and not _like_labels(names, rows[place + 1 :]):
            return line, True
        # A title has one cell, or stands above numbers.
        if len(rows[place]) > 1 and (separator or is_number(rows[place][0])):
            break
    if text.first_line == "header" or any(not str(column).isdigit() for column in text.columns):
        return lines[0], False
    first, rest = rows[0], rows[1:]
    if not rest or len(first) < 2:
        return None, False
    # Words above columns of numbers: in the first two columns, or in a third beside names.
    above = [_numeric(rest, column) and not is_number(name) for column, name in enumerate(first)]
    words = not any(map(is_number, first[:2])) and first[1]
    cells = split_fields(lines[0].text, separator or _separator_in(lines[0].text))
    index = len(cells) > 2 and not cells[0] and rest[0][:1] in (["0"], ["1"])
    return (lines[0] if (words and (all(above[:2]) or any(above[2:]))) or index else None), False


def _numeric(rows: list[list[str]], column: int) -> bool:
    return 3 * sum(column < len(row) and is_number(row[column]) for row in rows) > 2 * len(rows)


def _weighted(rows: list[list[str]]) -> bool:
    """Whether the first row has a number in a further column, as no header does."""
    return any(map(is_number, rows[0][2:])) and not all(map(is_number, rows[0]))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns that have usual names for the tail and the head of an arc."""
    names = [_plain(name) for name in names]
    tails, heads = ([i for i, name in enumerate(names) if role.fullmatch(name)] for role in (_TAIL, _HEAD))
    if tails and heads:
        return tails[0], heads[0]
    for place, (left, right) in enumerate(pairwise(map(_NUMBERED.fullmatch, names))):
        if left and right and left[1] == right[1] and left[2] + right[2] in ("12", "ab"):
            return place, place + 1
    return (0, 1) if names[:2] in _OTHER_PAIRS else None


def _like_labels(names: list[str], rows: list[list[str]]) -> bool:
    """Whether node1 and node2 stand above the likes of node3, and so are vertices."""
    stem = _NUMBERED.fullmatch(_plain(names[0]))
    return bool(stem and any(_plain(label).startswith(stem[1]) for row in rows for label in row[:2]))


def _given_columns(text: GraphText, line: Line, names: list[str]) -> tuple[int, int] | None:
    def place(column: int | str) -> int:
        if column in names:
            return names.index(str(column))
        if str(column).isdecimal() and int(column) > 0:
            return int(column) - 1
        raise text.refusal(
            line.number, f"no column {column!r} for dicut.read.columns{suggest(str(column), names)}"
        )

    return (place(text.columns[0]), place(text.columns[1])) if text.columns else None


def _columns_by_name(text: GraphText, line: Line, names: list[str], rows: list[list[str]]) -> tuple[int, int]:
    if len(rows) > 1 and all(len(row) > len(names) and row[0].isdecimal() for row in rows):
        firsts = [row[0] for row in rows]
        if firsts in ([str(start + i) for i in range(len(rows))] for start in (0, 1)):
            raise text.refusal(
                line.number, "the first column has no name, and may number the rows", _SET_COLUMNS
            )
    if ends := _named_ends(names):
        if min(ends) >= 2 and _plain(names[ends[0]]) == "from":  # these may be times
            raise text.refusal(line.number, f"{shown(line.text)} leaves the arc's columns open", _SET_COLUMNS)
        return ends
    if len(names) > 2 and _plain(names[0]) in ("", "unnamed_0"):  # the index of a data frame
        return 1, 2
    if len(names) > 2 and any(_NOT_VERTICES.fullmatch(_plain(name)) for name in names[:2]):
        raise text.refusal(line.number, f"{shown(line.text)} leaves the arc's columns open", _SET_COLUMNS)
    return 0, 1


def _columns_in_comment(comments: list[Line], rows: list[list[str]]) -> tuple[int, int]:
    """The columns by a header in a comment, such as `# time source target`."""
    for comment in comments[::-1]:
        bare = comment.text.strip()[1:].strip()
        names = split_fields(bare, _separator_in(bare))
        if len(names) == len(rows[0]) and (ends := _named_ends(names)):
            return ends
    return 0, 1
