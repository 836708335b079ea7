"""Reading the run times that others have published. docs/findings/runtimes.md has their forms."""

import logging
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from heavytail.bundle import RESOURCES
from heavytail.core.files import PathLike
from heavytail.core.names import checked_input
from heavytail.data.streams import decode, read_bytes
from heavytail.data.tabular.cells import cell_at, is_comment, listed, shown, text_of
from heavytail.data.tabular.headers import plain
from heavytail.data.tabular.numbers import marks_in, meanings
from heavytail.data.tabular.sheets import Sheet, text_sheets
from heavytail.errors import HeavytailError, suggest

NAMES = ("instance", "operator", "source")
SUMMARY = ("runs", "mean", "sd")
SINGLE = ("evaluations", "spent")

_FORMS = "instance, operator and source, and either evaluations, or runs, mean and sd"
_SAME = "has the same instance, operator and source"

log = logging.getLogger(__name__)


class Time(NamedTuple):
    """The expected running time that some runs show: all their evaluations over their successes."""

    runs: int
    successes: int
    mean: float
    error: float  # the standard error of `mean`


class Sample(NamedTuple):
    """The runs of one source with one solver on one instance."""

    instance: str
    operator: str
    source: str
    time: Time
    place: str  # of its first row, for messages


class _Row(NamedTuple):
    place: str
    cells: dict[str, str]
    marks: set[str]  # the decimal marks that its file uses

    def number(self, column: str, least: int, whole: bool = True) -> float:
        readings = meanings(cell := self.cells.get(column, ""))
        values = {readings[mark] for mark in (readings.keys() & self.marks or readings)}
        if len(values) > 1:
            cause = f"{self.place}: the mark in {cell} may separate thousands or decimals"
            raise HeavytailError(f"{cause}. Leave out a mark of thousands, or add a zero to the decimals.")
        value = values.pop() if values else math.nan
        if not least <= value < 1e100 or (whole and value % 1):
            kind = "a whole number" if whole else "a number"
            raise HeavytailError(f"{self.place}: {column} must be {kind}, {least} or more, not {shown(cell)}")
        return value


def time_of(evaluations: Sequence[float], successes: Sequence[bool]) -> Time:
    """From the evaluations of each run until it succeeded or ended. The error is by the delta method."""
    runs, count = len(evaluations), sum(successes)
    mean = sum(evaluations) / count if count else math.inf
    if count < 2:
        return Time(runs, count, mean, math.nan)
    squares = sum((time - mean * success) ** 2 for time, success in zip(evaluations, successes, strict=True))
    return Time(runs, count, mean, math.sqrt(squares * runs / (runs - 1)) / count)


def file_of(entry: str, setting: str) -> Path:
    """A file of the user's, or one of ours by its name."""
    ours = {file.stem.removeprefix("runtimes_"): file for file in sorted(RESOURCES.glob("runtimes_*.csv"))}
    path = ours.get(entry) or Path(entry).expanduser()
    if not path.is_file():
        cause = f"{entry!r} is no file, and none of {listed(list(ours))}"
        raise HeavytailError(f"setting {setting}: {cause}.{suggest(entry, ours)}")
    return checked_input(path, setting)


def read_samples(path: PathLike) -> list[Sample]:
    """The samples of a file, in its order."""
    groups: dict[tuple[str, ...], list[_Row]] = {}
    for row in _rows(path):
        for column in (column for column in NAMES if not row.cells[column]):
            raise HeavytailError(f"{row.place}: the {column} is empty")
        groups.setdefault(tuple(_key(row.cells[column]) for column in NAMES), []).append(row)
    if not groups:
        raise HeavytailError(f"{path}: there are no run times below the header")
    return [_sample(rows) for rows in groups.values()]


def matched_samples(
    paths: Iterable[PathLike],
    instances: Sequence[str],
    operators: Sequence[str],
    skip_others: bool = False,
    spellings: Mapping[str, str] = {},
) -> list[Sample]:
    """The samples of a suite's instances and solvers, under the suite's names and in its order."""
    known = {"instance": instances, "operator": operators}
    names = {
        column: {_key(text): name for name in ours for text in (name, spellings.get(name, name))}
        for column, ours in known.items()
    }
    samples: dict[tuple[str, ...], Sample] = {}
    for path in paths:
        before, unmatched = len(samples), []
        for sample in read_samples(path):
            given = {"instance": sample.instance, "operator": sample.operator}
            ours = {column: names[column].get(_key(name), "") for column, name in given.items()}
            if column := next((column for column, name in ours.items() if not name), ""):
                unmatched.append(
                    f"{sample.place}: the suite has no {column} {given[column]!r}."
                    f"{suggest(given[column], known[column])} It has {listed(list(known[column]), 8)}."
                )
            elif other := samples.get(key := (*ours.values(), _key(sample.source))):
                raise HeavytailError(f"{sample.place}: {other.place} {_SAME}")
            else:
                samples[key] = sample._replace(instance=ours["instance"], operator=ours["operator"])
        if len(samples) == before:
            raise HeavytailError(f"{unmatched[0]} No other row of the file matches either.")
        if unmatched and not skip_others:
            way = "To leave such rows out, set `unmatched: skip` beside `files`."
            raise HeavytailError(f"{unmatched[0]} {way}")
        for reason in unmatched:
            log.info("left out: %s", reason)
    return sorted(samples.values(), key=lambda s: (operators.index(s.operator), instances.index(s.instance)))


def _key(name: str) -> str:
    """Blanks do not count, so that `jump(n=20,m=3)` matches."""
    return "".join(name.split())


def _sample(rows: list[_Row]) -> Sample:
    first = rows[0]
    time = _single_runs(rows) if "evaluations" in first.cells else _summary(*rows)
    return Sample(first.cells["instance"], first.cells["operator"], first.cells["source"], time, first.place)


def _summary(row: _Row, *others: _Row) -> Time:
    if others:
        raise HeavytailError(f"{others[0].place}: {row.place} {_SAME}")
    runs, mean, sd = row.number("runs", 2), row.number("mean", 1, False), row.number("sd", 0, False)
    return Time(int(runs), int(runs), mean, sd / math.sqrt(runs))


def _single_runs(rows: list[_Row]) -> Time:
    evaluations, seen = [], set()
    for row in rows:
        if (run := row.cells.get("run")) and run in seen:
            raise HeavytailError(f"{row.place}: this instance, operator and source have a run {run} already")
        seen.add(run)
        column = next((column for column in SINGLE if row.cells.get(column)), None)
        if column is None:
            way = "If the run never reached the optimum, give the evaluations it used in a column `spent`"
            raise HeavytailError(f"{row.place}: evaluations is empty. {way}.")
        evaluations.append(row.number(column, 1))
    return time_of(evaluations, [bool(row.cells["evaluations"]) for row in rows])


def _rows(path: PathLike) -> Iterator[_Row]:
    sheet, start, header = _header(path)
    lines = [(line, cells) for line, cells in sheet.rows() if line > start and not is_comment(cells)]
    rows = [{name: text_of(cell_at(cells, at)) for at, name in enumerate(header)} for _, cells in lines]
    marks = marks_in(row.get(column, "") for row in rows for column in (*SUMMARY, *SINGLE))
    for (line, cells), row in zip(lines, rows, strict=True):
        if len(cells) > len(header):
            cause = f"{sheet.at(line)}: there are {len(cells)} cells, and the header has {len(header)}"
            raise HeavytailError(f"{cause}. Put a name that holds {sheet.delimiter!r} in double quotes.")
        yield _Row(sheet.at(line), row, marks or ({"point"} if sheet.delimiter == "," else set()))


def _header(path: PathLike) -> tuple[Sheet, int, list[str]]:
    """The table under the delimiter that gives a header, that header's line, and its names."""
    data = read_bytes(path)
    try:
        text = decode(data, path)
    except HeavytailError:
        raise HeavytailError(f"{path}: this is not text in UTF-8. Save it as CSV in that encoding.") from None
    for sheet in text_sheets(text, str(path), 1):
        for line, cells in sheet.head:
            header = [plain(text_of(cell)) for cell in cells]
            if len(set(NAMES) & set(header)) > 1:
                _check_header(header, sheet.at(line))
                return sheet, line, header
    raise HeavytailError(f"{path}: found no header. It needs the columns {_FORMS}.")


def _check_header(header: list[str], place: str) -> None:
    if not set(NAMES) <= set(header) or ("evaluations" in header) == (set(SUMMARY) <= set(header)):
        raise HeavytailError(f"{place}: the header needs the columns {_FORMS}. It has {listed(header)}.")
    for name in (name for name in (*NAMES, *SUMMARY, *SINGLE) if header.count(name) > 1):
        raise HeavytailError(f"{place}: the header has the column {name} twice")
