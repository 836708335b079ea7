"""From the readings of stations to the correlation matrix Σ of their changes (§6.2)."""

import logging
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.data.tabular.cells import listed
from heavytail.errors import HeavytailError

# An inverse loses about log10(condition number) of a double's 16 digits, and MI should keep 8.
MAX_CONDITION = 1e8

_ROUNDING = 1e-12
_SHRINK = "set shrinkage (in a study, mi.shrinkage), for example to 0.05"

logger = logging.getLogger(__name__)


class Correlation(NamedTuple):
    """Σ, and what became of each station."""

    sigma: np.ndarray
    stations: list[str]  # in Σ's order: sorted by name
    report: pd.DataFrame  # station, coverage, kept, reason; dropped stations included
    condition: float


def correlate(readings: pd.DataFrame, min_coverage: float = 0.8, shrinkage: float = 0.0) -> Correlation:
    """The correlation matrix Σ of the changes in stations' readings.

    - `readings`: A DataFrame with a row for each time of a complete grid, a column for each station, and NaN
      for a gap. Gaps are filled linearly, and R is the correlation matrix of the first differences. A table
      with the stations' names on both sides is a covariance matrix instead, which is scaled to give R.
    - `min_coverage`: A station stays if it has readings at this share of the times, unless it is constant or
      repeats another.
    - `shrinkage`: With this weight s, Σ is (1 − s)·R + s·I.

    The result has the matrix `sigma`, its `stations` in order, its `condition` number, and a `report` on why
    each station was kept or dropped. Σ is exactly symmetric and positive definite, with ones on the diagonal.

    >>> import pandas as pd
    >>> from heavytail.data.correlation import correlate
    >>> readings = pd.DataFrame({"north": [1, 3, 2, 5, 4], "south": [2, 3, 3, 4, 1], "stuck": [7] * 5})
    >>> found = correlate(readings)
    >>> print(found.stations, found.sigma[0, 1].round(2))
    ['north', 'south'] 0.75
    """
    _check_arguments(readings, min_coverage, shrinkage)
    is_ready = is_matrix(readings)
    readings = readings.rename(columns=str).sort_index(axis="columns")
    coverage = readings.notna().mean() * (np.nan if is_ready else 1)
    matrix, varying, reasons = (
        of_covariances(readings) if is_ready else _of_changes(readings, coverage, min_coverage)
    )
    _check_enough_stations(len(varying), reasons, coverage)
    reasons |= _duplicates(matrix, varying)
    distinct = [name not in reasons for name in varying]
    stations = [name for name in varying if name not in reasons]
    _check_enough_stations(len(stations), reasons, coverage)
    if not (shrinkage or is_ready) and len(readings) - 2 < len(stations):  # differencing and centring cost 2
        rows = "If each row is a station, set mi.read.time_format to columns. "
        raise HeavytailError(
            f"fewer hours (time steps) than stations: {len(stations)} stations need at least "
            f"{len(stations) + 2} times, and there are {len(readings)}, so Σ is singular. "
            f"{rows if readings.index.name == 'row' else ''}Give more times or fewer stations, or {_SHRINK}."
        )
    sigma = (1 - shrinkage) * matrix[np.ix_(distinct, distinct)]
    np.fill_diagonal(sigma, 1.0)

    logger.info("%d stations, %d kept (%s)", len(coverage), len(stations), _tally(reasons))
    condition = _condition(sigma, stations)
    logger.info("Σ has condition number %.0f", condition)
    report = pd.DataFrame({"station": coverage.index, "coverage": coverage.to_numpy()})
    report["kept"] = [name not in reasons for name in readings]
    report["reason"] = [reasons.get(name, "") for name in readings]
    return Correlation(sigma, stations, report, condition)


def warn_of_dropped(found: Correlation) -> None:
    for reason, names in found.report[~found.report["kept"]].groupby("reason")["station"]:
        logger.warning("dropped %s: %s", listed(list(names), 4), reason)


def is_matrix(table: pd.DataFrame) -> bool:
    """Whether a table has the stations' names beside its rows too, in place of times."""
    return table.index.inferred_type == "string" and table.index.equals(table.columns)


def of_covariances(table: pd.DataFrame) -> tuple[np.ndarray, list[str], dict[str, str]]:
    """R from covariances, its stations, and why the others are dropped."""
    variances = pd.Series(np.diag(table.loc[table.columns]), table.columns)
    names = list(variances.index[variances > 0])
    spread = np.sqrt(variances[names].to_numpy(float))
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = table.loc[names, names].to_numpy(float) / spread / spread[:, None]
        faults = {
            "is missing": np.isnan(matrix),
            "is above what their variances allow": np.abs(matrix) > 1 + 1e-6,
            "differs on the two sides of the diagonal": np.abs(matrix - matrix.T) > 1e-6,
        }
    if len(odd := [name for name in variances.index.difference(names) if table[name].any()]):
        raise HeavytailError(f"no covariance matrix: the variance of {odd[0]!r} is {variances[odd[0]]:g}.")
    for fault, cells in faults.items():
        for i, j in np.argwhere(cells)[:1]:
            raise HeavytailError(f"no covariance matrix: that of {names[i]!r} and {names[j]!r} {fault}.")
    return _mirrored(matrix), names, dict.fromkeys(variances.index.difference(names), "no variance")


def _of_changes(
    readings: pd.DataFrame, coverage: pd.Series, min_coverage: float
) -> tuple[np.ndarray, list[str], dict[str, str]]:
    """R from readings, its stations, and why the others are dropped."""
    reasons = dict.fromkeys(coverage.index[coverage < min_coverage], f"coverage below {min_coverage:g}")
    reasons |= dict.fromkeys(coverage.index[coverage == 0], "no readings")

    changes = {name: _changes(readings[name].to_numpy(float)) for name in readings if name not in reasons}
    varying = {name: change for name, change in changes.items() if change is not None}
    for name in changes.keys() - varying.keys():
        reasons[name] = "constant" if readings[name].nunique() == 1 else "constant rate of change"
    rows = np.array(list(varying.values())).reshape(-1, len(readings) - 1)
    return _mirrored(rows @ rows.T), list(varying), reasons


def _changes(values: np.ndarray) -> np.ndarray | None:
    """First differences of the filled series, centred and of length 1; None if they do not vary."""
    known = np.flatnonzero(~np.isnan(values))
    scaled = values[known] / (np.abs(values[known]).max() or 1)  # squares then neither overflow nor vanish
    changes = np.diff(np.interp(np.arange(len(values)), known, scaled))
    changes -= changes.mean()
    return changes / np.linalg.norm(changes) if np.abs(changes).max() > _ROUNDING else None


def _mirrored(matrix: np.ndarray) -> np.ndarray:
    lower = np.tril(matrix, -1)
    return lower + lower.T + np.eye(len(matrix))


def _duplicates(matrix: np.ndarray, names: list[str]) -> dict[str, str]:
    """Stations that repeat an earlier one, in any unit: either would predict the other without error."""
    first = (np.abs(matrix) > 1 - _ROUNDING).argmax(axis=1)
    return {names[i]: f"duplicate of {names[j]}" for i, j in enumerate(first) if j < i}


def _tally(reasons: dict[str, str]) -> str:
    kinds = pd.Series(["duplicate" if why.startswith("duplicate") else why for why in reasons.values()])
    return "; ".join(f"{why}: {count}" for why, count in sorted(kinds.value_counts().items())) or "all"


def _check_arguments(readings: pd.DataFrame, min_coverage: float, shrinkage: float) -> None:
    if not (0 < min_coverage <= 1 and 0 <= shrinkage < 1):
        raise HeavytailError("min_coverage must be in (0, 1], and shrinkage in [0, 1).")
    if len(readings) < 4 and not is_matrix(readings):
        raise HeavytailError(f"{len(readings)} times are too few to correlate changes; at least 4 are needed")
    if readings.columns.astype(str).has_duplicates:
        raise HeavytailError("two stations have the same name.")
    if np.isinf(readings.to_numpy(float)).any():
        raise HeavytailError("a reading is infinite. Mark gaps with NaN.")


def _check_enough_stations(count: int, reasons: dict[str, str], coverage: pd.Series) -> None:
    if count >= 2:
        return
    message = f"{count} of {len(coverage)} stations can be kept, and at least 2 are needed."
    if reasons:
        message += f" Dropped: {_tally(reasons)}."
    if len(coverage) == 1:
        message += (
            f" It is {coverage.index[0]!r}. If the data has more, set mi.read.station_column or "
            "mi.read.value_column; or mi.read.hour_columns: false, if 24 numbered columns are stations."
        )
    if any(why.startswith("coverage") for why in reasons.values()):
        message += (
            f" The best coverage is {coverage.max():.3g}, from the first time to the last."
            " Look for a stray date, or change min_coverage (in a study, mi.min_coverage or mi.read.step)."
        )
    raise HeavytailError(message)


def _condition(sigma: np.ndarray, stations: list[str]) -> float:
    smallest, largest = np.linalg.eigvalsh(sigma)[[0, -1]]
    if smallest * MAX_CONDITION > largest:
        return float(largest / smallest)
    weights = np.abs(np.linalg.eigh(sigma).eigenvectors[:, 0])
    involved = sorted(stations[i] for i in np.argsort(-weights)[:5] if weights[i] > 0.05 * weights.max())
    fault = (
        f"has condition number {largest / smallest:.2g}, above the {MAX_CONDITION:.0e} that MI can bear"
        if smallest > largest * 1e-14
        else "is not positive definite"
    )
    raise HeavytailError(
        f"Σ {fault}: a station is (nearly) a combination of others, as a column of means is, or a "
        f"matrix was rounded too much. Most involved: {', '.join(map(repr, involved))}. Leave one out "
        f"(of a file, by mi.read.ignore_columns), or {_SHRINK}."
    )
