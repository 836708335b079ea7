"""Putting collected readings on a complete grid of times."""

import logging
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.data import limits
from heavytail.data.series.cells import shown
from heavytail.data.series.table import MAX_READINGS, MAX_TIMES, Collection
from heavytail.data.series.zones import DAY, UNPLACED, place_rows
from heavytail.errors import HeavytailError

_UNITS = {"d": DAY, "h": 3600, "min": 60, "s": 1}
_MIN_FILLED = 0.1  # of the grid's times
_CODE = re.compile(r"-?9{3,}(\.9+)?|-99(\.9+)?|-200|-?3276[78]|65535")

logger = logging.getLogger(__name__)


class _Readings(NamedTuple):
    row: np.ndarray  # counted through all blocks
    station: np.ndarray
    value: np.ndarray


def to_grid(collection: Collection) -> pd.DataFrame:
    """A row for each step from the first time to the last, and a column for each station, sorted by name."""
    setting = collection.options.step
    step = _seconds(setting) if setting else None
    axis = place_rows(collection)
    instants, clocks = np.concatenate(axis.instants), np.concatenate(axis.clocks)
    # Days follow the local calendar, though two a year are not 24 hours long.
    by_day = step % DAY == 0 if step else len(np.unique(clocks % DAY)) == 1
    rows = np.flatnonzero(instants != UNPLACED)
    seconds = (clocks if by_day else instants)[rows]
    if len(np.unique(seconds)) < 2:
        raise HeavytailError(f"{_place(collection, 0)}: a series needs more than this one time.")
    step = step or _own_step(seconds, rows, collection)
    start = int(seconds.min() - (seconds.min() % (DAY if by_day else step) if setting else 0))
    slots = np.full(len(instants), -1)
    slots[rows] = (seconds - start) // step
    _check_length(slots, step, collection)

    readings = _merge_repeats(_readings(collection, slots >= 0), instants, collection)
    _check_codes(readings, collection)
    shape = int(slots.max()) + 1, len(collection.stations)
    cell = slots[readings.row] * shape[1] + readings.station
    with np.errstate(invalid="ignore"):
        means = np.bincount(cell, readings.value, shape[0] * shape[1]) / np.bincount(
            cell, None, shape[0] * shape[1]
        )
    index = pd.DatetimeIndex((start + step * np.arange(shape[0])).astype("datetime64[s]"), name="time")
    if axis.is_utc and not by_day:
        index = index.tz_localize("UTC")
    logger.info("%d times from %s to %s, %s apart", len(index), index[0], index[-1], _named(step))
    if not axis.is_utc and step <= 3600:
        _warn_of_summer_time(index.delete(np.unique(slots)), step)
    grid = pd.DataFrame(means.reshape(shape), index, list(collection.stations), copy=False)
    _check_spellings(grid)
    return grid.sort_index(axis="columns").rename_axis(columns="station")


def _seconds(step: str) -> int:
    count = step.rstrip("smindh ")
    return int(count) * _UNITS[step.removeprefix(count).strip()]


def _named(step: int) -> str:
    return next(f"{step // seconds}{unit}" for unit, seconds in _UNITS.items() if step % seconds == 0)


def _place(collection: Collection, row: int) -> str:
    """Where a row is, and its time as written."""
    for block in collection.blocks:
        if row < len(block.lines):
            break
        row -= len(block.lines)
    return f"{block.place(block.lines[row])} ({shown(list(collection.times)[block.times[row]])})"


def _most_common(values: np.ndarray) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def _own_step(seconds: np.ndarray, rows: np.ndarray, collection: Collection) -> int:
    distinct = np.unique(seconds)
    step = _most_common(np.diff(distinct))
    if (off := seconds % step != _most_common(distinct % step)).any():
        raise HeavytailError(
            f"{_place(collection, rows[off.argmax()])}: most times are {_named(step)} apart, and this is "
            "off that grid. Correct it, or set mi.read.step, such as 1h, to average over each period."
        )
    return step


def _check_length(slots: np.ndarray, step: int, collection: Collection) -> None:
    """Refuse a grid that is nearly empty or too large, before it takes any memory."""
    filled = np.unique(slots[slots >= 0])
    length = int(filled[-1]) + 1
    if len(filled) < length:
        widest = np.diff(filled).argmax()
        before, after = (
            _place(collection, int((slots == slot).argmax())) for slot in filled[widest : widest + 2]
        )
        gap = f"the longest gap is from {before} to {after}"
        if len(filled) < _MIN_FILLED * length:
            raise HeavytailError(
                f"only {len(filled):,} of {length:,} times, {_named(step)} apart, have a row; {gap}. "
                "Correct a stray date, or set a longer mi.read.step."
            )
        logger.info("%d times have no row; %s", length - len(filled), gap)
    where = _place(collection, int(slots.argmax()))
    limits.check_limit(length, MAX_TIMES, "times", where)
    limits.check_limit(length * len(collection.stations), MAX_READINGS, "readings (times × stations)", where)


def _readings(collection: Collection, placed: np.ndarray) -> _Readings:
    parts, first = [], 0
    for block in collection.blocks:
        rows = np.arange(first, first + len(block.lines), dtype=np.int32)[:, None]
        known = ~np.isnan(block.values) & placed[rows]
        fields = np.broadcast_arrays(rows, block.stations.astype(np.int32), block.values)
        parts.append([field[known] for field in fields])
        first += len(rows)
    return _Readings(*map(np.concatenate, zip(*parts, strict=True)))


def _merge_repeats(readings: _Readings, instants: np.ndarray, collection: Collection) -> _Readings:
    """One reading for each time and station, sorted by them."""
    key = (
        np.unique(instants, return_inverse=True)[1][readings.row] * len(collection.stations)
        + readings.station
    )
    policy = collection.options.repeated
    # Sums then have one order, whatever that of the rows.
    order = np.lexsort((readings.value, key)) if policy == "mean" else key.argsort(kind="stable")
    row, station, value = (field[order] for field in readings)
    is_first = np.diff(key[order], prepend=-1) != 0
    if is_first.all():
        return _Readings(row, station, value)
    differing = np.flatnonzero(~is_first[1:] & (value[1:] != value[:-1]))
    if len(differing) and policy == "refuse":
        i = differing[0]
        raise _conflict(_Readings(row[i : i + 2], station[i : i + 2], value[i : i + 2]), collection)
    logger.warning("%d readings are repeats, %d with another value", (~is_first).sum(), len(differing))
    starts = np.flatnonzero(is_first)
    ends = np.append(starts[1:], len(value))
    merged = value[ends - 1 if policy == "last" else starts]
    if policy == "mean":
        merged = np.where(merged == value[ends - 1], merged, np.add.reduceat(value, starts) / (ends - starts))
    return _Readings(row[starts], station[starts], merged)


def _conflict(pair: _Readings, collection: Collection) -> HeavytailError:
    name = shown(list(collection.stations)[pair.station[0]])
    first, second = pair.value
    start = f"{_place(collection, pair.row[1])}: station {name} reads {second:.12g}, but {first:.12g}"
    if pair.row[0] == pair.row[1]:
        return HeavytailError(f"{start} in another column of that name. Rename one.")
    return HeavytailError(
        f"{start} at the same time in {_place(collection, pair.row[0])}. If clocks went back, set "
        "mi.read.timezone. If a column holds stations, set mi.read.station_column. Otherwise, set "
        "mi.read.repeated to mean, first or last."
    )


def _check_codes(readings: _Readings, collection: Collection) -> None:
    """Refuse a number like 9999 that lies far from all others: as a reading, it would dominate Σ."""
    values = readings.value
    extremes = {values.min(), values.max()} if len(values) else set()
    codes = sorted(value for value in extremes if _CODE.fullmatch(f"{value:.12g}"))
    others = values[~np.isin(values, codes)] if codes else values[:0]
    for code in codes if len(others) else []:
        low, high = others.min(), others.max()
        far = code < 0 <= low or not 2 * low - high <= code <= 2 * high - low
        if far and code not in collection.options.genuine:
            raise HeavytailError(
                f"{_place(collection, readings.row[(values == code).argmax()])}: {code:g} looks like a "
                f"code for a gap, as the other readings are from {low:g} to {high:g}. List it in "
                "mi.read.missing, or in mi.read.genuine if it is a reading."
            )


def _check_spellings(grid: pd.DataFrame) -> None:
    """Refuse names like 'a7' and 'A7', or '007' and '7', that never report together: they are one station."""
    seen: dict[str, str] = {}
    for name in grid:
        other = seen.setdefault(name.casefold().lstrip("0"), name)
        if (
            other != name
            and (known := grid[[other, name]].notna()).any().all()
            and not known.all(axis=1).any()
        ):
            raise HeavytailError(
                f"the stations {shown(other)} and {shown(name)} never report at the same time, and look like "
                "one. Spell its name one way, or give two stations clearly different names."
            )


def _warn_of_summer_time(absent: pd.DatetimeIndex, step: int) -> None:
    on_a_change = (absent.day_of_week == 6) & absent.month.isin([3, 9, 10]) & absent.hour.isin([1, 2, 3])
    if on_a_change.any() and (absent.date == absent[on_a_change][0].date()).sum() * step == 3600:
        logger.warning("%s is a gap; if summer time began then, set mi.read.timezone", absent[on_a_change][0])
