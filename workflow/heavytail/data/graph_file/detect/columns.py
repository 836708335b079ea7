"""The role of each column of a list of arcs, and the doubts about two that no header names as its ends."""

import re
from dataclasses import replace

from heavytail.data.graph_file.detect.shapes import LISTS
from heavytail.data.graph_file.layout import Layout
from heavytail.data.graph_file.text import GraphText, advice
from heavytail.data.graph_file.weights import entries, further_roles
from heavytail.data.tabular.cells import Line, Rows, cell_at, column_of, distinct, shown
from heavytail.data.tabular.delimiters import ATTRIBUTES
from heavytail.data.tabular.headers import MOST_COLUMNS, plain
from heavytail.data.tabular.numbers import ZERO, counts_up, is_number, whole_numbers

_MARKS_AROUND = re.compile(r"^\W+|\W+$")


def with_roles(text: GraphText, layout: Layout, rows: Rows) -> Layout:
    """Add the role of every column, and with it the place of the weights."""
    roles = dict(zip(layout.columns, ("tail", "head"), strict=True))
    places: dict[str, int | str] = {}
    cells: dict[str, list[str]] = {}
    for place in range(min(max(map(len, rows), default=0), MOST_COLUMNS)):
        column, name = column_of(rows, place), cell_at(layout.names, place)
        if place in roles:
            continue
        if place < min(layout.columns) and (counts_up(column) or (layout.header and not name)):
            roles[place] = "row number"
        elif any(map(ATTRIBUTES.match, column)):
            roles[place], parsed = "attributes", [entries(cell) for cell in column]
            for key in dict.fromkeys(key for entry in parsed for key in entry):
                places[key], cells[key] = key, [entry[key] for entry in parsed if key in entry]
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


def numbers_rows(rows: Rows, place: int) -> bool:
    """Whether a column may hold the numbers or the times of the rows, and the next two the arc."""
    own, tails, heads = (column_of(rows, place + i) for i in range(3))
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


def check_no_matrix(text: GraphText, line: Line, rows: Rows, names: list[str]) -> None:
    """Refuse a matrix that a title, a stray cell or a short row has kept from being known."""
    if len(wide := [row for row in rows if len(row) > 3]) < 3:
        return
    zeros = [[ZERO.fullmatch(cell) is not None for cell in row[:MOST_COLUMNS]] for row in wide]
    share = sum(map(sum, zeros)) / sum(map(len, zeros))
    sparse = share > 0.4 and 5 * sum(any(row[:2]) for row in zeros) > len(wide)
    binary = set(whole_numbers([cell for row in wide for cell in row[:2]]) or [2]) <= {0, 1}
    if sparse or binary or len(set(names) & set(column_of(wide, 0))) > 2:
        ways = advice("it is one", format="matrix"), advice("each line is an arc", columns=[1, 2])
        raise text.refusal(line.number, "this looks like a matrix with rows that do not fit it", *ways)


def check_ends(text: GraphText, line: Line, rows: Rows, tail: int, named: bool) -> None:
    """Refuse two columns that were taken for want of better, and are unlikely to be the vertices."""
    keep = advice("the arc is in the first two of them", columns=[tail + 1, tail + 2])
    if numbers_rows(rows, tail):
        first = next(place for place in range(tail + 1, len(rows[0])) if not numbers_rows(rows, place))
        skip = advice("it does", columns=[first + 1, first + 2])
        cause = f"column {tail + 1} may number the rows, or hold their times"
        lists = LISTS if not tail and distinct(column_of(rows, 0)) else ""
        raise text.refusal(line.number, cause, skip, keep, lists)
    if pair := _likelier_pair([row[tail : tail + 3] for row in rows[1:] if len(row) > tail + 2]):
        ends = advice("it does", columns=[tail + 1 + place for place in pair])
        raise text.refusal(line.number, "the third column seems to hold vertices", ends, keep)
    tails, heads, third = (set(column_of(rows, tail + i)) for i in range(3))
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
        tails, heads = set(column_of(rows, tail)), set(column_of(rows, head))
        return len(tails & heads) / max(len(tails | heads), 12)

    def arcs(tail: int, head: int) -> int:
        return len({(row[tail], row[head]) for row in rows if row[tail] != row[head]})

    pair = max([(0, 2), (1, 2)], key=lambda pair: shared(*pair))
    is_simpler = arcs(*pair) > max(arcs(0, 1), 0.9 * len(rows))
    return pair if is_simpler and shared(*pair) > max(0.5, 1.3 * shared(0, 1)) else None
