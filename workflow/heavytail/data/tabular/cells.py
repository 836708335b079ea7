"""The cells of a table: their clean text, and their rows and columns."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from heavytail.core.names import enumerated

Cell = str | float  # only a workbook has floats: numbers whose decimal mark is beyond doubt
AnyCell = TypeVar("AnyCell", bound=Cell)
Row = tuple[int, list[Cell]]  # with the number of its line
Rows = list[list[str]]

SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|(REF|DIV/0|VALUE|NUM|NULL|WERT|BEZUG)!|NAME\?)(?!\w)")
cached = lru_cache(2**15, typed=True)  # tables repeat their names, times and numbers

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\xad"))
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | dict.fromkeys(map(ord, "−–—‐‑"), 45)


class Line(NamedTuple):
    number: int
    text: str


@cached
def text_of(cell: Cell) -> str:
    """A cell without padding, invisible characters, or the ="…" that keeps it text in a spreadsheet."""
    text = " ".join(unicodedata.normalize("NFC", str(cell)).translate(_INVISIBLE).split())
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


@cached
def ascii_of(cell: Cell) -> str:
    """A number's or time's text with ASCII digits and dashes, and no apostrophes to mark it as text."""
    return text_of(cell).translate(_TO_ASCII).strip("'")


def key_of(cell: object) -> str:
    """A code for comparing, whatever a spreadsheet or YAML made of it: `003`, `3.0` and `3` agree."""
    return re.sub(r"^(-?)0*(\d+)(\.0*)?$", r"\1\2", ascii_of(str(cell)).casefold())


def cell_at(cells: Sequence[AnyCell], column: int) -> AnyCell | str:
    """A row's cell, or an empty one past its end."""
    return cells[column] if column < len(cells) else ""


def filled_width(cells: list[Cell]) -> int:
    """The length of a row without the empty cells at its end."""
    return next((i + 1 for i in reversed(range(len(cells))) if text_of(cells[i])), 0)


def column_of(rows: Rows, place: int) -> list[str]:
    """The cells of a column, from the rows that reach it."""
    return [row[place] for row in rows if row and place < len(row)]


def most_common(widths: Iterable[int]) -> int:
    """The usual one of some widths; the first, in a tie."""
    return Counter(widths).most_common(1)[0][0]


def distinct(fields: Sequence[object]) -> bool:
    return len(set(fields)) == len(fields)


def is_comment(cells: Sequence[Cell]) -> bool:
    return str(cells[0]).startswith(("#", "%"))


def shown(cell: Cell) -> str:
    """The start of a cell or a line, to quote in a message."""
    text = str(cell).strip()
    return repr(text if len(text) <= 60 else text[:60] + "…")


def listed(names: list[str], most: int = 30) -> str:
    """The first names, and how many more there are."""
    return enumerated(list(map(repr, names)), most)
