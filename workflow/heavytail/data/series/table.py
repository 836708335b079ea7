"""Collecting the readings of tables, row by row."""

import logging
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from heavytail.data import limits
from heavytail.data.series.cells import Cell, Row, Sheet, filled_width, shown, text_of, word_of, words
from heavytail.data.series.layout import Layout, find_layout
from heavytail.data.series.numbers import NotANumber, Numbers, is_missing, meanings
from heavytail.data.series.options import Options
from heavytail.data.series.times import is_time
from heavytail.errors import HeavytailError

MAX_READINGS = 50_000_000  # cells read, and cells of the complete grid
MAX_TIMES = 1_000_000

_SUMMARY_WORDS = words(
    "total totals sum mean average avg median min max count summe mittelwert 合计 平均 平均值"
)

logger = logging.getLogger(__name__)


class Block(NamedTuple):
    """The readings of one table. `stations` is a column if it is long and a row if it is wide."""

    place: Callable[[int], str]  # of a line
    lines: np.ndarray
    times: np.ndarray  # for each row, its index in `Collection.times`
    stations: np.ndarray  # indices in `Collection.stations`; they broadcast to the shape of `values`
    values: np.ndarray


@dataclass
class Collection:
    """The readings of all tables so far. Times stay text, since one date can show the order of all."""

    options: Options
    blocks: list[Block] = field(default_factory=list)
    times: dict[str, int] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)  # where each time first occurs
    stations: dict[str, int] = field(default_factory=dict)
    other_kinds: set[str] = field(default_factory=set)

    def add(self, sheet: Sheet) -> None:
        """Read a table."""
        table = _Table(sheet, find_layout(sheet, self.options), self)
        block = table.read(MAX_READINGS - sum(block.values.size for block in self.blocks))
        form = "wide" if table.layout.station is None else "long"
        logger.info("%s: %s table, %d rows of readings", sheet.name, form, len(block.lines))
        self.blocks.append(block)

    def time_index(self, text: str, place: str) -> int:
        """The index of a time, which may be new."""
        self.places.setdefault(text, place)
        limits.check_limit(len(self.places), MAX_TIMES, "times", place)
        return self.times.setdefault(text, len(self.times))

    def station_index(self, name: str, place: str) -> int:
        """The index of a station, which may be new."""
        if not name:
            raise HeavytailError(f"{place}: the station has no name.")
        index = self.stations.setdefault(name, len(self.stations))
        limits.check_limit(len(self.stations), limits.MAX_STATIONS, "stations", place)
        return index


class _Table:
    def __init__(self, sheet: Sheet, layout: Layout, collection: Collection) -> None:
        self.sheet, self.layout, self.collection = sheet, layout, collection
        self.options = collection.options
        self.width = filled_width(layout.header[1])
        self.time_cells = itemgetter(*layout.date, *layout.clock)
        self.times: dict[object, int] = {}
        self.kinds: dict[Cell, bool] = {}

    def read(self, room: int) -> Block:
        sheet, layout = self.sheet, self.layout
        numbers = Numbers(sheet.name, self._value_cells, sheet.delimiter == ",", self.options)
        lines, times, stations, values = array("q"), array("q"), array("q"), array("d")
        known: dict[Cell, int] = {}
        for line, cells in self._rows(logger.warning):
            try:
                values.extend([numbers[cells[column]] for column in layout.values])
            except NotANumber as error:
                name = next(layout.names[column] for column in layout.values if cells[column] == error.cell)
                raise HeavytailError(f"{sheet.at(line)}, column {shown(name)}: {error}") from None
            if len(values) > room:
                limits.check_limit(
                    MAX_READINGS + len(values) - room, MAX_READINGS, "readings", sheet.at(line)
                )
            lines.append(line)
            times.append(self.times[self.time_cells(cells)])
            if layout.station is not None:
                if (cell := cells[layout.station]) not in known:
                    known[cell] = self.collection.station_index(text_of(cell), sheet.at(line))
                stations.append(known[cell])
        if layout.station is None:
            where = sheet.at(layout.header[0])
            stations.extend(self.collection.station_index(layout.names[c], where) for c in layout.values)
        return Block(
            Sheet(sheet.name, lambda: iter([]), sheet.delimiter).at,  # without the file's text
            np.asarray(lines),
            np.asarray(times),
            np.asarray(stations).reshape((1, -1) if layout.station is None else (-1, 1)),
            np.asarray(values).reshape(-1, len(layout.values)),
        )

    def _value_cells(self) -> Iterator[Cell]:
        return (cells[column] for _, cells in self._rows(logger.debug) for column in self.layout.values)

    def _rows(self, log: Callable[..., None]) -> Iterator[Row]:
        """The rows of readings, each as long as the header, and with its time in `self.times`."""
        layout, usual, started = self.layout, len(self.layout.header[1]), False
        for line, cells in self.sheet.rows():
            if line <= layout.header[0]:
                continue
            length = len(cells)
            if length < self.width and line == self.sheet.open_line:
                log("%s: the last line is cut off, and left out", self.sheet.at(line))
                return
            cells += [""] * (len(layout.names) - length)
            if self.time_cells(cells) not in self.times and not self._is_timed(line, cells, started):
                log("%s: no readings in the row that starts with %s", self.sheet.at(line), shown(cells[0]))
                continue
            if not started:  # a delimiter may end the header alone, or each row of readings
                usual, started = max(length, self.width), True
            if length != usual or length > self.width or layout.unnamed or layout.notes:
                self._check_shape(line, cells, length, usual)
            if layout.kind is None or self._is_wanted(cells[layout.kind], line):
                yield line, cells

    def _is_timed(self, line: int, cells: list[Cell], started: bool) -> bool:
        """Note a row's new time; or pass over a row that is known to hold no readings."""
        text, first = self.layout.time_text(cells), text_of(cells[0])
        if not is_time(text, self.options):
            texts = list(map(text_of, cells))
            has_numbers = any(meanings(cells[column]) for column in self.layout.values)
            is_note = not first[:1].isdigit() and not has_numbers and (not started or not any(texts[2:]))
            is_summary = started and word_of(first) in _SUMMARY_WORDS
            is_header = texts[: self.width] == self.layout.names[: self.width]
            is_comment = first.startswith("#") and not (has_numbers and self._may_be_data(first))
            if is_note or is_summary or is_header or is_comment:
                return False
            raise HeavytailError(
                f"{self.sheet.at(line)}: {shown(text)} is no time. Write it like 2019-04-05 14:00, set "
                "mi.read.time_format, or delete the row."
            )
        self.times[self.time_cells(cells)] = self.collection.time_index(text, self.sheet.at(line))
        return True

    def _may_be_data(self, first: str) -> bool:
        """Whether a first cell with # is a station, or what a spreadsheet left of a time: #### or #N/A."""
        return self.layout.date[0] != 0 or not first.strip("#") or is_missing(first)

    def _check_shape(self, line: int, cells: list[Cell], length: int, usual: int) -> None:
        uneven = self.sheet.delimiter and length not in (usual, len(self.layout.names), self.width)
        if uneven or any(map(text_of, cells[self.width :])):
            raise HeavytailError(
                f"{self.sheet.at(line)}: {length} cells, but the header names {self.width}. Readings would "
                "go to the wrong columns. Look for a lost cell or name, or an unquoted decimal comma."
            )
        for column in self.layout.unnamed:
            if text_of(cells[column]):
                raise HeavytailError(
                    f"{self.sheet.at(line)}: column {column + 1} holds {shown(cells[column])}, "
                    "but has no name."
                )

        for column in self.layout.notes:
            if meanings(cells[column]):
                raise HeavytailError(
                    f"{self.sheet.at(line)}: column {shown(self.layout.names[column])} holds a number below "
                    "words. List the words in mi.read.missing, or the column in mi.read.ignore_columns."
                )

    def _is_wanted(self, kind: Cell, line: int) -> bool:
        if kind not in self.kinds:
            if not text_of(kind):
                raise HeavytailError(f"{self.sheet.at(line)}: the row does not say which pollutant it holds.")
            self.kinds[kind] = word_of(kind) == word_of(self.options.pollutant)
            if not self.kinds[kind]:
                self.collection.other_kinds.add(text_of(kind))
        return self.kinds[kind]
