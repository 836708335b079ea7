"""The runs of the paper's two suites, in the columns that were released for them."""

from collections.abc import Iterable

import pandas as pd

from heavytail.analysis.collect import runs_table
from heavytail.core.runfile import Runs

_KEYS = ["operator", "run", "evaluations", "fitness"]


def cuts_table(files: Iterable[Runs]) -> pd.DataFrame:
    """The table `dicut_runs`."""
    return runs_table(files).rename(columns={"instance": "graph"})[["graph", *_KEYS]]


def information_table(files: Iterable[Runs]) -> pd.DataFrame:
    """The table `mi_runs`."""
    runs = runs_table(files, with_sizes=True)
    runs["k"] = runs["instance"].str.removeprefix("k=").astype("int64")
    return runs.sort_values(["k", *_KEYS[:3]], ignore_index=True)[["k", *_KEYS, "size", "feasible"]]
