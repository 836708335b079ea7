"""The numbers that algorithms have recorded."""

from collections.abc import Iterable

import pandas as pd

from heavytail.analysis.instances import name_of
from heavytail.core.runfile import Runs

COLUMNS = ["instance", "operator", "run", "evaluations", "quantity", "value"]


def recorded_table(files: Iterable[Runs]) -> pd.DataFrame:
    """The table `recorded`."""
    parts = [
        pd.DataFrame(runs.recorded).assign(instance=name_of(runs), operator=runs.settings["operator"])
        for runs in files
        if len(runs.recorded)
    ]
    if not parts:
        return pd.DataFrame(columns=COLUMNS)
    return pd.concat(parts)[COLUMNS].sort_values(COLUMNS[:5], ignore_index=True)


def last_values(recorded: pd.DataFrame) -> pd.DataFrame:
    """The `mean`, `std` and `count` of the runs' last numbers, by quantity, instance and operator."""
    last = recorded[recorded["evaluations"] == recorded["evaluations"].max()]
    return last.groupby(["quantity", "instance", "operator"])["value"].agg(["mean", "std", "count"])
