"""Placing the rows of tables on one time axis, across time zones and changes of the clocks."""

import logging
from datetime import timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import numpy as np
import pandas as pd

from heavytail.data.series.collection import Collection
from heavytail.data.series.times import Moment, parse_times
from heavytail.data.tabular.cells import shown
from heavytail.errors import HeavytailError, suggest

DAY = 86400
UNPLACED = np.iinfo(np.int64).min  # the instant of a time that cannot be told

logger = logging.getLogger(__name__)


def place_rows(collection: Collection) -> tuple[np.ndarray, np.ndarray, bool]:
    """Each row's instant and local clock, in seconds since 1970, and whether the instants are in UTC."""
    zone = _zone(collection.options.timezone)
    moments = parse_times(collection.places, collection.options)
    places = [f"{place}: {shown(text)}" for text, place in collection.places.items()]
    has_offset = [moment.offset is not None for moment in moments]
    if zone is None and any(has_offset) and not all(has_offset):
        raise HeavytailError(
            f"{places[has_offset.index(False)]} has no offset from UTC, but {places[has_offset.index(True)]} "
            "has. Set mi.read.timezone to the zone of the times without one."
        )
    clocks = np.array([moment.clock for moment in moments], "datetime64[s]").astype(np.int64)
    offsets = np.array([_offsets(moment, zone, place) for moment, place in zip(moments, places, strict=True)])
    early, late = clocks - offsets.T
    if zone:
        local = pd.to_datetime(early, unit="s", utc=True).tz_convert(zone).tz_localize(None)
        clocks = np.where(has_offset, local.to_numpy("datetime64[s]").astype(np.int64), clocks)
    _, _, times, series = collection.rows.T
    instants = _resolve(series, early[times], late[times])
    if len(unplaced := np.flatnonzero(instants == UNPLACED)):
        cause = "clocks show this time twice, and the order of rows does not tell which is meant"
        where = collection.place(unplaced[0])
        logger.warning("%s: %s; %d such rows are left out", where, cause, len(unplaced))
    return instants, clocks[times], zone is not None or any(has_offset)


def _zone(name: str | None) -> ZoneInfo | None:
    try:
        return None if name is None else ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        cause = f"{name!r} is no time zone like Europe/Berlin.{suggest(str(name), available_timezones())}"
        raise HeavytailError(f"setting mi.read.timezone: {cause}") from None


def _offsets(moment: Moment, zone: ZoneInfo | None, place: str) -> tuple[int, int]:
    """Seconds ahead of UTC, the first and the second time that clocks show a moment. Mostly they agree."""
    offsets = [moment.offset] * 2
    if zone and moment.offset is None:
        offsets = [zone.utcoffset(moment.clock.replace(fold=fold)) for fold in (0, 1)]
    first, second = (int((offset or timedelta()).total_seconds()) for offset in offsets)
    # A bare date is a day, even where summer time starts at midnight.
    if first < second and (moment.clock.hour or moment.clock.minute):
        way = "If the data keeps standard time all year, leave mi.read.timezone out."
        raise HeavytailError(f"{place} does not exist in {zone}: clocks skip it for summer time. {way}")
    return first, min(first, second)


def _resolve(series: np.ndarray, early: np.ndarray, late: np.ndarray) -> np.ndarray:
    """Tell the two passes of the hour that clocks repeat apart, by the order of each series' rows."""
    instants = np.where(early == late, early, UNPLACED)
    for rows in pd.Series(series).groupby(series).indices.values() if (early != late).any() else []:
        steps = np.diff(instants[rows][early[rows] == late[rows]])
        if (steps <= 0).all():
            rows = rows[::-1]
        elif (steps < 0).any():
            continue
        rows = rows[early[rows] != late[rows]]
        for night in np.split(rows, np.flatnonzero(np.abs(np.diff(early[rows])) > DAY) + 1):
            if len(turns := np.flatnonzero(np.diff(early[night]) <= 0)) == 1 and steps.any():
                instants[night] = np.where(np.arange(len(night)) <= turns[0], early[night], late[night])
    return instants
