"""From the cells of a table to readings: decimal marks, groups of digits, and missing values."""

import logging
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable

from heavytail.data.series.known import KNOWN, Options
from heavytail.data.tabular.cells import Cell, ascii_of, cached, key_of, shown
from heavytail.data.tabular.numbers import meanings
from heavytail.data.tabular.sheets import Sheet

_GAP_WORDS = {"", "no data", *KNOWN["gaps"]["words"].split()}
_GAP_CODES = set(map(float, KNOWN["gaps"]["codes"].split()))
_PLAIN = re.compile(r"-?\d{1,20}\.\d{1,25}(?:e[-+]\d\d)?", re.ASCII)
_FLAGGED = re.compile(r"([^\d.,+-]{0,4}?) ?([-+]?\d[\d.,]*) ?([^\d.,][^\d]{0,11})?")  # 15.6#, 15.6 (E), <2
_CACHED_CELLS = 200_000

logger = logging.getLogger(__name__)


class NotANumber(Exception):
    """Why a cell is no reading. Whoever reads the table adds the place."""

    def __init__(self, cell: Cell, cause: str) -> None:
        super().__init__(f"{shown(cell)} {cause}")
        self.cell = cell


@cached
def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty or one of the usual words for a missing value."""
    return ascii_of(cell).casefold() in _GAP_WORDS


def _flagged(cell: Cell) -> tuple[str, str] | None:
    """The number and the flag of a cell that holds both."""
    match = None if meanings(cell) else _FLAGGED.fullmatch(ascii_of(cell))
    return (match[2], match[1] + (match[3] or "")) if match and meanings(match[2]) else None


class Numbers(dict[Cell, float]):
    """The reading of any cell of one table; NaN if it is missing. One table has one decimal mark."""

    def __init__(self, sheet: Sheet, cells: Callable[[], Iterable[Cell]], options: Options) -> None:
        """`cells` gives all cells of readings, to look ahead."""
        self._sheet, self._cells = sheet, cells
        self.mark, self._shown_by = options.decimal, "mi.read.decimal"
        self._words = {ascii_of(str(word)).casefold() for word in options.missing}
        listed = {meanings(word).get("point") for word in self._words}
        self.codes = (_GAP_CODES | listed) - set(options.genuine)
        self._valid_flags = set(map(key_of, options.valid_flags))
        self.voided = Counter[str]()  # readings, by the flag in their own cell
        self._logged: set[str] = set()

    def __missing__(self, cell: Cell) -> float:
        if self.mark == "point" and isinstance(cell, str) and _PLAIN.fullmatch(cell):
            value = float(cell)
        elif self._is_gap(cell):
            value = math.nan
        elif "" in self._valid_flags and (flagged := _flagged(cell)):
            number, flag = flagged
            if key_of(flag) in self._valid_flags:
                return self[number]
            self.voided[flag] += 1
            return math.nan
        else:
            value = self._number(cell)
        if value in self.codes:
            self._log_once(f"{value:g} is read as a missing value")
            value = math.nan
        if len(self) < _CACHED_CELLS:
            self[cell] = value
        return value

    def _is_gap(self, cell: Cell) -> bool:
        return is_missing(cell) or ascii_of(cell).casefold() in self._words

    def _number(self, cell: Cell) -> float:
        options = meanings(cell)
        if flagged := _flagged(cell):
            raise NotANumber(
                cell,
                f"is not a finite number, but has the flag {flagged[1]!r}. To take all flagged numbers for "
                'gaps, set mi.read.valid_flags: [""], and add to it any flags of valid readings. Single '
                "cells can be listed in mi.read.missing, and other columns in mi.read.ignore_columns.",
            )
        if not options or not all(map(math.isfinite, options.values())):
            raise NotANumber(
                cell,
                "is not a finite number. If the column holds flags or stations, name it in "
                "mi.read.flag_column or mi.read.station_column. If this marks a gap, list it in "
                "mi.read.missing. If the column does not matter, name it in mi.read.ignore_columns.",
            )
        if len(options) == 2 and options["point"] == options["comma"]:
            return options["point"]
        if self.mark is None:
            self._find_mark(cell, options)
        if self.mark not in options:
            raise NotANumber(cell, f"does not fit the decimal {self.mark} of {self._shown_by}.")
        if options[self.mark] > min(options.values(), key=abs) > 0:
            self._log_once(f"thousands are grouped, as the decimal {self.mark} of {self._shown_by} implies")
        return options[self.mark]

    def _find_mark(self, cell: Cell, options: dict[str, float]) -> None:
        """Take the decimal mark from the first number that fits only one."""
        all_with_points = True
        for other in [cell] if len(options) == 1 else self._cells():
            if self._is_gap(other):
                continue
            if len(fitting := meanings(other)) == 1:
                self.mark, self._shown_by = next(iter(fitting)), shown(other)
                return
            all_with_points &= isinstance(other, str) and "." in other
        if not (self._sheet.delimiter in (",", " ") and all_with_points):
            low, high = sorted(options.values(), key=abs)
            cause = f"could be {low:g} or {high:g}, and no other number decides."
            raise NotANumber(cell, f"{cause} Set mi.read.decimal to point or comma.")
        # The other meaning would scale every reading alike, which leaves Σ as it is.
        self.mark, self._shown_by = "point", "a file split at commas or blanks"
        self._log_once("every reading has three digits after a point, which is read as the decimal mark")

    def _log_once(self, message: str) -> None:
        if message not in self._logged:
            self._logged.add(message)
            logger.warning("%s: %s", self._sheet.name, message)
