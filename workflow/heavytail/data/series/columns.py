"""The columns of a table, as they get their roles; and which of them hold the time."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase

from heavytail.data.series.across import Unfolded
from heavytail.data.series.header import at_edges, date_parts, no_times, time_counts
from heavytail.data.series.known import KNOWN, WORDS, Options, as_list
from heavytail.data.series.numbers import is_missing
from heavytail.data.series.times import bare_date, is_period, is_time, is_time_of_day, minutes_of
from heavytail.data.tabular.cells import Row, cell_at, key_of, text_of
from heavytail.data.tabular.headers import word_of
from heavytail.data.tabular.numbers import meanings
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError, suggest

_DIGIT = re.compile(r"\d")


class Columns:
    """A header, the first rows below it, and the roles so far. A column without one is `free`."""

    def __init__(self, sheet: Sheet, header: Row, options: Options) -> None:
        self.sheet, self.header, self.options, self.where = sheet, header, options, sheet.at(header[0] or 1)
        self.names = [text_of(cell) for cell in header[1]]
        self.words = [word_of(name) for name in self.names]
        self.sample = [row for row in sheet.head if row[0] > header[0]]
        self.free = dict(enumerate(self.names))
        self.roles: dict[int, str] = {}

    def take(self, role: str, columns: Iterable[int]) -> list[int]:
        """Give a role to those of some columns that are free."""
        taken = [column for column in list(columns) if self.free.pop(column, None) is not None]
        self.roles |= dict.fromkeys(taken, role)
        return taken

    def having(self, *roles: str) -> list[int]:
        """The columns with one of some roles."""
        return sorted(column for column, role in self.roles.items() if role in roles)

    def known_as(self, kind: str) -> list[int]:
        """The free columns with a known name of a kind, best first. `Site (a)` and `Site (b)` have none."""
        once = [word for word in WORDS[kind] if self.words.count(word) == 1]
        return [column for column in map(self.words.index, once) if column in self.free]

    def set_in(self, setting: str, name: object = None) -> list[int]:
        """The free columns that a setting names, in its order, or one `name` of it. A * is any text."""
        matches = []
        for text in map(text_of, as_list(getattr(self.options, setting) if name is None else name)):
            exact = [column for column, own in self.free.items() if own == text]
            exact = exact or [c for c, own in self.free.items() if text.isdecimal() and key_of(own) == text]
            like = [c for c, own in self.free.items() if "*" in text and fnmatchcase(own, text)]
            if not exact + like and setting != "ignore_columns":
                hint = suggest(text, self.names)
                raise HeavytailError(f"{self.where}: mi.read.{setting} names no column: {text!r}.{hint}")
            matches += exact or like
        return matches

    def cells(self, column: int) -> list[str]:
        """The first cells of a column that are no gaps."""
        cells = (text_of(cells[column]) for _, cells in self.sample if column < len(cells) and cells[column])
        return [cell for cell in cells if not is_missing(cell) and cell not in self.options.missing]

    def holds_words(self, column: int) -> bool:
        """Whether a column starts with words, and has no digit."""
        cells = (cell_at(cells, column) for _, cells in self.sample)
        return not any(cell and _DIGIT.search(str(cell)) for cell in cells) and bool(self.cells(column))

    def holds_names(self, column: int) -> bool:
        """Whether most of a column's first cells are no numbers."""
        return sum(not meanings(cell) for cell in self.cells(column)) * 2 > len(self.sample)


def take_times(columns: Columns) -> tuple[list[int], list[int]]:
    """The columns of the date (one, or its parts), and of the clock (up to hour and minute)."""
    options, words = columns.options, columns.words
    counts = time_counts(((line, cells[: len(words)]) for line, cells in columns.sample), options)
    timed = [column for column in sorted(counts) if counts[column] * 2 >= len(columns.sample)]
    timed = timed or [column for column, _ in counts.most_common(1)]
    clocks = [c for c in at_edges([*columns.free]) if any(map(is_time_of_day, columns.cells(c)[:5]))]
    utc = {column for column in timed + clocks if re.search("utc|gmt", words[column])}
    # UTC is the same clock at every station, unlike local time.
    prefers_utc = not options.timezone and not all(_holds_dates(columns, column) for column in utc)

    def rank(column: int) -> tuple[bool, ...]:
        is_other = column in clocks or words[column] in WORDS["edited"]  # 18.00.00 has the form of a date too
        is_coarse = any(map(is_period, columns.cells(column)[:5]))
        return is_other, is_coarse, words[column] not in WORDS["time"], prefers_utc and column not in utc

    best = sorted((column for column in timed if column in columns.free), key=rank)[:1]
    parts = [column for column in date_parts(columns.sheet, columns.header) if column in columns.free]
    if parts and best and (counts[best[0]] <= 2 or (len(parts) == 3 and rank(best[0])[1])):
        best = []
    given = [len(words) - 2] if isinstance(columns.sheet, Unfolded) else columns.set_in("time_column")
    if not (date := columns.take("time", given or best or parts)):
        raise no_times(columns.sheet)
    has_days = not options.time_format and _holds_dates(columns, date[0])
    date, clock = (date[:1], date[1:]) if has_days else (date[:3], date[3:])
    needs_clock = not clock and (has_days or len(date) == 3)
    clocks = [column for column in clocks if column in columns.free]
    clocks.sort(key=lambda column: (column in utc) != (date[0] in utc))
    clock += columns.take("time", clocks[:1] if needs_clock else [])
    # Such as the end of each period. With a count as time, readings look like times too.
    timed = [] if options.time_format in KNOWN["time formats"] else timed
    columns.take("other time", clocks + [column for column in timed if words[column] not in WORDS["station"]])
    if needs_clock and not clock:
        clock = columns.take("time", columns.known_as("hour")[:1] + columns.known_as("minute"))
    calendar = WORDS["calendar"] + (WORDS["time"] if options.time_format == "rows" else [])
    columns.take("other time", [column for column in columns.free if words[column] in calendar])
    return date, clock


def take_hours(columns: Columns, date: list[int], clock: list[int]) -> list[str]:
    """In a table with a row a day, take the columns of its hours. Return the time at which each starts."""
    setting = columns.options.hour_columns
    has_days = not clock and (len(date) == 3 or _holds_dates(columns, date[0]))
    names = columns.free if has_days and setting is not False else {}
    by_column = {
        column: minutes for column, name in names.items() if (minutes := minutes_of(name)) is not None
    }
    if setting and len(by_column) < 2:  # then any word may stand before the hour
        bare = {column: minutes_of(re.sub(r"^\D+", "", name)) for column, name in names.items()}
        by_column = {column: minutes for column, minutes in bare.items() if minutes is not None}
    if len(order := [*by_column.values()]) > 2 and order[-1] == 0 < order[0] < order[1]:
        by_column[max(by_column)] = 1440  # 01:00, …, 23:00, 00:00
    times = sorted(by_column.values())
    if setting and not by_column:
        raise HeavytailError(f"{columns.where}: mi.read.hour_columns needs dates, and columns like H01.")
    is_whole_day = times in ([*range(0, 1440, 60)], [*range(60, 1441, 60)])
    if not (setting or is_whole_day or sum(":" in names[column] for column in by_column) > 1):
        return []
    first = times[0] if times[-1] == 1440 and len(times) >= 24 else 0  # H01 to H24 name the hours' ends
    return [
        "{}:{:02}".format(*divmod(by_column[column] - first, 60))
        for column in columns.take("value", by_column)
    ]


def _holds_dates(columns: Columns, column: int) -> bool:
    """Whether a column's times are whole days."""
    times = [cell for cell in columns.cells(column) if is_time(cell, columns.options)]
    return bool(times) and all(map(bare_date, times))
