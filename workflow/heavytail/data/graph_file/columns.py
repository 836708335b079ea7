"""The columns of a list of arcs: what separates them, what a header calls them, and the role of each."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from heavytail.data.graph_file.fields import (
    ATTRIBUTES,
    SEPARATORS,
    SPREADSHEET_ERROR,
    TUPLE,
    ZERO,
    counts_up,
    distinct,
    filled,
    is_number,
    plain,
    separator_in,
    shown,
    split_fields,
    whole_numbers,
)
from heavytail.data.graph_file.listing import Layout
from heavytail.data.graph_file.lists import LISTS
from heavytail.data.graph_file.text import GraphText, Line, advice
from heavytail.data.graph_file.weights import entries, further_roles
from heavytail.errors import suggest

DIMACS_OTHER = re.compile(r'[\s"]*(c(\W|$)|n\W+[0-9])', re.I)  # comments, and weights of vertices

Rows = list[list[str]]

_MAY_HOLD_MARKS = re.compile('["{]|' + SPREADSHEET_ERROR.pattern)  # of comments, which then start none
_MARKS_AROUND = re.compile(r"^\W+|\W+$")
_TITLE_LINES = 10
_MOST_COLUMNS = 100  # that are given a role
_ROLE = r"(node|vertex)?_?({})_?(node|vertex)?_?(id|name|label)?"
_TAIL = re.compile(_ROLE.format("source|src|from|origin|sender|start_id|subject|caller"))
_HEAD = re.compile(
    _ROLE.format("target|tgt|trg|dst|dest|destination|to|receiver|recipient|end_id|object|callee")
)
_NUMBERED = re.compile(r"(node|vertex|id|user|gene|protein|name|label|author|person)_?(?:id)?_?([12ab])")
_OTHER_PAIRS = (["tail", "head"], ["head", "tail"], ["start", "end"], ["parent", "child"])
_INDEX = re.compile(r"|unnamed_0(_\d+)?")  # of a data frame
_NOT_VERTICES = re.compile(r"id|index|row|(edge|arc|link)(_?id)?|time(stamp)?|date|year|weight|type|layer")
_NUMBERS = re.compile(
    r"[-+]?[0-9]*+(\.[0-9]*+)?((?<=[0-9.])[eE][-+]?[0-9]+)?([ \t\xa0,;][-+0-9. \t\xa0,;]*)?"
)


def arc_fields(text: GraphText, layout: Layout, line: str) -> list[str] | None:
    """The fields of a line of data, or None if the format has it hold no arc."""
    if layout.format == "dimacs":
        fields = split_fields(line, None)
        return None if DIMACS_OTHER.match(line) else fields[fields[:1] in (["e"], ["a"], ["E"], ["A"]) :]
    if not layout.named:
        if "\t" in line and layout.width > 2:  # tabs may line numbers up, or frame an empty cell
            cells = split_fields(line, "\t")
            if len(cells) == layout.width and not all(cells) and all(" " not in cell for cell in cells):
                return cells
        for mark in text.comments:
            if line.find(mark) > 0 and max(layout.columns) == 1 and not _MAY_HOLD_MARKS.search(line):
                line = line.partition(mark)[0]
    return split_fields(line, layout.separator)


def usual_width(rows: Rows) -> int:
    """The most common number of fields."""
    return Counter(map(len, rows)).most_common(1)[0][0]


def has_names(rows: Rows, columns: tuple[int, int] = (0, 1)) -> bool:
    """Whether names are the rule. Where they are the exception, they are text among the arcs."""
    with_names = sum(any(not _NUMBERS.fullmatch(row[c]) for c in columns if c < len(row)) for row in rows)
    return 3 * with_names > 2 * len(rows)


def choose_separator(text: GraphText, lines: list[Line]) -> str:
    """The separator of a file of names, in which a name may hold spaces."""
    bare = [re.sub(r'"[^"]*"', "x", ATTRIBUTES.split(line.text)[0]).strip(" ") for line in lines]
    for name in ("tab", "semicolon", "comma"):
        rows = [row for line in bare if len(row := filled(split_fields(line, SEPARATORS[name]))) > 1]
        if not rows or (2 * len(rows) < len(bare) and any(" " in line for line in bare)):
            continue
        # "a b<tab>0.5" and "a b 0,5" may be an arc from a to b, with a weight.
        if all(" " in row[0] and is_number(row[1]) for row in rows):
            cause = f"the columns may be separated by a {name} or by spaces"
            raise text.refusal(lines[0].number, cause, advice(separator=(name, "whitespace")))
        return SEPARATORS[name]
    return "|" if all("|" in line and " " not in line for line in bare) else " "


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that have usual names for the tail and the head of an arc."""
    names = [plain(name) for name in names]
    tails, heads = ([i for i, name in enumerate(names) if role.fullmatch(name)] for role in (_TAIL, _HEAD))
    if tails and heads:
        return tails[0], heads[0]
    for place, (left, right) in enumerate(pairwise(map(_NUMBERED.fullmatch, names))):
        if left and right and left[1] == right[1] and left[2] + right[2] in ("12", "ab"):
            return place, place + 1
    return (0, 1) if names[:2] in _OTHER_PAIRS else None


def with_header(
    text: GraphText, layout: Layout, comments: list[Line], lines: list[Line], rows: Rows
) -> Layout:
    """Add an edge list's header, the columns of its arcs, and whether its labels are names."""
    separator = layout.separator
    header, known = _header(text, lines, rows, separator)
    skipped = lines.index(header) + 1 if header else 0
    if not (body := lines[skipped:]):
        raise text.refusal(lines[-1].number, "the graph has no arcs")
    rows = rows[skipped:]
    width, first = usual_width(rows), rows[0]
    if header:
        own = separator or separator_in(header.text)
        names = filled(split_fields(header.text, own))
        quoted = all(re.match(r'"[^"]*"[^"]+$', line.text) for line in body) and distinct(_column(rows, 0))
        if len(names) == width - 1 > 1 and (quoted or _numbers_rows(rows, 0)):  # R gives row names no name
            names = ["", *names]
        columns = _given_columns(text, header, names) or _columns_by_name(text, header, names)
        separator = separator if columns == (0, 1) else own
    else:
        names = _names_in_comment(comments, width) or list(layout.names)
        columns = _given_columns(text, lines[0], []) or named_ends(names) or (0, 1)
    named = text.labels == "names" or (text.labels == "auto" and has_names(rows[1:] or rows, columns))
    if not text.columns and not named_ends(names):
        _check_no_matrix(text, body[0], rows, names)
        _check_ends(text, body[0], rows, columns[0], named)
    if named:  # a header has no weight
        doubtful = not header and (all(map(is_number, first)) or not any(map(is_number, first[2:])))
    else:
        doubtful = not (known or layout.sides == "separate" or separator == TUPLE)
        doubtful = doubtful and (columns == (0, 1) or len(first) < width)
    doubtful = doubtful and text.first_line == "auto" and not layout.remarked
    if doubtful and not comments and first == [str(place) for place in range(width)]:
        layout = replace(layout, numbered_columns=separator_in(body[0].text))
    layout = replace(layout, start=body[0].number, header=header, doubtful=doubtful, named=named)
    return replace(layout, separator=separator, width=width, names=names, columns=columns)


def _header(text: GraphText, lines: list[Line], rows: Rows, sep: str | None) -> tuple[Line | None, bool]:
    """The header's line, and whether it is one for certain."""
    if text.first_line in ("arc", "size"):
        return None, False
    for place, line in enumerate(lines[:_TITLE_LINES]):
        names = split_fields(line.text, sep or separator_in(line.text))
        stem = _NUMBERED.fullmatch(plain(names[0])) if names else None  # node1 is a vertex if node3 is one
        below = (plain(label) for row in rows[place + 1 :] for label in row[:2])
        if named_ends(names) and not (stem and any(label.startswith(stem[1]) for label in below)):
            return line, True
        # A title has one cell, or stands above numbers.
        if len(rows[place]) > 1 and (sep or is_number(rows[place][0])):
            break
    if text.first_line == "header" or any(not str(column).isdigit() for column in text.columns):
        return lines[0], False
    first, rest = rows[0], rows[1:]
    if not rest or len(first) < 2:
        return None, False
    if _heads_frame(text, lines, first, rest, sep):
        return lines[0], True
    if not first[1] or any(map(is_number, first[:2])):
        return None, False
    # Words above columns of numbers: in the first two columns, or in a third beside names.
    above = [
        not is_number(name) and 3 * sum(map(is_number, _column(rest, place))) > 2 * len(rest)
        for place, name in enumerate(first[:_MOST_COLUMNS])
    ]
    return (lines[0] if all(above[:2]) or any(above[2:]) else None), False


def _heads_frame(text: GraphText, lines: list[Line], first: list[str], rest: Rows, sep: str | None) -> bool:
    """Whether the first line is the header of a data frame: it has no name for the index, or numbers."""
    cells, own = split_fields(lines[0].text, sep or separator_in(lines[0].text)), _column(rest, 0)
    if len(cells) > 2 and not cells[0]:
        return counts_up(own[:1]) or (distinct(own) and all(line.text[0].isdigit() for line in lines[1:]))
    if len(first) == len(rest[0]) - 1 and not any(map(is_number, first)):
        return _numbers_rows(rest, 0)
    if first != [str(place) for place in range(len(rest[0]))]:
        return False
    ends, last = own + _column(rest, 1), _column(rest, -1)
    if not any(map(str.isdigit, ends)) or ('"' in lines[0].text and '"' not in lines[1].text):
        return True
    if len(rest) > 3 and all("." in cell for cell in last):
        raise text.header_or_arc(lines[0].number, "it may number the columns, and has no decimal point")
    return False


def _column(rows: Rows, place: int) -> list[str]:
    return [row[place] for row in rows if row and place < len(row)]


def _given_columns(text: GraphText, line: Line, names: list[str]) -> tuple[int, int] | None:
    def place(column: int | str) -> int:
        if column in names:
            return names.index(str(column))
        if str(column).isdecimal() and int(column) > 0:
            return int(column) - 1
        hint = suggest(str(column), names)
        raise text.refusal(line.number, f"no column {column!r} for dicut.read.columns{hint}")

    return (place(text.columns[0]), place(text.columns[1])) if text.columns else None


def _columns_by_name(text: GraphText, line: Line, names: list[str]) -> tuple[int, int]:
    words, ends = [plain(name) for name in names], named_ends(names)
    if ends and (words[ends[0]] != "from" or all(map(_INDEX.fullmatch, words[1 : min(ends)]))):
        return ends  # further to the right, `from` and `to` may be times
    first = len(list(takewhile(_INDEX.fullmatch, words[:-2])))
    if ends or (len(words) > first + 2 and any(map(_NOT_VERTICES.fullmatch, words[first : first + 2]))):
        first += words[first : first + 2] == ["level_0", "index"]  # an index that pandas has reset twice
        likely = [i + 1 for i, word in enumerate(words) if i >= first and not _NOT_VERTICES.fullmatch(word)]
        likely = [end + 1 for end in ends] if ends else [*likely, 2, 3][:2]
        cause = f"{shown(line.text)} leaves the arc's columns open"
        raise text.refusal(line.number, cause, advice("these are the tail's and the head's", columns=likely))
    return first, first + 1


def _names_in_comment(comments: list[Line], width: int) -> list[str]:
    """The names of the columns by a comment such as `# time source target` or `# u v year`."""
    for comment in comments[::-1]:
        bare = comment.text.strip()[1:].strip()
        names = split_fields(bare, separator_in(bare))
        short = [plain(name) for name in names[:2]] in (["u", "v"], ["i", "j"], ["a", "b"])
        if len(names) == width and (short or named_ends(names)):
            return names
    return []


def _numbers_rows(rows: Rows, place: int) -> bool:
    """Whether a column may hold the numbers or the times of the rows, and the next two the arc."""
    own, tails, heads = (_column(rows, place + i) for i in range(3))
    if len(heads) < len(rows) or not (numbers := whole_numbers(own)):
        return False
    left, right = whole_numbers(tails), whole_numbers(heads)
    if not (left and right):
        words = not any(map(is_number, tails + heads))
        return words and (counts_up(own) or bool(set(tails) & set(heads)))
    steps = {tail - number for number, tail in zip(numbers[:-1], left, strict=False)}
    path = steps in ({1}, {-1}) and (len(rows) < 4 or [tail + 1 for tail in left] != right)
    star = len(set(left)) == 1 and not distinct(right)
    if path or star or set(right) == {1} or max(left) < 10**6 < 9 * 10**8 < min(right) < 3 * 10**9:
        return False  # the first two columns are the arc, and the third a weight or seconds since 1970
    vertices = {*left, *right}
    alike = len(rows) > 5 and 2 * len(set(left) & set(right)) >= len(vertices) and not distinct(left)
    apart = len(vertices) > 5 and 10 * len(vertices.intersection(numbers)) < len(set(numbers))
    return len(rows) > 2 and (counts_up(own) or (alike and (distinct(own) or apart)))


def _check_no_matrix(text: GraphText, line: Line, rows: Rows, names: list[str]) -> None:
    """Refuse a matrix that a title, a stray cell or a short row has kept from being known."""
    if len(wide := [row for row in rows if len(row) > 3]) < 3:
        return
    zeros = [[ZERO.fullmatch(cell) is not None for cell in row[:_MOST_COLUMNS]] for row in wide]
    share = sum(map(sum, zeros)) / sum(map(len, zeros))
    sparse = share > 0.4 and 5 * sum(any(row[:2]) for row in zeros) > len(wide)
    binary = set(whole_numbers([cell for row in wide for cell in row[:2]]) or [2]) <= {0, 1}
    if sparse or binary or len(set(names) & set(_column(wide, 0))) > 2:
        ways = advice("it is one", format="matrix"), advice("each line is an arc", columns=[1, 2])
        raise text.refusal(line.number, "this looks like a matrix with rows that do not fit it", *ways)


def _check_ends(text: GraphText, line: Line, rows: Rows, tail: int, named: bool) -> None:
    """Refuse two columns that were taken for want of better, and are unlikely to be the vertices."""
    keep = advice("the arc is in the first two of them", columns=[tail + 1, tail + 2])
    if _numbers_rows(rows, tail):
        first = next(place for place in range(tail + 1, len(rows[0])) if not _numbers_rows(rows, place))
        skip = advice("it does", columns=[first + 1, first + 2])
        cause = f"column {tail + 1} may number the rows, or hold their times"
        raise text.refusal(line.number, cause, skip, keep, LISTS * (not tail and distinct(_column(rows, 0))))
    if pair := _likelier_pair([row[tail : tail + 3] for row in rows[1:] if len(row) > tail + 2]):
        ends = advice("it does", columns=[tail + 1 + place for place in pair])
        raise text.refusal(line.number, "the third column seems to hold vertices", ends, keep)
    tails, heads, third = (set(_column(rows, tail + i)) for i in range(3))
    if not named or tails & heads:
        return
    bare_tails, bare_heads = ({_MARKS_AROUND.sub("", name[:200]) for name in side} for side in (tails, heads))
    if third and (bare_heads == {""} or third & (tails | heads)):
        ends = advice("it does", columns=[tail + 1 + bool(third & heads), tail + 3])
        raise text.refusal(line.number, "the third column seems to hold vertices", ends, keep)
    if bare_tails & bare_heads or all(name.count("(") > name.count(")") for name in tails):
        cause = f"brackets or other marks stand around the vertices in {shown(line.text)}. Remove them"
        raise text.refusal(line.number, cause, advice("they belong to the names", columns=[1, 2]))


def _likelier_pair(rows: Rows) -> tuple[int, int] | None:
    """Two of three columns that share far more labels than the first two, with fewer loops and repeats."""

    def shared(tail: int, head: int) -> float:
        tails, heads = set(_column(rows, tail)), set(_column(rows, head))
        return len(tails & heads) / max(len(tails | heads), 12)

    def arcs(tail: int, head: int) -> int:
        return len({(row[tail], row[head]) for row in rows if row[tail] != row[head]})

    pair = max([(0, 2), (1, 2)], key=lambda pair: shared(*pair))
    is_simpler = arcs(*pair) > max(arcs(0, 1), 0.9 * len(rows))
    return pair if is_simpler and shared(*pair) > max(0.5, 1.3 * shared(0, 1)) else None


def with_roles(text: GraphText, layout: Layout, rows: Rows) -> Layout:
    """Add the role of every column, and with it the place of the weights."""
    roles = dict(zip(layout.columns, ("tail", "head"), strict=True))
    places: dict[str, int | str] = {}
    cells: dict[str, list[str]] = {}
    for place in range(min(max(map(len, rows), default=0), _MOST_COLUMNS)):
        column, name = _column(rows, place), "".join(layout.names[place : place + 1])
        if place in roles:
            continue
        if place < min(layout.columns) and (counts_up(column) or (layout.header and not name)):
            roles[place] = "row number"
        elif any(map(ATTRIBUTES.match, column)):
            roles[place], found = "attributes", [entries(cell) for cell in column]
            for key in dict.fromkeys(key for entry in found for key in entry):
                places[key], cells[key] = key, [entry[key] for entry in found if key in entry]
        else:
            name = name if plain(name) and not name.isdigit() and name not in places else str(place + 1)
            places[name], cells[name] = place, column
    numbered = {str(place + 1): name for name, place in places.items() if isinstance(place, int)}
    weight: int | str | None = "weight" if "attributes" in roles.values() else None
    for name, role in further_roles(text, cells, numbered.get(str(text.weights), str(text.weights))).items():
        weight = places[name] if role == "weight" else weight
        if isinstance(where := places[name], int):
            roles[where] = role
    weight = None if text.weights == "none" else weight
    return replace(layout, roles=dict(sorted(roles.items())), weight=weight)
