"""The numbers in cells: decimal marks, groups of digits, and whole numbers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from heavytail.data.tabular.cells import Cell, ascii_of, cached

ZERO = re.compile(r"[+-]?(?=[.,]*0)[0.,]*([eE].*)?")

_WHOLE = re.compile(r"\+?[0-9]{1,100}(\.[0-9]{0,100})?([eE]\+?[0-9]{1,2})?")


def _grammar(mark: str, grouping: str = "") -> re.Pattern[str]:
    """Numbers with one of the decimal marks `mark`, and perhaps with one of `grouping` between thousands."""
    grouped = rf"|[1-9]\d{{0,2}}(?P<group>[{grouping}])(?:\d{{2,3}}(?P=group))*\d{{3}}" if grouping else ""
    return re.compile(rf"[-+]?(?:(?:\d++{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_UNGROUPED = _grammar(".,")
_FORMS = {"point": _grammar(".", ", '’"), "comma": _grammar(",", ". '’")}


def is_number(field: str) -> bool:
    """Whether a field is a number with either decimal mark, and without groups of digits."""
    return _UNGROUPED.fullmatch(field) is not None


def to_float(number: str) -> float:
    """The value of a field that `is_number`."""
    return float(number.replace(",", "."))


@cached
def meanings(cell: Cell) -> dict[str, float]:
    """What a cell means under each decimal mark that fits it."""
    if isinstance(cell, float):
        return dict.fromkeys(_FORMS, cell)
    text = ascii_of(cell)
    matches = {mark: form.fullmatch(text) for mark, form in _FORMS.items()}
    return {
        mark: to_float(text.replace(match["group"] or "", "")) for mark, match in matches.items() if match
    }


def marks_in(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks of those numbers that fit only one."""
    return {mark for fitting in map(meanings, cells) if len(fitting) == 1 for mark in fitting}


def whole_number(field: str) -> int | None:
    """The value of 7, 007, 7.0 or 7e+00. None for other text, and for a rounded 1.23E+11."""
    if field.isdigit() and field.isascii() and len(field) <= 100:
        return int(field)
    if not _WHOLE.fullmatch(field):
        return None
    value = Decimal(field)
    rounded = "E" in field and int(value.as_tuple().exponent) > 0
    return int(value) if value == int(value) and not rounded else None


def whole_numbers(fields: Sequence[str]) -> list[int]:
    """The values of all fields, or none if one is no whole number."""
    numbers = [number for number in map(whole_number, fields) if number is not None]
    return numbers if len(numbers) == len(fields) else []


def counts_up(fields: Sequence[str]) -> bool:
    """Whether the fields are 0, 1, 2, … or 1, 2, 3, …"""
    return any(whole_numbers(fields) == list(range(start, start + len(fields))) for start in (0, 1))
