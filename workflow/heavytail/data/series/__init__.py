"""Reading time series of stations: national daily files, and wide or long tables as text or xlsx."""

import logging
from collections.abc import Iterable
from typing import Any

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.data.series.grid import to_grid
from heavytail.data.series.options import Options, checked_options
from heavytail.data.series.table import Collection
from heavytail.data.series.text import text_sheet
from heavytail.data.series.workbook import is_workbook, workbook_sheet
from heavytail.data.series_sources import series_files
from heavytail.data.streams import read_bytes
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


def read_series(path: PathLike, **settings: Any) -> pd.DataFrame:
    """The readings in a file, or in all tables of a folder, ready for `correlation.correlate`.

    There is a row for every step from the first time to the last, a column for each station, sorted by
    name, and NaN for a gap. Times are in UTC if their zone is known and the step is not whole days.
    `settings` are those under `mi.read`, such as `encoding="gbk"` or `date_order="dmy"`. A file that is
    faulty or could mean two things raises `HeavytailError`, with the line and the setting that decides.
    """
    options = checked_options(settings)
    return parse_series(((str(file), read_bytes(file)) for file in series_files(path)), options)


def parse_series(files: Iterable[tuple[str, bytes]], options: Options) -> pd.DataFrame:
    """As `read_series`, from the name and unpacked bytes of each file."""
    collection, names = Collection(options), []
    for name, content in files:
        names.append(name)
        sheet = (workbook_sheet if is_workbook(content) else text_sheet)(content, name, options)
        if len(sheet.head) > 1:
            collection.add(sheet)
        else:  # archives have such files for days without data
            logger.warning("%s: no rows of readings", name)
    if not any(len(block.lines) for block in collection.blocks):
        where = names[0] + (f" and {len(names) - 1} more files" if len(names) > 1 else "")
        if collection.other_kinds:
            kinds = sorted(collection.other_kinds)[:20]
            raise HeavytailError(
                f"{where}: no row is of type {options.pollutant!r}, only of {kinds}. "
                "Set mi.read.pollutant, or name the column of types in mi.read.ignore_columns."
            )
        raise HeavytailError(f"{where}: there are no rows of readings below a header.")
    return to_grid(collection)
