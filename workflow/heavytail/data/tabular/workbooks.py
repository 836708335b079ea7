"""The sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import repeat
from typing import Any

from heavytail.data.tabular.cells import Cell, Row, text_of
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError, suggest

_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")


def workbook_sheet(
    content: bytes, name: str, title: str | None, first: int, is_likely: Callable[[Sheet], bool], setting: str
) -> Sheet:
    """From row `first` on, the sheet with the `title` that `setting` gives, or else the only likely one."""
    import openpyxl  # slow to import, and most data is text

    with _reading(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        pages = (archive.read(part) for part in archive.namelist() if "worksheets/" in part)
        has_formulas = any(map(_FORMULA.search, pages))
        source = openpyxl.load_workbook(io.BytesIO(content), read_only=True) if has_formulas else None
    sheets = {}
    for page in book.worksheets:
        where = f"{name}, sheet {page.title!r}"
        sheets[page.title] = Sheet(where, partial(_rows, page, source and source[page.title], where, first))

    if title is not None:
        if title not in sheets:
            raise HeavytailError(
                f"{name}: {setting} is {title!r}, but the sheets are {list(sheets)}.{suggest(title, sheets)}"
            )
        return sheets[title]
    titles = [title for title, sheet in sheets.items() if is_likely(sheet)]
    titles = titles or [title for title, sheet in sheets.items() if sheet.head]
    if len(titles) > 1:
        raise HeavytailError(f"{name}: the sheets {titles} could each be meant. Set {setting}.")
    return sheets[titles[0]] if titles else Sheet(name, lambda: iter([]))


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except (HeavytailError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise HeavytailError(
            f"{name}: not a readable xlsx workbook ({error}). It may be damaged, have a password, or be xls, "
            "xlsb or ods. Save it as xlsx or CSV."
        ) from error


def _rows(page: Any, source: Any, where: str, first: int) -> Iterator[Row]:
    """`source` is the same sheet with formulas in place of their results, if the workbook has any."""
    page.reset_dimensions()  # some programs declare a wrong size
    if source:
        source.reset_dimensions()
    rows = enumerate(zip(page.iter_rows(), source.values if source else repeat(()), strict=False), 1)
    while True:
        with _reading(where):
            number, (stored, formulas) = next(rows, (0, ((), ())))
        if not number:
            return
        for cell, formula in zip(stored, formulas, strict=False):
            if formula is not None and cell.value is None and cell.data_type == "n":
                raise HeavytailError(
                    f"{where}, cell {cell.coordinate}: a formula has no stored result. Open the workbook in "
                    "a spreadsheet program and save it."
                )
        cells = [_cell(cell.value) for cell in stored]
        if number >= first and any(cell and text_of(cell) for cell in cells):
            yield number, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else value
    if isinstance(value, timedelta):  # how 24:00 is stored
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime | date | time):
        return value.isoformat()
    return "" if value is None else str(value)
