"""Checks that readings are what they seem: no codes for a gap, no false stations, no station twice."""

import json
import logging
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.data.series.cells import KNOWN, phrase_of
from heavytail.errors import HeavytailError

_USUAL_CODES = [0, -1, -9, -99, 99, 99.9, 999, 999.9, 9999]  # these are looked at wherever they lie

logger = logging.getLogger(__name__)


class Readings(NamedTuple):
    """All readings of a data set, without the gaps."""

    row: np.ndarray  # counted through all tables
    station: np.ndarray
    value: np.ndarray


@np.errstate(over="ignore", invalid="ignore")
def check_codes(readings: Readings, place: Callable[[int], str], genuine: Sequence[float]) -> None:
    """Refuse numbers that stand for a gap: as readings, they would dominate Σ. Readings go by time."""
    distinct, counts = np.unique(readings.value, return_counts=True)
    if negative := counts[distinct < 0].sum():
        logger.info("%d readings are negative, down to %g", negative, distinct[0])
    indices = np.arange(len(distinct))
    outer = (indices < 3) | (indices >= len(distinct) - 3) | np.isin(distinct, _USUAL_CODES)
    far = outer | (indices < 8) | (indices >= len(distinct) - 8)  # a file may have a code for each cause
    usual = {i for i in indices[far] if re.fullmatch(KNOWN["gaps"]["suspects"], f"{distinct[i]:.12g}")}
    excess = counts[1:-1] - np.maximum(counts[:-2], counts[2:])
    spikes = np.flatnonzero(excess > 3)
    outer[1 + spikes[excess[spikes].argsort()[-3:]]] = True  # a code may lie among the readings
    whole_negative = (distinct < 0) & (distinct % 1 == 0)
    # Among a few different numbers, nothing but the look of a code can tell.
    suspects = usual | {*indices[outer & (whole_negative | (counts > 1)) & (len(distinct) > 20)]}
    if not suspects or not len(others := np.delete(indices, [*suspects])):
        return
    low, high = distinct[others[[0, -1]]]
    are_positive = counts[others][distinct[others] < 0].sum() < 0.05 * counts[others].sum()

    def is_code(i: int) -> bool:
        value = distinct[i]
        if not 2 * low - high <= value <= 2 * high - low:
            return True
        if are_positive and value < min(10 * low, 0) and (i in usual or value < -high / 2):
            return True
        near = others[max(np.searchsorted(others, i) - 10, 0) :][:20]
        is_spike = counts[i] >= 3 * np.median(counts[near[np.abs(near - i).argsort()[:8]]])
        is_below = whole_negative[i] and (are_positive or value < low - (high - low) / 20)
        if len(distinct) <= 20 or counts[i] < 2 or not (is_spike or is_below):
            return False
        return (is_spike and is_below and are_positive) or _interrupts(readings, value, distinct[near])

    def is_stuck(i: int) -> bool:
        """Whether only constant stations have a value: they are dropped anyway."""
        return np.isin(readings.station, readings.station[readings.value == distinct[i]]).sum() == counts[i]

    suspects = {i for i in suspects if distinct[i] not in genuine}
    if codes := [distinct[i] for i in sorted(suspects) if is_code(i) and not is_stuck(i)]:
        listed = ", ".join(f"{code:.12g}" for code in codes)
        raise HeavytailError(
            f"{place(readings.row[(readings.value == codes[0]).argmax()])}: {listed} looks like a code for a "
            f"gap, as it does not fit the other readings, from {low:g} to {high:g}. Set mi.read.missing: "
            f"[{listed}], or list it in mi.read.genuine if it is a reading."
        )


def _interrupts(readings: Readings, value: float, near: np.ndarray) -> bool:
    """Whether series jump to a value from much farther away than to the values near it, as to no reading."""
    order = readings.station.argsort(kind="stable")
    series, station = readings.value[order], readings.station[order]
    same, jumps = np.diff(station) == 0, np.abs(np.diff(series))
    at_value, is_near = same & np.diff(series == value), np.isin(series, near)
    ordinary = same & ~at_value & (jumps > 0)
    at_near = ordinary & (is_near[1:] | is_near[:-1])
    if at_value.sum() <= 3 or not at_near.any():
        return False
    # Stations differ in scale, so each one's jumps also count in its own usual ones.
    usual = np.bincount(station[1:], jumps * ordinary) / np.bincount(station[1:], ordinary)
    scaled = np.nan_to_num(jumps / usual[station[1:]])
    is_far = np.quantile(scaled[at_value], 0.75) > 4 * np.quantile(scaled[at_near], 0.75)
    return bool(np.median(jumps[at_value]) > 4 * np.median(jumps[at_near]) or (is_far and at_value.sum() > 9))


def check_stations(grid: pd.DataFrame, where: str) -> None:
    """Refuse columns of a wide table that follow from the time or from the others, or hold only marks."""
    full = grid.dropna(how="all")
    whole = full.dropna(axis="columns")  # what is computed has no gaps of its own
    whole = whole.loc[:, whole.max() > whole.min()]
    if len(full) < 48 or whole.empty:
        return
    by_hour = whole.groupby(pd.DatetimeIndex(whole.index).time)
    steps = grid[whole.columns].diff()
    is_uneven = steps.max() > 1.001 * steps.min()  # a station with equal steps is dropped anyway
    kinds = {
        "only rises, like a counter": (steps.min() >= 0) & is_uneven & ((steps > 0).sum() > 2),
        "is the same on every day": (by_hour.max() == by_hour.min()).all() & (2 * len(by_hour) <= len(whole)),
        "holds only 0 and 1, like a flag": whole.isin([0, 1]).all(),
    }
    for name, summary in {"mean": full.mean(axis="columns"), "sum": full.sum(axis="columns") / 2}.items():
        distances = full.sub(summary, axis="index").abs().max()
        is_close = (50 * distances < distances.median()) & (len(distances) > 3)
        kinds[f"is the {name} of the others"] = is_close[whole.columns]
    for cause, holds in kinds.items():
        if 0 < len(names := list(whole.columns[holds])) <= len(grid.columns) / 2:
            raise no_stations(where, names, cause)


def no_stations(where: str, names: list[str], cause: str) -> HeavytailError:
    """The refusal of columns that are unlike a wide table's stations."""
    return HeavytailError(
        f"{where}: column {names[0]!r} {cause}. If it is no station, set mi.read.ignore_columns: "
        f"{json.dumps(names, ensure_ascii=False)}, or name flags in mi.read.flag_column. If it is one, set "
        'mi.read.value_column: "*".'
    )


def one_spelling(names: list[str], readings: Readings, instants: np.ndarray) -> list[str]:
    """The names, with one for `a7` and `A7`, or `007` and `7`, unless they report side by side."""
    firsts: dict[str, int] = {}
    spelt = list(names)
    for i, name in enumerate(names):
        letters = re.sub(r"(?<!\d) | (?!\d)", "", phrase_of(re.sub(r"^(\d+)\.0$", r"\1", name)))
        if (first := firsts.setdefault(re.sub(r"(?<!\d)0+(?=\d)", "", letters) or name, i)) == i:
            continue
        one, other = (np.flatnonzero(readings.station == each) for each in (first, i))
        _, in_one, in_other = np.intersect1d(
            instants[readings.row[one]], instants[readings.row[other]], return_indices=True
        )
        agree = (readings.value[one[in_one]] == readings.value[other[in_other]]).all()
        fewer = min(len(one), len(other))
        if len(in_one) < (fewer if agree else fewer / 5):
            logger.warning("the stations %r and %r take turns, and count as one", names[first], name)
            spelt[i] = names[first]
    return spelt
