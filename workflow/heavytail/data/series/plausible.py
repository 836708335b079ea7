"""Checks that readings are what they seem: no codes for a gap, no false stations, no station twice.

The thresholds are judgements, and each has its reason beside it. Those for codes and for false stations
change no reading: they decide a refusal, which names the setting that overrules it.
"""

import json
import logging
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.data.series.known import KNOWN
from heavytail.data.tabular.headers import phrase_of
from heavytail.errors import HeavytailError

# Which numbers are suspected of being a code for a gap.
_USUAL_CODES = [0, -1, -9, -99, 99, 99.9, 999, 999.9, 9999]  # these are looked at wherever they lie
_OUTER = 3  # numbers from each end: a code lies at an end, unless an outlier or another code lies beyond
_OUTER_LIKE_CODES = 8  # the same for the likes of -9999, as a file may have a code for each cause
_SPIKES = 3  # numbers that most outnumber their neighbours, since a code may also lie among the readings
_CHANCE = 3  # so many repeats of a number, or jumps to it, happen by chance
_FEW_NUMBERS = 20  # up to so many different ones all repeat, so their counts tell nothing
# When a suspect is one.
_NEGATIVE_SHARE = 0.05  # the noise of an instrument near 0 gives a positive quantity a few negative readings
_NOISE_DEPTH = 10  # times the lowest other reading: such noise does not reach an order of magnitude deeper
_NEAR, _NEAREST = 20, 8  # numbers to compare jumps and counts with; fewer for counts, which change faster
_SPIKE_RATIO = 3  # times the count of the nearest numbers: a change of unit makes some twice as common
_CLEARANCE = 20  # a signed quantity's lowest reading lies within a twentieth of the range from the next
_JUMP_RATIO = 4  # times the usual jump: a series walks to a reading, and leaps to a code from any level
_FAR_JUMPS, _UPPER = 10, 0.75  # a code is near some stations' level; the others show in a quartile of so many
# When a column is no station.
_LEAST_ROWS = 48  # two days of hours: in fewer rows, real readings may rise throughout, or be only 0 and 1
_LEAST_RISES = 3  # an idle instrument may be reset to a higher level once or twice
_EQUAL_STEPS = 1.001  # steps that differ by less than this factor differ by rounding
_SUMMARY_RATIO = 50  # times closer than the median station: only rounding keeps a mean from the mean
_LEAST_COLUMNS = 4  # of three real stations, the middle one may lie that close to the mean
# When two spellings are one station. This one changes readings, with a warning.
_OVERLAP = 5  # two stations report side by side, while one that was renamed overlaps in under a fifth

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
    depth = np.minimum(indices, indices[::-1])  # from the nearer end
    outer = (depth < _OUTER) | np.isin(distinct, _USUAL_CODES)
    far = outer | (depth < _OUTER_LIKE_CODES)
    usual = {i for i in indices[far] if re.fullmatch(KNOWN["gaps"]["suspects"], f"{distinct[i]:.12g}")}
    excess = counts[1:-1] - np.maximum(counts[:-2], counts[2:])
    spikes = np.flatnonzero(excess > _CHANCE)
    outer[1 + spikes[excess[spikes].argsort()[-_SPIKES:]]] = True
    whole_negative = (distinct < 0) & (distinct % 1 == 0)
    suspects = usual | {*indices[outer & (whole_negative | (counts > 1)) & (len(distinct) > _FEW_NUMBERS)]}
    if not suspects or not len(others := np.delete(indices, [*suspects])):
        return
    low, high = distinct[others[[0, -1]]]
    are_positive = counts[others][distinct[others] < 0].sum() < _NEGATIVE_SHARE * counts[others].sum()

    def is_code(i: int) -> bool:
        value = distinct[i]
        if not 2 * low - high <= value <= 2 * high - low:  # farther from the others than these are spread
            return True
        # Noise below 0 is also small beside the highest reading.
        if are_positive and value < min(_NOISE_DEPTH * low, 0) and (i in usual or value < -high / 2):
            return True
        near = others[max(np.searchsorted(others, i) - _NEAR // 2, 0) :][:_NEAR]
        is_spike = counts[i] >= _SPIKE_RATIO * np.median(counts[near[np.abs(near - i).argsort()[:_NEAREST]]])
        is_below = whole_negative[i] and (are_positive or value < low - (high - low) / _CLEARANCE)
        if len(distinct) <= _FEW_NUMBERS or counts[i] < 2 or not (is_spike or is_below):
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
    if at_value.sum() <= _CHANCE or not at_near.any():
        return False
    # Stations differ in scale, so each one's jumps also count in its own usual ones.
    usual = np.bincount(station[1:], jumps * ordinary) / np.bincount(station[1:], ordinary)
    scaled = np.nan_to_num(jumps / usual[station[1:]])
    is_far = np.quantile(scaled[at_value], _UPPER) > _JUMP_RATIO * np.quantile(scaled[at_near], _UPPER)
    is_mostly_far = np.median(jumps[at_value]) > _JUMP_RATIO * np.median(jumps[at_near])
    return bool(is_mostly_far or (is_far and at_value.sum() >= _FAR_JUMPS))


def check_stations(grid: pd.DataFrame, where: str, in_rows: bool = False) -> None:
    """Refuse columns of a wide table that follow from the time or from the others, or hold only marks."""
    full = grid.dropna(how="all")
    whole = full.dropna(axis="columns")  # what is computed has no gaps of its own
    whole = whole.loc[:, whole.max() > whole.min()]
    if len(full) < _LEAST_ROWS or whole.empty:
        return
    by_hour = whole.groupby(whole.index.time if isinstance(whole.index, pd.DatetimeIndex) else whole.index)
    steps = grid[whole.columns].diff()
    is_uneven = steps.max() > _EQUAL_STEPS * steps.min()  # a station with equal steps is dropped anyway
    kinds = {
        "only rises, like a counter": (steps.min() >= 0) & is_uneven & ((steps > 0).sum() >= _LEAST_RISES),
        "is the same on every day": (by_hour.max() == by_hour.min()).all() & (2 * len(by_hour) <= len(whole)),
        "holds only 0 and 1, like a flag": whole.isin([0, 1]).all(),
    }
    # A column of sums is half of the sum that includes it.
    for name, summary in {"mean": full.mean(axis="columns"), "sum": full.sum(axis="columns") / 2}.items():
        distances = full.sub(summary, axis="index").abs().max()
        is_close = (_SUMMARY_RATIO * distances < distances.median()) & (len(distances) >= _LEAST_COLUMNS)
        kinds[f"is the {name} of the others"] = is_close[whole.columns]
    for cause, holds in kinds.items():  # what most columns do is the nature of the data
        if 0 < len(names := list(whole.columns[holds])) <= len(grid.columns) / 2:
            way = "If it is no station, start its row with #. If it is one, set mi.read.station_column."
            error = HeavytailError(f"{where}: row {names[0]!r} {cause}. {way}")
            raise error if in_rows else no_stations(where, names, cause)


def no_stations(where: str, names: list[str], cause: str) -> HeavytailError:
    """The refusal of columns that are unlike a wide table's stations."""
    return HeavytailError(
        f"{where}: column {names[0]!r} {cause}. If it is no station, set mi.read.ignore_columns: "
        f"{json.dumps(names, ensure_ascii=False)}, or name flags in mi.read.flag_column. If it is one, "
        'list all stations in mi.read.value_column, where "*" is every column, whatever it measures.'
    )


def one_spelling(names: list[str], readings: Readings, instants: np.ndarray) -> list[str]:
    """The names, with one for `a7` and `A7`, or `007` and `7`, unless they report side by side."""
    firsts: dict[str, int] = {}
    spelt = list(names)
    for i, name in enumerate(names):
        letters = re.sub(r"(?<!\d) | (?!\d)", "", phrase_of(re.sub(r"^(\d+)\.0$", r"\1", name)))
        if (first := firsts.setdefault(re.sub(r"(?<!\d)0+(?=\d)", "", letters) or name, i)) == i:
            continue
        one, other = (np.flatnonzero(readings.station == station) for station in (first, i))
        _, in_one, in_other = np.intersect1d(
            instants[readings.row[one]], instants[readings.row[other]], return_indices=True
        )
        agree = (readings.value[one[in_one]] == readings.value[other[in_other]]).all()
        fewer = min(len(one), len(other))
        if len(in_one) < (fewer if agree else fewer / _OVERLAP):
            logger.warning("the stations %r and %r take turns, and count as one", names[first], name)
            spelt[i] = names[first]
    return spelt
