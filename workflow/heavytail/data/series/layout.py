"""What each column of a table means: wide, long, or a national daily file, which is wide with types."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

from heavytail.data import limits
from heavytail.data.series.cells import Cell, Row, Sheet, cell_at, text_of, word_of, words
from heavytail.data.series.header import DATE_PARTS, TIME_WORDS, find_header, no_times, time_counts
from heavytail.data.series.numbers import is_missing, meanings
from heavytail.data.series.options import Options
from heavytail.data.series.times import bare_date, is_time, is_time_of_day
from heavytail.errors import HeavytailError, suggest

# In order of preference.
_STATION_WORDS = [
    noun + ending
    for ending in ("id", "code", "", "name")
    for noun in ("station", "site", "sensor", "location", "monitor")
] + ["站点编号", "监测点编码", "站点", "站点名称", "监测点", "messstelle", "estación"]
_VALUE_WORDS = words("value reading concentration measurement wert messwert valeur valor 浓度 数值 值")
_TYPE_WORDS = words("type pollutant parameter species 污染物")
_HOUR_WORDS = words("hour hr time stunde uhrzeit zeit heure hora 小时 时间")
_CALENDAR_WORDS = {*DATE_PARTS, "hour", "minute", "weekday", "dayofweek"}

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Layout:
    """The header of a table, and the numbers of its columns by their meaning."""

    header: Row
    names: list[str]
    date: list[int]  # a time or date; or year, month and day
    clock: list[int]  # none; a time of day or an hour; or hour and minute
    kind: int | None  # the pollutant of each row
    station: int | None  # None in a wide table
    values: list[int]
    unnamed: list[int]  # these must stay empty
    notes: list[int]  # these must hold no number

    def time_text(self, cells: list[Cell]) -> str:
        """A row's time, joined from its columns."""
        date = "-".join(text_of(cells[column]) for column in self.date)
        clock = ":".join(text_of(cells[column]).removesuffix(".0").zfill(2) for column in self.clock)
        if not self.clock:
            return date
        if not all(text_of(cells[column]) for column in self.clock):
            return f"{date} (no hour)"
        return f"{bare_date(date) or date} {clock}"


class _Columns:
    """The columns of a table that have no meaning yet."""

    def __init__(self, sheet: Sheet, header: Row, ignored: Iterable[str]) -> None:
        self.where = sheet.at(header[0])
        self.names = [text_of(cell) for cell in header[1]]
        self.words = [word_of(name) for name in self.names]
        self.sample = [row for row in sheet.head if row[0] > header[0]]
        left_out = set(map(text_of, ignored))
        self.free = [column for column, name in enumerate(self.names) if name not in left_out]

    def cells(self, column: int) -> list[str]:
        return [text_of(cell_at(cells, column)) for _, cells in self.sample]

    def take(self, candidates: Iterable[int]) -> int | None:
        column = next((column for column in candidates if column in self.free), None)
        if column is not None:
            self.free.remove(column)
        return column

    def take_word(self, wanted: Iterable[str]) -> int | None:
        # "Sensor (north)" and "Sensor (south)" are stations.
        return self.take(self.words.index(word) for word in wanted if self.words.count(word) == 1)

    def take_named(self, name: str | None, setting: str) -> int | None:
        if name is None:
            return None
        column = self.take(column for column in self.free if self.names[column] == text_of(name))
        if column is None:
            raise HeavytailError(
                f"{self.where}: mi.read.{setting} names no column: {name!r}.{suggest(name, self.names)}"
            )
        return column


def find_layout(sheet: Sheet, options: Options) -> Layout:
    """Give each column its meaning, from the settings, its name or its first cells."""
    header = find_header(sheet, options)
    columns = _Columns(sheet, header, options.ignore_columns)
    station = columns.take_named(options.station_column, "station_column")
    value = columns.take_named(options.value_column, "value_column")
    date, clock = _time_columns(sheet, columns, options)
    kind = columns.take_word(_TYPE_WORDS)
    unnamed = [column for column in columns.free if not columns.names[column]]
    columns.free = [column for column in columns.free if columns.names[column]]

    notes = []
    if station is None:
        station = _station_column(columns, value)
    if station is not None:
        values, unnamed = [_value_column(columns, options) if value is None else value], []
    elif value is not None:
        raise HeavytailError(f"{columns.where}: mi.read.value_column needs mi.read.station_column too.")
    else:
        notes = [column for column in columns.free if _holds_notes(column, columns, options)]
        values = [column for column in columns.free if column not in notes]
        stations = {columns.names[column] for column in values}
        limits.check_limit(len(stations), limits.MAX_STATIONS, "stations", columns.where)
        unnamed = [column for column in unnamed if not _numbers_rows(column, columns)]
    if not values:
        raise HeavytailError(f"{columns.where}: no column is left for readings.")
    used = {*date, *clock, kind, station, *values}
    if unused := [name for column, name in enumerate(columns.names) if name and column not in used]:
        logger.info("%s: columns not read: %s", sheet.name, unused)
    return Layout(header, columns.names, date, clock, kind, station, values, unnamed, notes)


def _time_columns(sheet: Sheet, columns: _Columns, options: Options) -> tuple[list[int], list[int]]:
    counts = time_counts(columns.sample, options)
    timed = [column for column in sorted(counts) if counts[column] * 2 >= len(columns.sample)]
    timed = timed or [column for column, _ in counts.most_common(1)]
    named = [column for column in timed if columns.words[column] in TIME_WORDS]
    first = columns.take_named(options.time_column, "time_column")
    first = columns.take(named + timed) if first is None else first
    if first is not None:
        date = [first]
        dates = [cell for cell in columns.cells(first) if is_time(cell, options)]
        needs_clock = not options.time_format and all(map(bare_date, dates))
    elif {*columns.words} >= {*DATE_PARTS}:
        date, needs_clock = [columns.words.index(part) for part in DATE_PARTS], True
    else:
        raise no_times(sheet)

    clocks = [column for column in columns.free[:12] if any(map(is_time_of_day, columns.cells(column)[:5]))]
    clock = []
    if needs_clock and (hour := columns.take(clocks)) is not None:
        clock = [hour]
    elif needs_clock:
        columns.free = [column for column in columns.free if column not in timed]
        clock = [
            part
            for part in (columns.take_word(_HOUR_WORDS), columns.take_word(["minute"]))
            if part is not None
        ]
    # Such as the end of each period, or a weekday. With a count as time, readings look like times too.
    other = {*clocks, *(timed if options.time_format not in ("unix", "excel") else [])}
    columns.free = [c for c in columns.free if c not in other and columns.words[c] not in _CALENDAR_WORDS]
    return date, clock


def _station_column(columns: _Columns, value: int | None) -> int | None:
    if (named := columns.take_word(_STATION_WORDS)) is not None:
        return named
    if len(columns.free) + (value is not None) != 2:
        return None
    # Beside the time there are two columns: two stations, or a station's name and its reading.
    for column in columns.free:
        cells = columns.cells(column)
        if sum(not (is_missing(cell) or meanings(cell)) for cell in cells) * 2 > len(cells):
            return columns.take([column])
    if (named := columns.take_word(words("id code name variable"))) is not None:
        return named
    if sum(columns.words[column] in _VALUE_WORDS for column in columns.free) == 1:
        return columns.take(column for column in columns.free if columns.words[column] not in _VALUE_WORDS)
    return None


def _value_column(columns: _Columns, options: Options) -> int:
    for word in (word_of(options.pollutant), *_VALUE_WORDS):
        if len(named := [column for column in columns.free if columns.words[column] == word]) == 1:
            return named[0]
    if len(columns.free) == 1:
        return columns.free[0]
    names = [columns.names[column] for column in columns.free[:8]]
    raise HeavytailError(
        f"{columns.where}: one column names stations, and any of {names} could hold the readings. "
        "Set mi.read.value_column."
    )


def _holds_notes(column: int, columns: _Columns, options: Options) -> bool:
    """Whether a column starts with words, and has no digit."""
    has_words = False
    for _, cells in columns.sample:
        if cell := cell_at(cells, column):
            if any(map(str.isdigit, str(cell))):
                return False
            has_words |= not is_missing(cell) and text_of(cell) not in options.missing
    return has_words


def _numbers_rows(column: int, columns: _Columns) -> bool:
    """Whether a column is the index that pandas and R write first, without a name."""
    cells = columns.cells(column)
    return column == 0 and all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)
