"""Tables whose time runs along each row. They are unfolded into long ones, with a row for each cell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from heavytail.data.series.header import date_parts, time_counts
from heavytail.data.series.known import KNOWN, WORDS, Options, as_list
from heavytail.data.series.times import is_period, is_time, month_of
from heavytail.data.tabular.cells import Cell, Row, cell_at, filled_width, shown, text_of
from heavytail.data.tabular.headers import numbered_names, phrase_of, word_of
from heavytail.data.tabular.numbers import meanings
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError

_SUMMARIES = set(KNOWN["summaries"].split())
_COMMENT = re.compile(r"[#%](?!\d|[A-Z/]+\d?!?$)")  # but not a station #1, or the gap #N/A


@dataclass(frozen=True)
class Unfolded(Sheet):
    """Its columns are those that describe a row, then the time, and last the reading."""

    leading: int = 0  # so many of them stood before the readings, where a station's name is


def times_across(sheet: Sheet, options: Options) -> tuple[Sheet, Row] | None:
    """The unfolded table and its header, if the header has times, or has months beside a column of years."""
    if options.time_column or options.header_line == 0:
        return None
    for place, (line, names) in enumerate(sheet.head[: 1 if options.header_line else -1]):
        below, year = sheet.head[place + 1][1], date_parts(sheet, (line, names))
        months = {c: f"-{n:02}" for c, name in enumerate(names if year else []) if (n := month_of(name))}
        if len(year) == 1 and len({*months.values()}) == 12:
            if sorted(order := [*months.values()]) not in (order, order[::-1]):
                raise HeavytailError(
                    f"{sheet.at(line)}: the months do not start with January, so each row may span two "
                    "calendar years. Make a row for each calendar year, or give each reading its date."
                )
            return unfolded(sheet, (line, names), months, options, year[0])
        if sheet.delimiter and filled_width(below) == len(names) + 1:
            names = ["", *names]  # R writes no name above the names of rows
        if not (times := _times_in(names, below, options)):
            if 2 * sum(map(bool, map(meanings, names))) > max(filled_width(names), 4):
                return None  # the readings have begun
            continue
        others = [row for row in sheet.head if row[0] != line]
        is_down = max(time_counts(others, options).values(), default=0) > 2
        is_down = is_down or any(date_parts(sheet, row) for row in sheet.head[: place + 2])
        has_readings = any(meanings(cell_at(below, c)) and not is_time(below[c], options) for c in times)
        if is_down and not (has_readings and is_time(names[max(times)], options)):
            return None
        if is_down and not options.station_column:
            raise HeavytailError(
                f"{sheet.at(line)}: times run along this row, and down a column. If each row is a station, "
                "set mi.read.station_column. If each row is a time, set mi.read.time_column."
            )
        return unfolded(sheet, (line, names), times, options)
    return None


def _times_in(names: list[Cell], below: list[Cell], options: Options) -> dict[int, str]:
    """A row's times, if it has several. Years must be in order, and stand beside the names of stations."""
    if len(times := {c: text_of(name) for c, name in enumerate(names) if is_time(name, options)}) > 2:
        return times
    years = [*(times := {c: text_of(name) for c, name in enumerate(names) if is_period(name)}).values()]
    is_named = options.station_column or any(word_of(name) in WORDS["station"] for name in names)
    is_named = is_named or not (meanings(below[0]) or meanings(names[0]))
    return times if len(years) > 2 and is_named and sorted({*years}) in (years, years[::-1]) else {}


def unfolded(
    sheet: Sheet, header: Row, times: dict[int, str], options: Options, year: int | None = None
) -> tuple[Sheet, Row]:
    """A row for each cell in the columns of `times`, and its header. Column `year` has their first part."""
    (top, names), width = header, filled_width(header[1])
    others = [column for column in range(width) if column not in times and column != year]
    leading = sum(column < min(times, default=width) for column in others)
    for name in (text_of(names[column]) for column in others[leading:] if column < max(times)):
        if name not in as_list(options.ignore_columns):
            way = "If it is no time, blank any readings that it flags, and name it in mi.read.ignore_columns."
            raise HeavytailError(f"{sheet.at(top)}: {shown(name)} stands among the times. {way}")

    def body() -> Iterator[Row]:
        rows = (row for row in sheet.rows() if row[0] > top and row[1] != names and filled_width(row[1]) > 1)
        return (row for row in rows if not _COMMENT.match(str(row[1][0])))

    are_numbered = not leading and year is None and not options.station_column
    numbers = numbered_names(sum(1 for _ in body())) if are_numbered else []
    labels: list[Cell] = [*(["(row)"] if are_numbered else []), *(names[column] for column in others)]
    if leading and not any(map(text_of, labels[:leading])):
        labels[leading - 1] = "station"
    header = top, [*labels, "(time)", "value (each cell)"]

    def rows() -> Iterator[Row]:
        yield from (*(row for row in sheet.head if row[0] < top), header)
        for place, (line, cells) in enumerate(body()):
            if filled_width(cells) > width or (sheet.delimiter and len(cells) < width):
                cause = f"{len(cells)} cells, but there are {width} columns. Look for a lost or a split cell"
                raise HeavytailError(f"{sheet.at(line)}: {cause}.")
            if (
                _SUMMARIES & {word_of(cells[0]), *phrase_of(text_of(cells[0])).split()}
                and not options.station_column
            ):
                way = "If so, start the row with #. If it is a station, set mi.read.station_column."
                raise HeavytailError(f"{sheet.at(line)}: {shown(cells[0])} may sum up other rows. {way}")
            labels = [*numbers[place : place + 1], *(cell_at(cells, column) for column in others)]
            start = "" if year is None else text_of(cell_at(cells, year))
            for column, time in times.items():
                yield line, [*labels, start + time, cell_at(cells, column)]

    return Unfolded(sheet.name, rows, sheet.delimiter, leading=leading or int(are_numbered)), header
