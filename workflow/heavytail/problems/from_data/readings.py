"""The correlation matrix of a frame with a column for each station."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from heavytail.data import limits
from heavytail.data.correlation import correlate, warn_of_dropped
from heavytail.errors import HeavytailError
from heavytail.problems.from_data.labels import distinct_labels, wrong_type
from heavytail.problems.from_data.matrices import numbers_of


def correlation_of(frame: Any, min_coverage: float, shrinkage: float) -> tuple[np.ndarray, list[Any]]:
    """Σ as `correlate` makes it, and the labels of its stations."""
    if not isinstance(frame, pd.DataFrame):
        raise wrong_type(frame, "a frame of pandas with a column for each station")
    labels = {str(label): label for label in distinct_labels(frame.columns, "columns")}
    limits.check_limit(len(frame.columns), limits.MAX_STATIONS, "stations", "the frame")
    values, names = numbers_of(frame).astype(float), list(map(str, frame.columns))
    is_square = len(frame) == len(names) and set(frame.index) == set(frame.columns)
    if is_square and not (isinstance(frame.index, pd.RangeIndex) and not np.allclose(values, values.T)):
        table = pd.DataFrame(values, list(map(str, frame.index)), names).loc[names]
    else:
        table = _on_grid(pd.DataFrame(values, frame.index, names))
    warn_of_dropped(found := correlate(table, min_coverage, shrinkage))
    return found.sigma, [labels[name] for name in found.stations]


def _on_grid(table: pd.DataFrame) -> pd.DataFrame:
    """Rows with times are sorted, and a time that is missing becomes a gap. Other rows stay as they are."""
    if isinstance(table.index, pd.PeriodIndex):
        table = table.to_timestamp()
    elif table.index.inferred_type in ("date", "datetime"):
        table = table.set_axis(pd.to_datetime(table.index))
    elif table.index.inferred_type == "string":
        raise HeavytailError(
            f"the rows are named by text, such as {table.index[0]!r}. Make times of it with "
            "pandas.to_datetime, or drop it with reset_index(drop=True) if the rows are evenly spaced and "
            "in order."
        )
    if not isinstance(times := table.index, pd.DatetimeIndex | pd.TimedeltaIndex) or len(times) < 3:
        if not (times.is_monotonic_increasing or times.is_monotonic_decreasing):
            raise HeavytailError(
                "the index is out of order. Use sort_index(), or reset_index(drop=True) if the rows are in "
                "the order of time."
            )
        return table
    if times.hasnans or times.has_duplicates:
        raise HeavytailError(f"the time {times[times.isna() | times.duplicated()][0]} is missing or repeated")
    table = table.sort_index()
    with warnings.catch_warnings(action="ignore"):  # about the type of the frequency
        if table.index.inferred_freq:  # such as months, which differ in length
            return table
    steps = pd.Series(table.index).diff().dropna()
    step, first = steps.min(), table.index[0]
    if (steps % step).any() or (count := (table.index[-1] - first) // step + 1) > 2 * len(table):
        raise HeavytailError(
            "the times are not evenly spaced. Put them on a grid, as with frame.resample('h').mean()."
        )
    return table.reindex(first + step * pd.Index(np.arange(count)))
