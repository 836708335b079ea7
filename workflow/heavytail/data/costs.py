"""Reading a table of costs: labels and costs in two of its columns, or one cost on each line."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from heavytail.core.schema import checked, schema
from heavytail.data.streams import binary_format, decode, read_bytes
from heavytail.data.tabular.cells import (
    Cell,
    Row,
    ascii_of,
    cell_at,
    filled_width,
    most_common,
    shown,
    text_of,
)
from heavytail.data.tabular.headers import phrase_of, word_of
from heavytail.data.tabular.numbers import counts_up, marks_in, meanings
from heavytail.data.tabular.sheets import Sheet, text_sheets
from heavytail.data.tabular.workbooks import workbook_sheet
from heavytail.errors import HeavytailError, suggest

_COST = re.compile(r"\b(costs?|prices?|kosten|preis|cout|prix|coste|costo|precio)\b(?! (id|cent))")
_VARIANCE = re.compile(r"\b(var|variances?|varianz)\b")
_DEVIATION = re.compile(r"\b(sd|std|stdev|stddev|sigma|deviations?|mean|mu)\b")
_LABEL = re.compile(r"(label|name|element|item|node|vertex|site|station|sensor|location)?(id|name|code)?")
_NAME_COLUMNS = "Set costs_read.label_column and costs_read.cost_column."


class CostTable(NamedTuple):
    """Each cost is text with a decimal point and no groups of digits, unless its cell is no number."""

    sheet: Sheet
    lines: list[int]
    labels: list[str] | None  # None if the costs are in the order of the elements
    costs: list[str]
    settings: dict[str, Any]  # those that fix this reading
    may_be_thousands: bool  # all costs are like 1.250, and were read as decimals


def read_cost_table(path: Path, settings: Mapping[str, Any] = {}, of_variances: bool = False) -> CostTable:
    """The `settings` are those of `costs_read`. A table that could mean two things is refused."""
    given = checked(settings, schema("costs_reading.schema.yaml"), ("costs_read",))
    sheet = _sheet(path, given)
    line, names = _header(sheet, given)
    if not (rows := [row for row in sheet.rows() if row[0] > line]):
        raise HeavytailError(f"{sheet.name}: there are no costs in it.")
    label, cost = _columns(sheet, [*map(text_of, names)], rows, given, _VARIANCE if of_variances else _COST)
    if given["cost_column"] is None:
        _check_heading(cell_at(names, cost), of_variances, sheet.at(line))
    for number, cells in rows:
        # Among short rows, a number that a comma has split need not stick out.
        is_short = sheet.delimiter == "," and len(cells) < filled_width(names) > 2
        if filled_width(cells) > filled_width(names or rows[0][1]) or is_short:
            raise HeavytailError(f"{sheet.at(number)}: expected the columns of line {line or rows[0][0]}.")
    amounts = _without_currency([cell_at(cells, cost) for _, cells in rows])
    lines = [number for number, _ in rows]
    mark, may_be_thousands = (given["decimal"], False) if given["decimal"] else _mark(sheet, lines, amounts)
    labels = None if label is None else [str(cell_at(cells, label)).strip() for _, cells in rows]
    columns = {"label_column": None if label is None else label + 1, "cost_column": cost + 1}
    fixed = given | columns | {"header_line": line, "decimal": mark}
    return CostTable(sheet, lines, labels, [_plain(cell, mark) for cell in amounts], fixed, may_be_thousands)


def _check_heading(name: Cell, of_variances: bool, place: str) -> None:
    is_cost, is_var, is_other = (kind.search(phrase_of(name)) for kind in (_COST, _VARIANCE, _DEVIATION))
    start, way = f"{place}: the column {shown(name)}", "name it in costs_read.cost_column"
    if of_variances and (is_cost or is_other) and not is_var:
        cause = "does not seem to hold variances, which are the squares of standard deviations"
        raise HeavytailError(f"{start} {cause}. If it does, {way}.")
    if not of_variances and is_var and not is_cost:
        raise HeavytailError(f"{start} seems to hold variances. If it holds costs, {way}.")


def _sheet(path: Path, given: Mapping[str, Any]) -> Sheet:
    content, name, first = read_bytes(path), str(path), given["header_line"] or 1
    if binary_format(content):
        return workbook_sheet(
            content, name, given["sheet"], first, lambda s: any(_fit(s)), "costs_read.sheet"
        )
    text = re.sub(r"\r\n?", "\n", decode(content, name, given["encoding"], "costs_read.encoding"))
    if not given["header_line"]:
        text = re.sub(r"(?m)^[ \t]*#.*|^sep=.$", "", text)
    mark, with_comma = given["decimal"], [line for line in text.splitlines() if "," in line]
    is_bare = mark and given["label_column"] is None and all(mark in meanings(line) for line in with_comma)
    if mark == "point":  # 1,200 may also be a label and its cost, but 950 on a line of its own may not
        is_bare = is_bare and any(meanings(line) for line in text.splitlines() if "," not in line)
    return max(text_sheets(text + "\n", name, first, "\t;|" if is_bare else "\t;|,"), key=_fit)


def _fit(sheet: Sheet) -> tuple[int, int]:
    """How many rows have a number beside another cell, and how many have a number."""
    widths = [len(cells) for _, cells in sheet.readable_head() if _has_number(cells)]
    return sum(width > 1 for width in widths), len(widths)


def _has_number(cells: list[Cell]) -> bool:
    return any(map(meanings, _without_currency(cells)))


def _header(sheet: Sheet, given: Mapping[str, Any]) -> Row:
    """The row that names the columns, or line 0. Whatever is above it is a title."""
    if given["header_line"] == 0 or not sheet.head:
        return 0, []
    named = {name for name in (given["label_column"], given["cost_column"]) if isinstance(name, str)}
    if rows := [row for row in sheet.head if given["header_line"] or named & set(map(text_of, row[1]))]:
        return rows[0]
    width = most_common([filled_width(cells) for _, cells in sheet.head if _has_number(cells)] or [1])
    wide = [row for row in sheet.head if filled_width(row[1]) >= width]
    first = next((row for row in wide if _has_number(row[1])), sheet.head[-1])
    worded = [row for row in wide if not _has_number(row[1])]
    known = [row for row in worded if any(_COST.search(phrase_of(cell)) for cell in row[1])]
    if first[1] == ["", "0"]:  # how pandas heads a Series without a name
        return first
    # A title may have a number or speak of costs, and a row of costs may lack its number.
    known_above, above = ([row for row in rows if row[0] < first[0]] for rows in (known, worded))
    return (known_above[-1:] or known or above or [(0, [])])[0]


def _columns(
    sheet: Sheet, names: list[str], rows: list[Row], given: Mapping[str, Any], wanted: re.Pattern[str]
) -> tuple[int | None, int]:
    """The places of the labels, if there are any, and of the costs."""
    width = filled_width([*names] or rows[0][1])
    cells = {place: [cell_at(row, place) for _, row in rows[:1000]] for place in range(width)}
    label, cost = (_named(sheet, names, width, given, key) for key in ("label_column", "cost_column"))
    places = [place for place in cells if any(map(text_of, [*cells[place], cell_at(names, place)]))]
    counters = [place for place in places if counts_up(list(map(text_of, cells[place])))]
    if len(places) > 2 and places[0] in counters and word_of(cell_at(names, places[0])) in ("", "unnamed0"):
        del places[0]  # the rows' numbers
    numeric = [place for place in places if _has_number(cells[place]) and place != label]
    costly = [place for place in numeric if wanted.search(phrase_of(cell_at(names, place)))]
    words = {place: word_of(cell_at(names, place)) for place in places}
    labelled = [place for place, word in words.items() if word and _LABEL.fullmatch(word) and place != cost]
    if cost is None:
        unlabelled = [place for place in places if place not in labelled]
        choices = costly or [place for place in numeric if place in unlabelled] or unlabelled
        is_pair = len(places) == 2 and choices == places  # then the label comes first
        is_reversed = is_pair and counters == places[1:] and len(set(cells[places[0]])) == len(rows) > 3
        if (len(choices) != 1 and not is_pair) or is_reversed or (len(places) > 2 and not costly):
            raise HeavytailError(f"{sheet.at(rows[0][0])}: which column has the costs? {_NAME_COLUMNS}")
        cost = choices[-1]
    others = [place for place in labelled if place != cost] or [place for place in places if place != cost]
    if label == cost or (label is None and len(others) > 1):
        raise HeavytailError(f"{sheet.at(rows[0][0])}: which column has the labels? {_NAME_COLUMNS}")
    return others[0] if label is None and others else label, cost


def _named(sheet: Sheet, names: list[str], width: int, given: Mapping[str, Any], key: str) -> int | None:
    if (name := given[key]) is None:
        return None
    places = {place for place in range(width) if name == place + 1 or str(name) == cell_at(names, place)}
    if len(places) != 1:
        cause = f"{name!r} names {len(places) or 'none'} of its {width} columns.{suggest(str(name), names)}"
        raise HeavytailError(f"{sheet.name}: costs_read.{key}: {cause}")
    return places.pop()


def _without_currency(cells: list[Cell]) -> list[Cell]:
    """A sign is dropped only if no cell has another."""
    signs = {sign for cell in cells for sign in re.findall("[$€£¥]", str(cell))}
    return [text_of(cell).strip(f"{min(signs)} ") for cell in cells] if len(signs) == 1 else cells


def _mark(sheet: Sheet, lines: list[int], cells: list[Cell]) -> tuple[str | None, bool]:
    """The decimal mark that the costs show, and whether a point is only presumed."""
    marks = marks_in(cells)
    doubtful = [place for place, cell in enumerate(cells) if len(set(meanings(cell).values())) > 1]
    if len(marks) == 1 or not doubtful:
        return marks.pop() if len(marks) == 1 else None, False
    if not marks and sheet.delimiter != ";" and all("." in str(cell) for cell in cells):
        return "point", True
    raise HeavytailError(
        f"{sheet.at(lines[doubtful[0]])}: the mark in {shown(cells[doubtful[0]])} may separate thousands or "
        "decimals, and the other costs do not decide. Set costs_read.decimal to point or comma."
    )


def _plain(cell: Cell, mark: str | None) -> str:
    if isinstance(cell, float) or not (fitting := meanings(cell)):
        return str(cell)
    if mark and mark not in fitting:
        return f"{cell} (with a decimal {mark})"
    is_point = (mark or next(iter(fitting))) == "point"
    return re.sub("[, '’]" if is_point else "[. '’]", "", ascii_of(cell)).replace(",", ".")
