"""Reading the rows of a table whose layout is known."""

import logging
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heavytail.data import limits
from heavytail.data.series.known import KNOWN, WORDS
from heavytail.data.series.layout import Layout
from heavytail.data.series.numbers import NotANumber, Numbers, is_missing
from heavytail.data.series.quantities import is_pollutant, quantity_of
from heavytail.data.series.times import bare_date, is_period, is_time, month_of
from heavytail.data.series.validity import advice_on_repeats, check_no_flags, void_flagged
from heavytail.data.tabular.cells import Cell, Row, ascii_of, filled_width, is_comment, key_of, shown, text_of
from heavytail.data.tabular.headers import word_of
from heavytail.data.tabular.numbers import meanings
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


class Block(NamedTuple):
    """The readings of one table, with a row for each line and time."""

    lines: np.ndarray
    times: np.ndarray  # indices in `Table.times`
    series: np.ndarray  # indices in `Table.series`
    values: np.ndarray
    advice: str | None  # if another column tells readings of one station and time apart


class Table:
    """The reader of one table."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.columns = layout, layout.columns
        self.sheet, self.options = self.columns.sheet, self.columns.options
        self.numbers = Numbers(self.sheet, self._value_cells, self.options)
        self.times: list[tuple[str, int]] = []  # each with its first line
        self.series: list[Row] = []  # the first row of each station and unit
        self.quantities: set[str] = set()  # that rows name
        self._width = filled_width(self.columns.header[1])
        self._time_cells = _picker(layout.date + layout.clock)
        self._time_of: dict[Any, int] = {}

    def read(self, earlier: int) -> Block:
        """The readings. Those of `earlier` tables count towards the limit."""
        layout, number = self.layout, self.numbers.__getitem__
        lines, times, series, codes, values = array("q"), array("q"), array("q"), array("i"), array("d")
        marked = [*layout.flags, *self.columns.having("unused", "remark", "pollutant", "filter")]
        value_cells, marked_cells = _picker([*layout.values], True), _picker(marked, True)
        units = self.columns.having("unit")[:1] if len(layout.values) == 1 or bool(layout.hours) else []
        series_cells = _picker(layout.stations + units)
        known: dict[Any, int] = {}
        marks: dict[Cell, int] = defaultdict(count().__next__)
        for line, cells in self._rows(logger.warning):
            try:
                values.extend(map(number, value_cells(cells)))
            except NotANumber as error:
                name = next(self.columns.names[c] for c in layout.values if cells[c] == error.cell)
                raise HeavytailError(f"{self.sheet.at(line)}, column {shown(name)}: {error}") from None
            if (key := series_cells(cells)) not in known:
                known[key] = len(self.series)
                self.series.append((line, cells))
                limits.check_limit(len(known), 10 * limits.MAX_STATIONS, "names", self.sheet.at(line))
            if (total := earlier + len(values)) > limits.MAX_READINGS:
                limits.check_limit(total, limits.MAX_READINGS, "readings", self.sheet.at(line))
            lines.append(line)
            times.append(self._time_of[self._time_cells(cells)])
            series.append(known[key])
            if marked:
                codes.extend(map(marks.__getitem__, marked_cells(cells)))

        if voided := dict(self.numbers.voided):
            logger.warning("%s: readings left out as invalid, by flag: %s", self.sheet.name, voided)
        table = np.asarray(values).reshape(len(lines), len(layout.values))
        coded = np.asarray(codes).reshape(len(lines), len(marked))
        if layout.flags:
            place = {column: i for i, column in enumerate(layout.values)}
            flags = {flag: (kind, [place[c] for c in own]) for flag, (kind, own) in layout.flags.items()}
            void_flagged(table, coded[:, : len(flags)], [*marks], flags, self.columns)
        advice = None
        if len(marked) > len(layout.flags) and len(read := np.flatnonzero(np.isfinite(table).any(axis=1))):
            rows = pd.DataFrame({"series": np.asarray(series)[read], "time": np.asarray(times)[read]})
            rows["value"] = np.nansum(table[read], axis=1)
            others = pd.DataFrame(coded[read], columns=marked).iloc[:, len(layout.flags) :]
            advice = advice_on_repeats(rows, others, [*marks], self.columns)
            if not advice or self.options.repeated != "refuse":
                check_no_flags(rows, others, [*marks], self.columns)
        hours = np.arange(len(layout.hours) or 1)
        each_time = (np.asarray(times)[:, None] + hours).ravel()
        table = table.reshape(-1, 1) if layout.hours else table
        return Block(np.repeat(lines, len(hours)), each_time, np.repeat(series, len(hours)), table, advice)

    def _value_cells(self) -> Iterator[Cell]:
        return (cells[column] for _, cells in self._rows(logger.debug) for column in self.layout.values)

    def _rows(self, log: Callable[..., None]) -> Iterator[Row]:
        """The rows of readings that count, each as long as the header, and with its time in `_time_of`."""
        names, width, top = len(self.columns.names), self._width, self.columns.header[0]
        checked, usual, others = self.columns.having("empty", "remark"), None, 0
        deciding = [*self.columns.having("pollutant"), *self.layout.filters]
        deciding_cells, counts = _picker(deciding), dict[Any, bool]()
        for line, cells in self.sheet.rows():
            if line <= top:
                continue
            if (length := len(cells)) < names:
                if length < width and line == self.sheet.open_line:
                    log("%s: the last line is cut off, and left out", self.sheet.at(line))
                    break
                cells += [""] * (names - length)
            if self._time_cells(cells) not in self._time_of and not self._is_timed(line, cells, bool(usual)):
                log("%s: no readings in the row that starts with %s", self.sheet.at(line), shown(cells[0]))
                continue
            usual = usual or max(length, width)  # a delimiter may end the header alone, or each other row
            if length != usual or length > width or checked:
                self._check_shape(line, cells, length, usual, checked)
            if deciding:
                if (key := deciding_cells(cells)) not in counts:
                    counts[key] = self._counts(line, cells)
                if not counts[key]:
                    others += 1
                    continue
            yield line, cells
        if others and log == logger.warning:
            logger.info("%s: %d rows are left out by mi.read.pollutant or where", self.sheet.name, others)

    def _is_timed(self, line: int, cells: list[Cell], started: bool) -> bool:
        """Note a row's new time; or pass over a row that is known to hold no readings."""
        layout, first = self.layout, text_of(cells[0])
        date = [text_of(cells[column]) for column in layout.date]
        if len(date) == 2 and self.columns.words[layout.date[1]] in WORDS["quarter"]:
            date[1] = "Q" + date[1].strip("qQtT")
        parts = [str(month_of(part) or part).removesuffix(".0") for part in date[1:]]
        text = "-".join([date[0].removesuffix(".0"), *parts]) if parts else date[0]
        if clock := [ascii_of(cells[column]).removesuffix(".0") for column in layout.clock]:
            hour = ":".join(part.zfill(2) for part in clock) if all(clock) else "(no hour)"
            text = f"{bare_date(text) or text} {hour}"
        if is_time(text, self.options) or (is_period(text) and not self.options.time_format):
            texts = [f"{bare_date(text) or text} {hour}" for hour in layout.hours] or [text]
            self._time_of[self._time_cells(cells)] = len(self.times)
            self.times += [(text, line) for text in texts]
            limits.check_limit(len(self.times), limits.MAX_TIMES, "times", self.sheet.at(line))
            return True
        texts = list(map(text_of, cells))
        has_numbers = any(meanings(cells[column]) for column in layout.values)
        is_note = not first[:1].isdigit() and not has_numbers and (not started or not any(texts[2:]))
        is_summary = started and word_of(first) in KNOWN["summaries"].split()
        is_header = texts[: self._width] == self.columns.names[: self._width]
        # A first cell with # may be a station, or what a spreadsheet left of a time: #### or #N/A.
        may_be_data = has_numbers and (layout.date[0] != 0 or not first.strip("#") or is_missing(first))
        if is_note or is_summary or is_header or (is_comment([first]) and not may_be_data):
            return False
        raise HeavytailError(
            f"{self.sheet.at(line)}: {shown(text)} is no time. Write it like 2019-04-05 14:00, set "
            "mi.read.time_format, or start the row with # to leave it out."
        )

    def _check_shape(self, line: int, cells: list[Cell], length: int, usual: int, checked: list[int]) -> None:
        uneven = length not in (usual, len(self.columns.names), self._width)
        added = self.options.time_format == "rows"  # the column of steps is not in the file
        if (uneven and self.sheet.delimiter) or any(map(text_of, cells[self._width :])):
            raise HeavytailError(
                f"{self.sheet.at(line)}: {length - added} cells, but the header names {self._width - added}. "
                "Readings would go to the wrong columns. Look for a lost cell or name, or an unquoted "
                "decimal comma. If there is no header, set mi.read.header_line to 0."
            )
        for column in checked:
            if not (name := self.columns.names[column]) and text_of(cells[column]):
                cause = f"column {column + 1 - added} holds {shown(cells[column])}, but has no name"
                raise HeavytailError(f"{self.sheet.at(line)}: {cause}.")
            if meanings(cells[column]):
                cause = f"column {shown(name)} holds a number below words. List the words in mi.read.missing"
                way = "or the column in mi.read.flag_column or mi.read.ignore_columns"
                raise HeavytailError(f"{self.sheet.at(line)}: {cause}, {way}.")

    def _counts(self, line: int, cells: list[Cell]) -> bool:
        """Whether a row passes mi.read.where, and is of the pollutant by one of the columns that name it."""
        if any(key_of(cells[column]) not in allowed for column, allowed in self.layout.filters.items()):
            return False
        named = {self.columns.words[c]: text_of(cells[c]) for c in self.columns.having("pollutant")}
        if not (quantities := {word: quantity_of(cell, word) for word, cell in named.items() if cell}):
            if named:
                raise HeavytailError(f"{self.sheet.at(line)}: the row does not say which pollutant it holds.")
            return True
        wanted, word = self.options.pollutant, next(iter(quantities))
        if any(word_of(own) == word_of(quantity_of(wanted, word)) for word, own in quantities.items()):
            self.quantities.add(quantity_of(wanted))
            return True
        self.quantities.add(next(filter(is_pollutant, quantities.values()), named[word]))
        return False


def _picker(columns: list[int], as_sequence: bool = False) -> Callable[[list[Cell]], Any]:
    """A quick function from a row to some of its cells: a key for a dict, unless `as_sequence` is set."""
    if len(columns) == 1 and as_sequence:
        return itemgetter(slice(columns[0], columns[0] + 1))
    return itemgetter(*columns) if columns else lambda _: ()
