"""Reading the data of stations: tables of time series as text or xlsx, or a ready matrix.

`header`, `across` and `layout` decide what a table is, `table` reads it, `collection` joins tables, and
`grid` checks the readings and lays them out. What is known of the names in public files is in `known.yaml`.
"""

import json
import logging
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.core.schema import SERIES_SETTINGS, checked, schema
from heavytail.data.series.across import times_across
from heavytail.data.series.collection import Collection
from heavytail.data.series.grid import to_grid
from heavytail.data.series.header import find_header, holds_table, text_sheet
from heavytail.data.series.known import UNTIMED, Options
from heavytail.data.series.matrix import sheet_matrix, stored_matrix
from heavytail.data.series.plausible import check_stations
from heavytail.data.series.untimed import with_steps
from heavytail.data.series_sources import series_files
from heavytail.data.streams import binary_format, read_bytes
from heavytail.data.tabular.cells import listed
from heavytail.data.tabular.workbooks import workbook_sheet
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


def read_series(path: PathLike, **settings: Any) -> pd.DataFrame:
    """The readings in the file at `path`, or in all tables of that folder, as a DataFrame for `correlate`.

    There is a row for every step from the first time to the last, and a column for each station, sorted by
    name. A gap is NaN. Times are in UTC if their zone is known and the step is not whole days. A month, a
    quarter or a year has the time of its start, and the steps of a table without times are numbered. A ready
    matrix has the stations as its rows too.

    The `settings` are those of `mi.read`, such as `encoding="gbk"` or `date_order="dmy"`. A file that is
    faulty or could mean two things raises `HeavytailError`, with the line and the setting that decides.

    >>> from pathlib import Path
    >>> from heavytail.data.series import read_series
    >>> rows = ["date,north,south", "2019-01-01,31,20", "2019-01-02,35,", "2019-01-03,28,24"]
    >>> _ = Path("no2.csv").write_text("\\n".join(rows) + "\\n")
    >>> read_series("no2.csv")["south"].tolist()
    [20.0, nan, 24.0]
    """
    return parse_series(((str(file), read_bytes(file)) for file in series_files(path)), settings)


def parse_series(
    files: Iterable[tuple[str, bytes]], settings: Mapping[str, Any], show: bool = False
) -> pd.DataFrame:
    """As `read_series`, from the name and unpacked bytes of each file.

    With `show`, a job puts a summary of the reading on the terminal.
    """
    options = Options(**checked(settings, schema("series_reading.schema.yaml"), (SERIES_SETTINGS, "read")))
    collection, names = Collection(options), list[str]()
    files = iter(files)
    in_rows = False
    for name, content in files:
        names.append(name)
        if (kind := binary_format(content)) in ("mat", "npz"):
            return _only_matrix(stored_matrix(content, kind, name, options), names, files, show)
        if kind:
            first, has_times = options.header_line or 1, partial(holds_table, options=options)
            sheet = workbook_sheet(content, name, options.sheet, first, has_times, "mi.read.sheet")
        else:
            sheet = text_sheet(content, name, options)
        if len(sheet.head) < 2:  # archives have such files for days without data
            logger.warning("%s: no rows of readings", name)
        elif options.time_format in UNTIMED:
            collection.add(name, *with_steps(sheet, options))
        elif across := times_across(sheet, options):
            collection.add(name, *across)
            in_rows = True
        elif not (header := find_header(sheet, options)):
            return _only_matrix(sheet_matrix(sheet, options), names, files, show)
        else:
            collection.add(name, sheet, header)
    collection.finish(where := names[0] + (f" and {len(names) - 1} more files" if len(names) > 1 else ""))
    readings = to_grid(collection)
    if (collection.is_wide and not options.value_column) or (in_rows and not options.station_column):
        check_stations(readings, where, in_rows)
    if options.time_format == "rows" and len(readings) < readings.shape[1]:
        logger.warning(
            "%s: more stations than steps. If rows are stations, set time_format to columns", where
        )
    count = readings.count().sum()
    description = f"{collection.period}; {count:,} readings and {readings.size - count:,} gaps"
    _summarize(where, readings, description, collection.remarks(), show)
    fixed = collection.settings | {key: own for key, own in vars(options).items() if own or own == 0}
    if not collection.is_named:
        del fixed["pollutant"]
    written = json.dumps(fixed, ensure_ascii=False, default=str)
    logger.info("settings that fix this reading:\n  mi:\n    read: %s", written)
    return readings


def _only_matrix(matrix: pd.DataFrame, names: list[str], others: Iterator[Any], show: bool) -> pd.DataFrame:
    if len(names) > 1 or next(others, None):
        raise HeavytailError(f"{names[-1]}: a matrix joins no other files. Set mi.data to it alone.")
    _summarize(names[0], matrix, "a ready covariance or correlation matrix", [], show)
    return matrix


def _summarize(where: str, table: pd.DataFrame, description: str, remarks: list[str], show: bool) -> None:
    stations = f"{table.shape[1]:,} stations ({listed([*table.columns], 5)})"
    lines = filter(None, [f"read {where}: {stations}, {description}", "; ".join(remarks)])
    logger.info("%s", "\n  ".join(lines), extra={"show": "always" if show else None})
