"""What text files and workbooks have in common: numbered rows of cells."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

Cell = str | float  # only a workbook has floats: numbers whose decimal mark is beyond doubt
Row = tuple[int, list[Cell]]

HEAD_ROWS = 100

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\xad"))
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | dict.fromkeys(map(ord, "−–—‐‑"), 45)


@dataclass(frozen=True)
class Sheet:
    """A text file or a sheet of a workbook."""

    name: str  # for messages
    rows: Callable[[], Iterator[Row]]  # those that are not empty, from the top or mi.read.header_line
    delimiter: str | None = None  # None in a workbook
    open_line: int | None = None  # the last line, if no line end follows it

    @cached_property
    def head(self) -> list[Row]:
        """The rows in which the header and the first readings must be."""
        return list(islice(self.rows(), HEAD_ROWS))

    def at(self, line: int) -> str:
        """A place, for messages."""
        return f"{self.name}, {'line' if self.delimiter else 'row'} {line}"


def text_of(cell: Cell) -> str:
    """A cell without padding, invisible characters, or the ="…" that keeps it text in a spreadsheet."""
    text = " ".join(unicodedata.normalize("NFC", str(cell)).translate(_INVISIBLE).split())
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


def ascii_of(cell: Cell) -> str:
    """A number's or time's text with ASCII digits and dashes, and no apostrophe to mark it as text."""
    return text_of(cell).translate(_TO_ASCII).removeprefix("'")


def word_of(cell: Cell) -> str:
    """A column's name for comparing: `Station_ID` and `station id` agree, as do `NO₂ (ppb)` and `no2`."""
    name = unicodedata.normalize("NFKC", text_of(cell)).casefold()
    return re.sub(r"[(\[].*|[\W_]", "", name)


def words(text: str) -> tuple[str, ...]:
    """A list of words, written with spaces."""
    return tuple(text.split())


def cell_at(cells: list[Cell], column: int) -> Cell:
    """A row's cell, or an empty one past its end."""
    return cells[column] if column < len(cells) else ""


def filled_width(cells: list[Cell]) -> int:
    """The length of a row without the empty cells at its end."""
    return next((i + 1 for i in reversed(range(len(cells))) if text_of(cells[i])), 0)


def shown(cell: Cell) -> str:
    """A cell for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= 50 else text[:50] + "…")
