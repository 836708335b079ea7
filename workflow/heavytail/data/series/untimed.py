"""Tables without times, in which each row or each column is the next step."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, zip_longest

from heavytail.data.series.across import unfolded
from heavytail.data.series.header import numbered_header
from heavytail.data.series.known import WORDS, Options, as_list
from heavytail.data.series.numbers import is_missing
from heavytail.data.tabular.cells import Row, distinct, filled_width, is_comment, key_of, most_common, text_of
from heavytail.data.tabular.headers import word_of
from heavytail.data.tabular.numbers import meanings
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError


def with_steps(sheet: Sheet, options: Options) -> tuple[Sheet, Row]:
    """The sheet with a column of times `step 1`, `step 2` and so on, and its header."""
    for name in ("time_column", "timezone", "step"):
        if getattr(options, name):
            cause = f"leave it out, as mi.read.time_format is {options.time_format}"
            raise HeavytailError(f"setting mi.read.{name}: {cause}.")
    body = [row for row in sheet.head if not _is_comment(row)] or sheet.head
    if not options.header_line:
        width = most_common(filled_width(cells) for _, cells in body)
        body = body[next(i for i, row in enumerate(body) if 2 * filled_width(row[1]) > width or not width) :]
    if options.time_format == "columns":
        return _columns_as_steps(sheet, [row for row in body if filled_width(row[1]) > 1] or body, options)
    line, names = _header(sheet, body, set(), options)
    header: Row = line, ["(row)", *names]

    def rows() -> Iterator[Row]:
        yield header
        body = (row for row in sheet.rows() if row[0] > line and not _is_comment(row) and row[1] != names)
        yield from ((at, [f"step {step}", *cells]) for step, (at, cells) in enumerate(body, 1))

    return replace(sheet, rows=rows), header


def _is_comment(row: Row) -> bool:
    return is_comment(row[1]) and not is_missing(row[1][0])


def _columns_as_steps(sheet: Sheet, body: list[Row], options: Options) -> tuple[Sheet, Row]:
    """A column is a step unless its cells, its name or a setting show that it describes the stations."""
    texts = [[*map(text_of, column)] for column in zip_longest(*(cells for _, cells in body), fillvalue="")]
    labels = {column for column, cells in enumerate(texts) if 2 * sum(map(_is_word, cells[1:])) >= len(body)}
    line, names = header = _header(sheet, body, labels, options)
    given = {*map(key_of, as_list(options.station_column) + as_list(options.ignore_columns))}
    numbered = {column for column, name in enumerate(names) if any(map(str.isdigit, str(name)))}
    for column, name in enumerate(names):
        is_known = word_of(name) in ["", *WORDS["station"], *WORDS["name"], *WORDS["coordinate"]]
        if key_of(name) in given or is_known or (column not in numbered and 2 * len(numbered) > len(names)):
            labels.add(column)
    if 0 not in labels and options.station_column is None:
        first, *others = (column[line == body[0][0] :] for column in texts)
        if (are_names := _are_names(first, [*chain(*others)])) is None:
            way = f"Set mi.read.station_column to {names[0]!r} if it names the stations, and to [] if not."
            raise HeavytailError(f"{sheet.name}: the first column may hold names or readings. {way}")
        labels |= {0} if are_names else set()
    steps = [column for column in range(filled_width(names)) if column not in labels]
    return unfolded(sheet, header, {column: f"step {i}" for i, column in enumerate(steps, 1)}, options)


def _header(sheet: Sheet, body: list[Row], labels: set[int], options: Options) -> Row:
    """The first row; or numbers for the columns, if that row holds readings beside the `labels`."""
    first, *rest = ([text_of(cell) for i, cell in enumerate(cells) if i not in labels] for _, cells in body)
    line, given = body[0][0], options.header_line
    if (has_header := _are_names(first, [*chain(*rest)]) if given is None else given) is None:
        way = f"Set mi.read.header_line to {line} if they name the columns, and to 0 if there is no header."
        raise HeavytailError(f"{sheet.at(line)}: these numbers may be names or readings. {way}")
    return body[0] if has_header else numbered_header(body)


def _are_names(cells: list[str], readings: list[str]) -> bool | None:
    """Whether the cells at an edge of a table are names, and unlike the readings; None if in doubt."""
    words, readings = [*filter(_is_word, cells)], [*filter(meanings, readings)]
    names = [cell for cell in cells if cell and not _is_word(cell)]
    are_codes = all(map(str.isdecimal, names)) and distinct(names)
    if words:  # one among numbers may be a faulty reading
        return are_codes or len(words) >= len(names) or word_of(words[0]) in WORDS["time"] or None
    if are_codes and 2 * sum(map(str.isdecimal, readings)) < len(readings):
        return True
    largest = max((abs(value) for cell in readings for value in meanings(cell).values()), default=0)
    are_large = any(abs(value) > 10 * largest for name in names for value in meanings(name).values())
    return None if are_codes or are_large else False


def _is_word(cell: str) -> bool:
    return not (meanings(cell) or is_missing(cell))
