"""The rows of a CSV or TSV file, whatever its delimiter."""

import csv
import re
from collections import deque
from collections.abc import Iterator, MutableSequence
from functools import partial
from itertools import islice, takewhile
from typing import Any

from heavytail.data import limits
from heavytail.data.series.cells import HEAD_ROWS, Options, Row, Sheet, filled_width, text_of, word_of
from heavytail.data.series.header import time_counts
from heavytail.data.series.numbers import meanings
from heavytail.data.streams import decode
from heavytail.errors import HeavytailError

# The comma comes last, so that it loses a tie: it also occurs in numbers and dates.
_DELIMITERS = "\t;|,"
_LINE = re.compile(r".*+\n|.+")


def text_sheet(content: bytes, name: str, options: Options) -> Sheet:
    """A text file, split at the delimiter that sets its times apart."""
    text = decode(content, name, options.encoding, "mi.read.encoding").rstrip("\x1a")
    if "\0" in text:
        raise HeavytailError(f"{name}: this is binary or damaged, and no CSV, TSV or xlsx table.")
    text = re.sub(r"\r(?!\n)", "\n", text)
    open_line = None if text.endswith("\n") else text.count("\n") + 1

    first = options.header_line or 1
    head = "".join(islice(filter(str.strip, _lines(text, name, first, deque(maxlen=1))), HEAD_ROWS))
    delimiters = [delimiter for delimiter in _DELIMITERS if delimiter in head]
    if not any(delimiter in head[len(head) // 2 :] for delimiter in delimiters):
        delimiters.append(" ")
    sheets = [Sheet(name, partial(_rows, text, name, first, each), each, open_line) for each in delimiters]
    sheet = max(sheets, key=partial(_fit, options=options))
    _uncomment_header(sheet)
    return sheet


def _uncomment_header(sheet: Sheet) -> None:
    """Split a comment that names the columns of the row below it, at whichever delimiter it has."""
    comments = list(takewhile(lambda row: str(row[1][0]).startswith(("#", "%")), sheet.head))
    if 0 < len(comments) < len(sheet.head) and any(map(meanings, below := sheet.head[len(comments)][1])):
        line, cells = max(
            comments, key=lambda row: (any(map(word_of, row[1])), row[0])
        )  # the last with words
        text = str(sheet.delimiter).join(map(str, cells)).lstrip("#% ").rstrip()
        for names in (text.split(delimiter) for delimiter in (sheet.delimiter, ",", ";", None)):
            if len(names) == filled_width(below) > 1 and not any(map(meanings, names[1:])):
                sheet.head[comments.index((line, cells))] = line, [*names]
                return


def _fit(sheet: Sheet, options: Options) -> tuple[int, int]:
    try:
        split = [row for row in sheet.head if len(row[1]) > 1]
    except HeavytailError:
        # Quotes need not pair up under the wrong delimiter; under the right one, reading will say so.
        return 1, 0
    return max(time_counts(split, options).values(), default=0), len(split)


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
