"""Joining the tables of a data set that hold one quantity, and saying how each was read."""

import logging
from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from heavytail.core.names import name_of
from heavytail.data import limits
from heavytail.data.series.across import Unfolded
from heavytail.data.series.columns import Columns
from heavytail.data.series.header import with_declared
from heavytail.data.series.known import KNOWN, Options
from heavytail.data.series.layout import find_layout
from heavytail.data.series.quantities import is_pollutant, mention, quantity_of
from heavytail.data.series.stations import Station, stations_of
from heavytail.data.series.table import Block, Table
from heavytail.data.tabular.cells import Row, listed, shown
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


class Collection:
    """The readings of all tables so far. Times stay text, since one date can show the order of all."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.readings: list[list[np.ndarray]] = []  # the row, the index in `stations`, and the value
        self.tables: list[tuple[str, str | None]] = []  # how to cite a line of each, and `Block.advice`
        self.times: dict[str, int] = {}
        self.places: dict[str, str] = {}  # where each time first occurs
        self.stations: dict[Station, int] = {}
        self.settings: dict[str, Any] = {}  # those that would read every table as it was read
        self.is_wide = False  # whether the names of columns were taken for those of stations
        self.period = ""  # the grid of times, in words
        self.is_named = False  # whether the data names the quantity that was read
        self._left_out: dict[str, None] = {}  # names of columns that hold no readings, times or stations
        self._rows: list[np.ndarray] = []
        self._length = self._cells = 0
        self._roles = ""
        self._quantities: set[str] = set()
        self._passed: dict[str, tuple[Sheet, Row] | None] = {}

    def add(self, file: str, sheet: Sheet, header: Row) -> None:
        """Read a table, unless its columns, its rows or its file's name speak of other quantities."""
        options = with_declared(sheet, header, self.options)
        layout, wanted = find_layout(Columns(sheet, header, options)), quantity_of(options.pollutant)
        named = layout.quantities
        if not named and not layout.columns.having("pollutant"):
            named = set(filter(is_pollutant, [mention(name_of(file), False).quantity]))
        self._quantities |= named
        if layout.values and named <= {wanted}:
            block = (table := Table(layout)).read(self._cells)
            self._quantities |= table.quantities
            if len(block.lines):
                self.is_named |= wanted in named | table.quantities
                self._describe(table, block)
                return self._join(table, block, file)
        self._passed[file] = (sheet, header) if len(self._quantities) == 1 else None

    def finish(self, where: str) -> None:
        """Read the only quantity of data without the default one. Refuse data without the wanted one."""
        if self.tables:  # beside tables that name no quantity, the weather is not meant
            self._quantities &= {*KNOWN["pollutants"], quantity_of(self.options.pollutant)}
        if len(self._quantities) == 1 and self.options.pollutant == "NO2" and "NO2" not in self._quantities:
            [self.options.pollutant] = self._quantities
            logger.warning("%s: there is no NO2, so the only quantity is read: %s", where, *self._quantities)
            for file in list(self._passed):
                if table := self._passed.pop(file):
                    self.add(file, *table)
        if self._passed and self._quantities and quantity_of(self.options.pollutant) not in self._quantities:
            raise HeavytailError(
                f"{where}: no readings are of {self.options.pollutant!r}, only of "
                f"{sorted(self._quantities)[:20]}. Set mi.read.pollutant. If these are no quantities, set "
                "mi.read.station_column, mi.read.value_column or mi.read.ignore_columns."
            )
        if not self.tables:
            cause = "that pass mi.read.where" if self.options.where else "below a header"
            raise HeavytailError(f"{where}: there are no rows of readings {cause}.")
        if self._passed:
            logger.warning("files without rows of %s: %s", self.options.pollutant, listed([*self._passed]))

    def remarks(self) -> list[str]:
        """What was assumed or left out."""
        others = sorted(self._quantities - {quantity_of(self.options.pollutant)})
        wide = ", and each column of readings is taken for a station" if self.is_wide else ""
        remarks = [
            f"readings of {self.options.pollutant}" if self.is_named else f"no known quantity is named{wide}",
            f"left out the readings of {listed(others, 4)}" if others and self.is_named else "",
            f"left out the rows that fail {self.options.where}" if self.options.where else "",
            f"left out the columns {listed([*self._left_out], 4)}" if self._left_out else "",
        ]
        return list(filter(None, remarks))

    @cached_property
    def rows(self) -> np.ndarray:
        """For each row of all tables: its table, its line, its index in `times`, and a key of its series."""
        return np.concatenate(self._rows)

    def place(self, row: int | np.integer) -> str:
        """Where a row is, and its time as written."""
        table, line, time, _ = self.rows[row]
        return f"{self.tables[table][0]}{line} ({shown(list(self.times)[time])})"

    def _join(self, table: Table, block: Block, file: str) -> None:
        for text, line in table.times:
            self.places.setdefault(text, table.sheet.at(line))
        times = np.array([self.times.setdefault(text, len(self.times)) for text, _ in table.times])
        known, own = self.stations, stations_of(table, file)
        stations = np.array(
            [[known.setdefault(station_name, len(known)) for station_name in row] for row in own], np.int32
        )
        limits.check_limit(len(self.times), limits.MAX_TIMES, "times", file)
        limits.check_limit(len({station.full for station in known}), limits.MAX_STATIONS, "stations", file)

        row, column = np.nonzero(~np.isnan(block.values))
        station, value = stations[block.series[row], column], block.values[row, column]
        self.readings.append([(self._length + row).astype(np.int32), station, value])
        fields = len(self.tables), block.lines, times[block.times], self._length + block.series
        self._rows.append(np.stack(np.broadcast_arrays(*fields), axis=1, dtype=np.int32))
        self.tables.append((table.sheet.at(0).removesuffix("0"), block.advice))
        self._length, self._cells = self._length + len(block.lines), self._cells + block.values.size
        self.is_wide |= block.values.shape[1] > 1
        self.options.date_order = table.options.date_order

    def _describe(self, table: Table, block: Block) -> None:
        layout, columns, delimiter = table.layout, table.columns, table.sheet.delimiter
        names: dict[str, list[str]] = defaultdict(list)
        for column, name in enumerate(columns.names):
            names[columns.roles[column]].append(layout.values.get(column, name))
        is_wide = block.values.shape[1] > 1
        is_across = isinstance(table.sheet, Unfolded)
        forms = {"across": is_across, "a row a day": layout.hours, "wide": is_wide, "long": layout.stations}
        form = next((form for form, holds in forms.items() if holds), "one station")
        form = f"text split at {delimiter!r}, {form}" if delimiter else f"workbook, {form}"
        gaps = np.isnan(block.values).sum()
        logger.info("%s: %s; %d readings and %d gaps", columns.where, form, block.values.size - gaps, gaps)
        if (roles := "".join(f"\n  {role}: {listed(own)}" for role, own in names.items())) != self._roles:
            logger.info("columns:%s", roles)
            if is_wide and (left := names["other quantity"] + names["unused"]):
                logger.warning("%s: by their names, these are no stations: %s", columns.where, listed(left))
        self._roles = roles
        for role in ("other quantity", "unused", "remark", "ignored", "row number"):
            self._left_out |= dict.fromkeys(filter(None, names[role]))
        is_timed = len(layout.date) == 1 and self.options.time_format != "rows"
        own = {
            "time_column": columns.names[layout.date[0]] if is_timed else None,
            "station_column": [columns.names[column] for column in layout.stations],
            "value_column": names["value"][0] if layout.stations and len(layout.values) == 1 else None,
            "hour_columns": bool(layout.hours),
            "flag_column": names["flag"] if len(names["flag"]) == 1 else None,
            "ignore_columns": names["ignored"] + (names["other quantity"] if not layout.quantities else []),
            "decimal": table.numbers.mark,
        }
        if is_across:  # these would name columns that the file does not have
            own |= dict.fromkeys(["time_column", "station_column", "value_column"])
        agreed = self.settings if self.tables else own
        self.settings = {key: value for key, value in own.items() if value and agreed.get(key) == value}
