"""Reading a table of numbers, whose first row and first column may hold names."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.data import limits
from heavytail.data.streams import binary_format, decode, read_bytes
from heavytail.data.tabular.cells import Cell, Row, distinct, filled_width, shown, text_of
from heavytail.data.tabular.headers import names_rows, word_of
from heavytail.data.tabular.numbers import counts_up, marks_in, meanings, whole_numbers
from heavytail.data.tabular.sheets import Sheet, text_sheets
from heavytail.data.tabular.workbooks import workbook_sheet
from heavytail.errors import HeavytailError

_MARGINS = {"total", "totals", "grandtotal", "sum", "all", "mean", "average", "summe", "gesamt"}
_GAPS = {"", "na", "nan", "n/a", "null", "none", "inf", "-inf", "-"}
_PLAIN = re.compile(r"[-+0-9.eE;]*")


def read_similarities(
    path: Path, header: bool | None, labels: bool | None, decimal: str = "auto", title: str = ""
) -> tuple[np.ndarray, Sequence[Any]]:
    """The matrix, and its rows' labels. Where `header` or `labels` is None, the table must show it."""
    sheet = _sheet(path, title)
    if not sheet.head:
        raise HeavytailError(f"{sheet.name}: there are no numbers in it.")
    header = _has_header(sheet) if header is None else header
    rows = [(line, cells[: filled_width(cells)]) for line, cells in sheet.head[header:]]
    if not rows:
        raise HeavytailError(f"{sheet.name}: there are no numbers below its header.")
    top = sheet.head[0][1][: filled_width(sheet.head[0][1])] if header else None
    width = max(len(rows[0][1]), len(top or ()))
    lacks_corner = top is not None and len(top) == width - 1  # as R writes it
    if labels is None:
        labels = lacks_corner or _has_labels(sheet, top, rows)
    if width <= labels or (top is not None and len(top) < width - labels):
        raise HeavytailError(
            f"{sheet.at(rows[0][0])}: expected a number in each column of line {sheet.head[0][0]}."
        )
    mark = _mark(sheet, [(line, cells[labels:]) for line, cells in rows]) if decimal == "auto" else decimal
    names, body = dict[str, int](), []
    for line, cells in sheet.rows():
        if line < rows[0][0]:
            continue
        if len(cells) < width or filled_width(cells) > width:
            raise HeavytailError(f"{sheet.at(line)}: there are {filled_width(cells)} cells, and not {width}.")
        if labels and (not (name := text_of(cells[0])) or names.setdefault(name, line) != line):
            raise HeavytailError(
                f"{sheet.at(line)}: the label {shown(cells[0])} is empty or was used before."
            )
        body.append(_numbers(cells[labels:width], mark, sheet.at(line)))
        limits.check_limit(len(body) * width, limits.MAX_CELLS + 2 * width, "cells", sheet.at(line))
    for line, last in (sheet.head[0][0], (top or [""])[-1]), *[(at, name) for name, at in names.items()][-1:]:
        if word_of(last) in _MARGINS:
            raise HeavytailError(
                f"{sheet.at(line)}: {shown(last)} seems to sum up the others. Remove or rename it."
            )
    is_numbered = [*map(str, numbers := whole_numbers(list(names)))] == list(names)
    return np.array(body), (numbers if is_numbered else list(names)) if labels else range(len(body))


def _sheet(path: Path, title: str) -> Sheet:
    content, name = read_bytes(path), str(path)
    if content.startswith(b"\x93NUMPY"):
        raise HeavytailError(f"{name}: load it with numpy.load, and give it to heavytail.instance.")
    if binary_format(content):
        return workbook_sheet(content, name, title or None, 1, lambda sheet: _fit(sheet) > 0, "sheet")
    text = re.sub(r"(?m)^# .*|^sep=.$", "", re.sub(r"\r\n?", "\n", decode(content, name)))
    return max(text_sheets(text + "\n", name, 1), key=_fit)


def _fit(sheet: Sheet) -> float:
    """The share of numbers among the first cells. At the wrong delimiter, a row falls into other pieces."""
    cells = [cell for _, row in sheet.readable_head()[-10:] for cell in row[1:50] if text_of(cell)]
    return sum(bool(meanings(cell)) for cell in cells) / len(cells) if cells else 0


def _is_word(cell: Cell) -> bool:
    return not meanings(cell) and text_of(cell).lower() not in _GAPS


def _are_numbered(cells: Sequence[Cell]) -> bool:
    return distinct(numbers := whole_numbers(list(map(text_of, cells)))) and len(numbers) == len(cells)


def _look_like_names(cells: Sequence[Cell], others: Sequence[Cell]) -> bool:
    """Numbers may, if they are whole and distinct, and either ascend or differ in kind from the others."""
    texts = list(map(text_of, cells))
    if not (numbers := whole_numbers(texts)) or not distinct(numbers) or len(numbers) < 2:
        return False
    if not (entries := whole_numbers(list(map(text_of, others)))):
        return True
    return (
        counts_up(texts) or min(numbers) > max(entries) or (len(numbers) > 3 and numbers == sorted(numbers))
    )


def _has_header(sheet: Sheet) -> bool:
    (line, top), below = sheet.head[0], [cells for _, cells in sheet.head[1:]]
    top = top[: filled_width(top)]
    others = [cell for cells in below[:5] for cell in cells[1:50] if text_of(cell)]
    has_numbers_beside = bool(below) and not any(_is_word(cells[0]) for cells in below)
    is_corner = not text_of(top[0]) or (_is_word(top[0]) and (has_numbers_beside or names_rows(top[0])))
    words = sum(map(_is_word, top[1:]))
    if 0 < words == len(top) - 1 or (is_corner and (words or _are_numbered(top[1:]))):
        return True
    if words or is_corner or (below and _look_like_names(top[_is_word(top[0]) :], others)):
        raise HeavytailError(f"{sheet.at(line)}: this row may name the columns. Set header to true or false.")
    return False


def _has_labels(sheet: Sheet, top: list[Cell] | None, rows: list[Row]) -> bool:
    side = [cells[0] for _, cells in rows]
    if any(map(_is_word, side)):
        if sum(map(_is_word, side)) * 2 >= len(side):
            return True
    elif top is not None and (names_rows(top[0]) or not text_of(top[0])):
        return True
    elif not _look_like_names(side, [cell for _, cells in rows[:5] for cell in cells[1:50]]):
        return False
    raise HeavytailError(
        f"{sheet.at(rows[0][0])}: the first column may name the rows. Set labels to true or false."
    )


def _mark(sheet: Sheet, rows: list[Row]) -> str:
    """The decimal mark that the first rows show. Without one, a later mark must leave no doubt."""
    sample = [cell for _, cells in rows for cell in cells[:200]]
    if len(marks := marks_in(sample)) == 1:
        return marks.pop()
    has_commas = any("," in str(cell) for cell in sample)
    return "point" if marks or not (has_commas or sheet.delimiter == ";") else "auto"


def _numbers(cells: list[Any], mark: str, place: str) -> np.ndarray:
    if mark == "point" and _PLAIN.fullmatch(";".join(map(str, cells))):
        try:
            return np.array(cells, float)
        except ValueError:
            pass
    numbers = np.empty(len(cells))
    for at, cell in enumerate(cells):
        values = {value for form, value in meanings(cell).items() if mark in (form, "auto")}
        if len(values) > 1:
            raise HeavytailError(
                f"{place}: the mark in {shown(cell)} may separate thousands or decimals. Set decimal to "
                "point or comma."
            )
        if not values:
            form = "" if mark == "auto" else f" with a decimal {mark}"
            raise HeavytailError(f"{place}: {shown(cell)} is no number{form}. Every cell needs one.")
        numbers[at] = values.pop()
    return numbers
