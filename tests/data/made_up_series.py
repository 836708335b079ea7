"""Made-up readings of four stations, to be written in the layouts of real files."""

import numpy as np
import pandas as pd

from heavytail.data.series import read_series

NAMES = ["Alder Road", "Brook Park", "Cinder Hill", "Dunmere"]


def made_up(seed=0, hours=72, names=NAMES):
    """Smooth, positive, correlated readings with some gaps."""
    rng = np.random.default_rng(seed)
    level = rng.normal(size=(hours, len(names))) + rng.normal(size=(hours, 1))
    for hour in range(1, hours):
        level[hour] += 0.8 * level[hour - 1]
    values = (np.linspace(110, 15, len(names)) * np.exp(0.15 * level)).round(1)
    values[1:-1][rng.random(values[1:-1].shape) < 0.05] = np.nan
    return pd.DataFrame(values, pd.date_range("2021-02-15", periods=hours, freq="h", name="time"), names)


CLEAN, OTHER = made_up(), made_up(1).ffill()
WEATHER = OTHER.set_axis(["T", "RH", "AH", "wind_speed"], axis="columns")


def long(table=CLEAN, **columns):
    """A row a reading, station after station, with further columns."""
    rows = table.reset_index().melt("time", var_name="station", value_name="value")
    return rows.assign(**columns)


def flagged(column, good, bad):
    """Long rows in which every gap holds a number, and a flag says so."""
    rows = long()
    marks = np.where(
        rows["value"].isna(),
        np.resize(np.array(bad, object), len(rows)),
        np.resize(np.array(good, object), len(rows)),
    )
    return rows.assign(value=rows["value"].fillna(long(OTHER)["value"]), **{column: marks})


def day_rows(series, labels):
    """A row a day, and a column an hour."""
    return pd.DataFrame(series.to_numpy().reshape(-1, 24), series.index[::24].rename("Date"), labels)


def csv(table, **options):
    return table.to_csv(index=table.index.name is not None, **options)


def save(content, folder):
    """Write a text, a table, or a dict of them by file name. Return what mi.data would be."""
    files = content if isinstance(content, dict) else {"readings.csv": content}
    for name, each in files.items():
        (folder / name).write_text(each if isinstance(each, str) else csv(each), encoding="utf-8")
    return folder if isinstance(content, dict) else folder / "readings.csv"


def assert_reads_as(expected, path, **settings):
    """The readings are right, up to the stations' names and order and a shift of all times."""
    readings = read_series(path, **settings)
    columns = sorted(readings.to_numpy().T.tolist())
    np.testing.assert_array_equal(columns, sorted(expected.to_numpy().T.tolist()))
    return readings
