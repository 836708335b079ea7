"""What all parts of the reader share: numbered rows of cells, the settings, and the table of known names."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path
from types import SimpleNamespace

import yaml

Cell = str | float  # only a workbook has floats: numbers whose decimal mark is beyond doubt
Row = tuple[int, list[Cell]]
Options = SimpleNamespace  # the settings under `mi.read`; their schema has the meanings and defaults

HEAD_ROWS = 100
KNOWN = yaml.load(Path(__file__).with_name("known.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)
WORDS = {role: text.split() for role, text in KNOWN["columns"].items()}
remembered = lru_cache(2**15, typed=True)  # the files of a folder repeat their names and times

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


@remembered
def text_of(cell: Cell) -> str:
    """A cell without padding, invisible characters, or the ="…" that keeps it text in a spreadsheet."""
    text = " ".join(unicodedata.normalize("NFC", str(cell)).translate(_INVISIBLE).split())
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


@remembered
def ascii_of(cell: Cell) -> str:
    """A number's or time's text with ASCII digits and dashes, and no apostrophes to mark it as text."""
    return text_of(cell).translate(_TO_ASCII).strip("'")


@remembered
def phrase_of(cell: Cell) -> str:
    """A name in lower case, without accents, and with one blank between words: `AlderNO₂` is `alder no2`."""
    text = re.sub(r"</?su[bp]>|[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text_of(cell)))
    return " ".join(re.findall(r"°?[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()))


@remembered
def word_of(cell: Cell) -> str:
    """A column's name for comparing: `Station_ID` and `station id` agree, as do `NO₂ (ppb)` and `no2`."""
    return phrase_of(re.sub(r"([(\[（]|//).*", "", text_of(cell))).replace(" ", "")


def key_of(cell: object) -> str:
    """A code for comparing, whatever a spreadsheet or YAML made of it: `003`, `3.0` and `3` agree."""
    return re.sub(r"^(-?)0*(\d+)(\.0*)?$", r"\1\2", ascii_of(str(cell)).casefold())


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
