"""Finding the header of a table of time series, below any title."""

from collections import Counter
from collections.abc import Iterable

from heavytail.data.series.cells import (
    HEAD_ROWS,
    Row,
    Sheet,
    cell_at,
    filled_width,
    shown,
    text_of,
    word_of,
    words,
)
from heavytail.data.series.options import Options
from heavytail.data.series.times import is_time
from heavytail.errors import HeavytailError, suggest

TIME_WORDS = words("time date datetime timestamp utc datum zeit zeitstempel fecha data 时间 日期 监测时间")
DATE_PARTS = ("year", "month", "day")

_EDGE = 12  # times are looked for this near to either end of a row


def time_counts(rows: Iterable[Row], options: Options) -> Counter[int]:
    """How many times each column holds."""
    return Counter(
        column
        for _, cells in rows
        for column in sorted({*range(len(cells))[:_EDGE], *range(len(cells))[-_EDGE:]})
        if len(str(cells[column])) > 4 and is_time(cells[column], options)
    )


def holds_table(sheet: Sheet, options: Options) -> bool:
    """Whether a sheet has a column of times, as notes and lists of stations mostly do not."""
    return max(time_counts(sheet.head, options).values(), default=0) > 2 or bool(_by_date_parts(sheet))


def find_header(sheet: Sheet, options: Options) -> Row:
    """The row that names the columns."""
    if options.header_line:
        if sheet.head[0][0] != options.header_line:
            raise HeavytailError(f"{sheet.at(options.header_line)}: empty, but mi.read.header_line names it.")
        return sheet.head[0]
    if options.time_column:
        return _by_name(sheet, options.time_column)
    return _by_date_parts(sheet) or _above_times(sheet, options)


def no_times(sheet: Sheet) -> HeavytailError:
    """The refusal of a table in which no column of times was found."""
    line, cells = sheet.head[-1]
    return HeavytailError(
        f"{sheet.at(line)}: no time in {', '.join(map(shown, cells[:3]))}, and no column of times above. "
        "Write times like 2019-04-05 14:00, or set mi.read.time_format to excel (for serial numbers), unix "
        f"or a strptime format. Below a title of {HEAD_ROWS} lines or more, set mi.read.header_line."
    )


def _by_name(sheet: Sheet, name: str) -> Row:
    if rows := [row for row in sheet.head if text_of(name) in map(text_of, row[1])]:
        return max(rows, key=lambda row: filled_width(row[1]))
    cells = {text_of(cell) for _, row in sheet.head[:10] for cell in row}
    raise HeavytailError(
        f"{sheet.name}: mi.read.time_column names no column: {name!r}.{suggest(name, cells)}"
    )


def _by_date_parts(sheet: Sheet) -> Row | None:
    return next((row for row in sheet.head if {*map(word_of, row[1][:_EDGE])} >= {*DATE_PARTS}), None)


def _above_times(sheet: Sheet, options: Options) -> Row:
    counts = time_counts((row for row in sheet.head if len(row[1]) > 1), options)
    if not counts:
        raise no_times(sheet)
    column = counts.most_common(1)[0][0]
    timed = [row for row in sheet.head if is_time(cell_at(row[1], column), options)]
    # A title may hold a date too, but it is not as long as the rows of readings.
    length = Counter(len(cells) for _, cells in timed).most_common(1)[0][0]
    full = [
        row for row in timed if filled_width(row[1]) > 1 and (len(row[1]) == length or not sheet.delimiter)
    ]
    first = (full or timed)[0][0]
    filled = sorted(filled_width(cells) for _, cells in timed)[len(timed) // 2]

    def merit(row: Row) -> tuple[bool, bool, int]:
        fits = filled <= filled_width(row[1]) <= max(length, filled)
        return fits, word_of(cell_at(row[1], column)) in TIME_WORDS, len({*map(text_of, row[1])} - {""})

    above = [row for row in sheet.head if row[0] < first and filled_width(row[1]) > 1]
    above = [row for row in above if not text_of(cell_at(row[1], column))[:1].isdigit()]
    if not above:
        raise HeavytailError(
            f"{sheet.at(first)}: no header above this first time names the columns. Add one."
        )
    merits = list(map(merit, above))
    best, *rivals = [row for row, own in zip(above, merits, strict=True) if own == max(merits)]
    if rivals:
        raise HeavytailError(
            f"{sheet.at(best[0])}: this or {sheet.at(rivals[0][0]).rpartition(', ')[2]} could be the header. "
            "Set mi.read.header_line."
        )
    return best
