"""A whole table as numbered rows, and the ways in which `csv` can split a text into one."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterator, MutableSequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Any

from heavytail.data import limits
from heavytail.data.tabular.cells import Row, text_of
from heavytail.errors import HeavytailError

HEAD_ROWS = 100

# The comma comes last, so that it loses a tie: it also occurs in numbers and dates.
_DELIMITERS = "\t;|,"
_LINE = re.compile(r".*+\n|.+")


@dataclass(frozen=True)
class Sheet:
    """A text file or a sheet of a workbook."""

    name: str  # for messages
    rows: Callable[[], Iterator[Row]]  # those that are not empty
    delimiter: str | None = None  # None in a workbook
    open_line: int | None = None  # the last line, if no line end follows it

    @cached_property
    def head(self) -> list[Row]:
        """The rows in which the header and the first readings must be."""
        return list(islice(self.rows(), HEAD_ROWS))

    def readable_head(self) -> list[Row]:
        """No rows, if quotes do not pair up, as they need not under the wrong delimiter."""
        with suppress(HeavytailError):
            return self.head
        return []

    def at(self, line: int) -> str:
        """A place, for messages."""
        return f"{self.name}, {'line' if self.delimiter else 'row'} {line}"


def text_sheets(text: str, name: str, first: int, candidates: str = _DELIMITERS) -> list[Sheet]:
    """A text from line `first` on, split at each delimiter that its first lines hold."""
    if "\0" in text:
        raise HeavytailError(f"{name}: this is binary or damaged, and no CSV, TSV or xlsx table.")
    text = re.sub(r"\r(?!\n)", "\n", text.rstrip("\x1a"))
    open_line = None if text.endswith("\n") else text.count("\n") + 1
    head = "".join(islice(filter(str.strip, _lines(text, name, first, deque(maxlen=1))), HEAD_ROWS))
    delimiters = [delimiter for delimiter in candidates if delimiter in head]
    if not any(delimiter in head[len(head) // 2 :] for delimiter in delimiters):
        delimiters.append(" ")
    return [
        Sheet(name, partial(_rows, text, name, first, candidate), candidate, open_line)
        for candidate in delimiters
    ]


def _lines(text: str, name: str, first: int, taken: MutableSequence[str]) -> Iterator[str]:
    """The lines from number `first` on, each of which is also put into `taken`."""
    for number, match in islice(enumerate(_LINE.finditer(text), 1), first - 1, None):
        if len(line := match[0]) > limits.MAX_LINE_BYTES:
            limits.check_limit(len(line), limits.MAX_LINE_BYTES, "characters", f"{name}, line {number}")
        taken.append(line)
        yield line


def _rows(text: str, name: str, first: int, delimiter: str) -> Iterator[Row]:
    taken: list[str] = []
    dialect: dict[str, Any] = {"delimiter": delimiter, "skipinitialspace": True}
    line = first
    try:
        for cells in csv.reader(_lines(text, name, first, taken), **dialect):
            if len(taken) > 1:  # a stray quote would swallow the lines after it
                next(csv.reader(taken, strict=True, **dialect))
            elif taken[0][-1] != "\n" and taken[0].count('"') % 2:  # cut off within quotes
                cells.pop()
            if cells and (cells[0].strip(" \t")[:1].isalnum() or any(map(text_of, cells))):
                yield line, cells  # type: ignore[misc]
            line += len(taken)
            taken.clear()
    except csv.Error as error:
        raise HeavytailError(
            f"{name}, line {line}: a quote is not closed, or a cell is far too long ({error})."
        ) from None
