"""Finding a table by its times: its delimiter, its header, and what the title above that declares."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import dropwhile, islice, product

from heavytail.data.series.known import KNOWN, PARTS_OF_TIME, WORDS, Options, as_list
from heavytail.data.series.times import is_period, is_time
from heavytail.data.streams import decode
from heavytail.data.tabular.cells import Row, cell_at, filled_width, most_common, shown, text_of
from heavytail.data.tabular.headers import numbered_names, uncomment_header, word_of
from heavytail.data.tabular.sheets import HEAD_ROWS, Sheet, text_sheets
from heavytail.errors import HeavytailError, suggest

_EDGE = 12

logger = logging.getLogger(__name__)


def at_edges(columns: Sequence[int]) -> list[int]:
    """The columns in which times are looked for."""
    return sorted({*columns[:_EDGE], *columns[-_EDGE:]})


def time_counts(rows: Iterable[Row], options: Options) -> Counter[int]:
    """How many times each column holds."""
    return Counter(
        column
        for _, cells in rows
        for column in at_edges(range(len(cells)))
        if (len(str(cells[column])) > 4 or options.time_format == "%Y") and is_time(cells[column], options)
    )


def holds_table(sheet: Sheet, options: Options) -> bool:
    """Whether a sheet has a column or a row of times, as notes and lists of stations mostly do not."""
    counts = [*time_counts(sheet.head, options).values()]
    counts += [len(time_counts([row], options)) for row in sheet.head]
    return max(counts, default=0) > 2 or any(date_parts(sheet, row) for row in sheet.head)


def text_sheet(content: bytes, name: str, options: Options) -> Sheet:
    """A text file, split at the delimiter that sets its times apart."""

    def fit(sheet: Sheet) -> tuple[int, int]:
        try:
            split = [row for row in sheet.head if len(row[1]) > 1]
        except HeavytailError:
            # Quotes need not pair up under the wrong delimiter; under the right one, reading will say so.
            return 1, 0
        return max(time_counts(split, options).values(), default=0), len(split)

    text = decode(content, name, options.encoding, "mi.read.encoding")
    uncomment_header(sheet := max(text_sheets(text, name, options.header_line or 1), key=fit))
    return sheet


def find_header(sheet: Sheet, options: Options) -> Row | None:
    """The row that names the columns; None if there are no times, as in a matrix."""
    if options.header_line and sheet.head[0][0] != options.header_line:
        raise HeavytailError(f"{sheet.at(options.header_line)}: empty, but mi.read.header_line names it.")
    counts = time_counts((row for row in sheet.head if len(row[1]) > 1), options)
    if options.header_line == 0 and (counts or options.time_column):
        width = most_common(filled_width(cells) for _, cells in sheet.head)
        rows = [row for row in sheet.head if time_counts([row], options) or not counts]
        return numbered_header([*dropwhile(lambda row: 2 * filled_width(row[1]) <= width, rows)] or rows)
    if options.time_column:
        name = text_of(as_list(options.time_column)[0])
        if rows := [row for row in sheet.head if name in map(text_of, row[1])]:
            return sheet.head[0] if options.header_line else max(rows, key=lambda row: filled_width(row[1]))
        hint = suggest(name, {text_of(cell) for _, row in sheet.head[:10] for cell in row})
        hint = hint or " If there is no header, set mi.read.header_line to 0."
        raise HeavytailError(f"{sheet.name}: mi.read.time_column names no column: {name!r}.{hint}")
    for row in sheet.head:  # a date or two may stand in the title
        if len(parts := date_parts(sheet, row)) == 3 or (parts and max(counts.values(), default=0) <= 2):
            return row
    column = max(counts, key=counts.__getitem__, default=None)
    if counts and options.header_line and column not in time_counts(sheet.head[:1], options):
        return sheet.head[0]
    return _above(sheet, column, options) if column is not None else None


def numbered_header(body: list[Row]) -> Row:
    """Numbers for the columns of a table without a header, on the line before its first row."""
    return body[0][0] - 1, [*numbered_names(max(filled_width(cells) for _, cells in body))]


def date_parts(sheet: Sheet, header: Row) -> list[int]:
    """The columns that a header names as year, month and day; or as all that a longer period has of them."""
    words = {word_of(header[1][column]): column for column in at_edges(range(len(header[1])))[::-1]}
    kinds = WORDS["year"], WORDS["quarter"], WORDS["month"], WORDS["day"], WORDS["period"]
    year, quarter, month, day, period = ([words[word] for word in own if word in words][:1] for own in kinds)
    if year and month and day:
        return year + month + day
    parts = year + (month or quarter) if year else period
    finer = {words[word] for word in words.keys() & {*WORDS["calendar"], *WORDS["time"]}} - {*parts, *quarter}
    cells = (cell_at(cells, parts[0]) for line, cells in sheet.head if line > header[0] and parts)
    return parts if not finer and 2 * sum(are := [*map(is_period, cells)]) > len(are) else []


def no_times(sheet: Sheet, fault: str = "no square matrix") -> HeavytailError:
    """The refusal of a table in which no times were found. The likeliest way out comes first."""
    (line, cells), rows = sheet.head[-1], [cells for _, cells in sheet.head[len(sheet.head) // 2 :]]
    ways = [
        "If each row is the next step in time, and each column a station, set mi.read.time_format to rows.",
        "If each row is a station, and each column the next step, set mi.read.time_format to columns.",
    ]
    if len(cells) > len([*islice(sheet.rows(), len(cells))]):
        ways.reverse()
    for column, (form, usual) in product((2, 1, 0), KNOWN["time formats"].items()):
        if all(re.fullmatch(usual, text_of(cell_at(row, column))) for row in rows):
            ways.insert(0, f"If {shown(cells[column])} is a whole time, set mi.read.time_format to {form}.")
    return HeavytailError(
        f"{sheet.at(line)}: no time in {', '.join(map(shown, cells[:3]))}, no column of times, and {fault}. "
        f"{' '.join(ways)} {PARTS_OF_TIME} Otherwise, write times like 2019-04-05 14:00, or give a strptime "
        f"format in mi.read.time_format. Below a title of {HEAD_ROWS} lines or more, set mi.read.header_line."
    )


def with_declared(sheet: Sheet, header: Row, options: Options) -> Options:
    """The settings, with the codes for a gap and the order of dates that the title or the publisher gives."""
    title = "\n".join(" ".join(map(str, cells)) for line, cells in sheet.head if line < header[0]).lower()
    codes = [code for pattern in KNOWN["gaps"]["declared"] for code in re.findall(pattern, title)]
    order = options.date_order
    for sign, implied in KNOWN["publishers"].items():
        if sign.lower() in title or sign in header[1]:
            codes, order = codes + implied.get("missing", "").split(), order or implied["date_order"]
    if codes:
        logger.info("%s: the header declares %s for a gap", sheet.name, ", ".join(codes))
    return Options(**vars(options) | {"missing": [*options.missing, *codes], "date_order": order})


def _above(sheet: Sheet, column: int, options: Options) -> Row:
    """The likeliest header above a column of times."""
    timed = [row for row in sheet.head if is_time(cell_at(row[1], column), options)]
    # A title may hold a date too, but it is not as long as the rows of readings.
    length = most_common(len(cells) for _, cells in timed)
    full = [
        row for row in timed if filled_width(row[1]) > 1 and (len(row[1]) == length or not sheet.delimiter)
    ]
    first = (full or timed)[0][0]
    filled = sorted(filled_width(cells) for _, cells in timed)[len(timed) // 2]

    def merit(row: Row) -> tuple[bool, bool, int]:
        fits = filled <= filled_width(row[1]) <= max(length, filled)
        return fits, word_of(cell_at(row[1], column)) in WORDS["time"], len({*map(text_of, row[1])} - {""})

    above = [row for row in sheet.head if row[0] < first and filled_width(row[1]) > 1]
    above = [row for row in above if not text_of(cell_at(row[1], column))[:1].isdigit()]
    if not above:
        cause = "no header above this first time. To number the columns, set mi.read.header_line to 0"
        raise HeavytailError(f"{sheet.at(first)}: {cause}.")
    best, *others = sorted(above, key=merit, reverse=True)
    if others and merit(others[0]) == merit(best):
        cause = f"this or {sheet.at(others[0][0]).rpartition(', ')[2]} could be the header"
        raise HeavytailError(f"{sheet.at(best[0])}: {cause}. Set mi.read.header_line.")
    return best
