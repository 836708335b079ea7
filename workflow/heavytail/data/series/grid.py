"""Putting collected readings on a complete grid of times."""

import logging
import re

import numpy as np
import pandas as pd

from heavytail.data import limits
from heavytail.data.series.collection import Collection
from heavytail.data.series.known import PARTS_OF_TIME, UNTIMED
from heavytail.data.series.plausible import Readings, check_codes, one_spelling
from heavytail.data.series.stations import final_names
from heavytail.data.series.zones import DAY, UNPLACED, place_rows
from heavytail.data.tabular.cells import shown
from heavytail.errors import HeavytailError

_SECONDS = {"d": DAY, "h": 3600, "min": 60, "s": 1}
_MONTHS = {"y": 12, "mo": 1}
_USUAL_STEPS = {"1s": 1, "10s": 10, "30s": 30, "1min": 60, "5min": 300, "15min": 900, "1h": 3600, "1d": DAY}
_USUAL_STEPS |= {"7d": 7 * DAY, "1mo": 31 * DAY, "3mo": 92 * DAY, "1y": 366 * DAY}
_MONTH_SPREAD = 4 * DAY  # a month's first or last working day moves by so much
_MIN_FILLED = 0.1  # of the grid's times

logger = logging.getLogger(__name__)


def to_grid(collection: Collection) -> pd.DataFrame:
    """A row for each step from the first time to the last, and a column for each station, sorted by name."""
    instants, clocks, is_utc = place_rows(collection)
    slots, index, step = _time_axis(collection, instants, clocks, is_utc)
    readings = Readings(*map(np.concatenate, zip(*collection.readings, strict=True)))
    if slots.min() < 0:
        readings = Readings(*(field[slots[readings.row] >= 0] for field in readings))
    readings, names = _renamed(readings, final_names(collection.stations, collection.options))
    readings, names = _renamed(readings, one_spelling(names, readings, instants))
    size, where = len(index) * len(names), collection.place(slots.argmax())
    limits.check_limit(size, limits.MAX_READINGS, "readings (times × stations)", where)
    readings = _merge_repeats(readings, instants, names, collection)
    check_codes(readings, collection.place, collection.options.genuine)

    cell = slots[readings.row] * len(names) + readings.station
    with np.errstate(invalid="ignore"):
        means = np.bincount(cell, readings.value, size) / np.bincount(cell, None, size)
    if (form := collection.options.time_format) in UNTIMED:
        index = pd.RangeIndex(1, len(index) + 1, name=form[:-1])
        collection.period = f"{len(index):,} {form}, each taken for the next step in time"
    else:
        collection.period = f"{len(index)} times from {index[0]} to {index[-1]}, {step} apart"
    logger.info("%s", collection.period)
    if step.endswith("mo"):
        logger.info("a cycle of seasons is not removed, and counts as correlation")
    grid = pd.DataFrame(means.reshape(len(index), -1), index, names, copy=False)
    return grid.sort_index(axis="columns").rename_axis(columns="station")


def _renamed(readings: Readings, names: list[str]) -> tuple[Readings, list[str]]:
    """Readings in which stations of one name are one station, and the different names."""
    codes, distinct = pd.factorize(np.array(names, object))
    return readings._replace(station=codes.astype(np.int32)[readings.station]), list(distinct)


def _time_axis(
    collection: Collection, instants: np.ndarray, clocks: np.ndarray, is_utc: bool
) -> tuple[np.ndarray, pd.Index, str]:
    """Each row's place on the grid, or -1; the grid's times; and its step, as the setting would have it."""
    rows = np.flatnonzero(instants != UNPLACED)
    count, unit = re.findall(r"(\d+) ?(\w+)", collection.options.step or "0s")[0]
    step, months = int(count) * (_SECONDS | _MONTHS)[unit], _monthly(clocks[rows])
    by_month = unit in _MONTHS or (months is not None and not step)
    # Days follow the local calendar, though two a year are not 24 hours long.
    by_day = by_month or (step % DAY == 0 if step else len(np.unique(clocks % DAY)) == 1)
    ticks = (clocks if by_day else instants)[rows]
    if by_month:
        ticks = ticks.astype("M8[s]").astype("M8[M]").astype(np.int64) if months is None else months
    elif months is not None and (np.diff(ticks) % step).any():
        cause = "the times are months, which differ in length. Leave mi.read.step out, or set it like 3mo"
        raise HeavytailError(f"{collection.place(0)}: {cause}.")
    if len(distinct := np.unique(ticks)) < 2:
        raise HeavytailError(f"{collection.place(0)}: a series needs more than this one time.")
    start = int(distinct[0] - (distinct[0] % (DAY if by_day and not by_month else step) if step else 0))
    step = step or int(pd.Series(np.diff(distinct)).mode()[0])
    units = _MONTHS if by_month else _SECONDS
    name = next(f"{step // size}{unit}" for unit, size in units.items() if step % size == 0)
    if not collection.options.step and (off := ticks % step != pd.Series(distinct % step).mode()[0]).any():
        raise HeavytailError(
            f"{collection.place(rows[off.argmax()])}: most times are {name} apart, and this is off that "
            f"grid. Correct it. {_advice_on_step(collection, clocks)}"
        )
    slots = np.full(len(instants), -1)
    slots[rows] = (ticks - start) // step
    grid = start + step * np.arange(_checked_length(slots, name, collection, clocks))
    index = pd.DatetimeIndex(grid.astype("M8[M]" if by_month else "M8[s]").astype("M8[s]"), name="time")
    if not (is_utc or by_day) and step <= 3600:
        _warn_of_summer_time(index.delete(np.unique(slots)), step)
    return slots, index.tz_localize("UTC") if is_utc and not by_day else index, name


def _monthly(clocks: np.ndarray) -> np.ndarray | None:
    """The month of each time, if no two are in one month, and all are at about the same place in theirs."""
    distinct, places = np.unique(clocks, return_inverse=True)
    for shift in (0, DAY):  # in UTC, some months start on the evening before
        months = (distinct + shift).astype("M8[s]").astype("M8[M]").astype(np.int64)
        edges = np.array([months, months + 1]).astype("M8[M]").astype("M8[s]").astype(np.int64)
        if len(months) > 2 and np.diff(months).all() and np.ptp(distinct - edges, 1).min() <= _MONTH_SPREAD:
            return months[places]
    return None


def _advice_on_step(collection: Collection, clocks: np.ndarray) -> str:
    """Name the shortest usual step in which a station mostly has a reading."""
    gaps = pd.Series(clocks).sort_values().groupby(pd.Series(collection.rows[:, 3])).diff()
    step = next((name for name, size in _USUAL_STEPS.items() if size >= 0.9 * gaps[gaps > 0].median()), "1y")
    way = f"If the times are irregular, set mi.read.step, such as {step}, to average over each period."
    first = "If a column names the stations, set mi.read.station_column first. "
    return way if "station_column" in collection.settings else first + way


def _checked_length(slots: np.ndarray, step: str, collection: Collection, clocks: np.ndarray) -> int:
    """The number of times. A grid that is nearly empty or too large is refused before it takes any memory."""
    filled = np.unique(slots[slots >= 0])
    length = int(filled[-1]) + 1
    if len(filled) < length:
        widest = np.diff(filled).argmax()
        before, after = (collection.place((slots == slot).argmax()) for slot in filled[widest : widest + 2])
        gap = f"the longest gap is from {before} to {after}"
        if len(filled) < _MIN_FILLED * length:
            raise HeavytailError(
                f"only {len(filled):,} of {length:,} times, {step} apart, have a row; {gap}. "
                f"Correct a stray date, or a wrong mi.read.date_order. {_advice_on_step(collection, clocks)}"
            )
        logger.info("%d times have no row; %s", length - len(filled), gap)
    limits.check_limit(length, limits.MAX_TIMES, "times", collection.place(slots.argmax()))
    return length


def _merge_repeats(
    readings: Readings, instants: np.ndarray, names: list[str], collection: Collection
) -> Readings:
    """One reading for each time and station, sorted by them."""
    key = np.unique(instants, return_inverse=True)[1][readings.row] * len(names) + readings.station
    policy = collection.options.repeated
    # Sums then have one order, whatever that of the rows.
    order = np.lexsort((readings.value, key)) if policy == "mean" else key.argsort(kind="stable")
    row, station, value = readings = Readings(*(field[order] for field in readings))
    is_first = np.diff(key[order], prepend=-1) != 0
    if is_first.all():
        return readings
    differing = np.flatnonzero(~is_first[1:] & (value[1:] != value[:-1]))
    _check_conflicts(readings, differing, names, collection)
    logger.warning("%d readings are repeats, %d with another value", (~is_first).sum(), len(differing))
    starts = np.flatnonzero(is_first)
    ends = np.append(starts[1:], len(value))
    merged = value[ends - 1 if policy == "last" else starts]
    if policy == "mean":
        merged = np.where(merged == value[ends - 1], merged, np.add.reduceat(value, starts) / (ends - starts))
    return Readings(row[starts], station[starts], merged)


def _check_conflicts(
    readings: Readings, differing: np.ndarray, names: list[str], collection: Collection
) -> None:
    """Refuse readings that differ from the next, unless the settings merge them and they are of one thing."""
    (row, station, value), options, tables = readings, collection.options, collection.rows[:, 0]
    own, is_mean = station[differing], options.repeated == "mean"
    are_many = 5 * np.bincount(own)[own] > np.bincount(station)[own]
    has_divider = np.array([divider is not None for _, divider in collection.tables])[tables[row[differing]]]
    is_by_file = options.station_from_file is not None
    across_files = (tables[row[differing]] != tables[row[differing + 1]]) & (not is_by_file)
    of_two_things = (has_divider & (is_mean | are_many)) | (across_files & are_many & is_mean)
    if not (refused := np.flatnonzero(of_two_things | (options.repeated == "refuse"))).size:
        return
    first, i = refused[0], differing[refused[0]]
    name, earlier, later = shown(names[station[i]]), value[i], value[i + 1]
    start = f"{collection.place(row[i + 1])}: station {name} reads {later:.12g}, but {earlier:.12g}"
    if row[i] == row[i + 1]:
        raise HeavytailError(f"{start} in another column of that name. Rename one.")
    if has_divider[first]:
        advice = collection.tables[tables[row[i]]][1]
    elif across_files[first] and are_many[first]:
        advice = (
            "If each file is one station, name its column of readings in mi.read.value_column, or set "
            "mi.read.hour_columns. If each has stations of its own, set mi.read.station_from_file: true. If "
            "the files repeat stations, set it to false, and set mi.read.repeated."
        )
    else:
        advice = (
            "If clocks went back, set mi.read.timezone. If a column holds stations, set "
            f"mi.read.station_column. {PARTS_OF_TIME} If both are readings of one station, time and "
            "pollutant, set mi.read.repeated to mean, first or last."
        )
    raise HeavytailError(f"{start} at the same time in {collection.place(row[i])}. {advice}")


def _warn_of_summer_time(absent: pd.DatetimeIndex, step: int) -> None:
    on_a_change = (absent.day_of_week == 6) & absent.month.isin([3, 9, 10]) & absent.hour.isin([1, 2, 3])
    if on_a_change.any() and (absent.date == absent[on_a_change][0].date()).sum() * step == 3600:
        logger.warning("%s is a gap; if summer time began then, set mi.read.timezone", absent[on_a_change][0])
