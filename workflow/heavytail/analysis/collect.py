"""From run files to tables with one row for each run and budget."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError

DECIMALS = 9  # of mutual information; later digits depend on the linear algebra library


def fitness_of(runs: Runs) -> np.ndarray:
    """Fitness [run, evaluations] as tables give it: whole cuts, and rounded mutual information."""
    if runs.settings["problem"] == "dicut":
        return runs.fitness.astype(np.int64)
    return runs.fitness.round(DECIMALS) + 0.0  # adding 0 turns -0 into 0


def runs_table(files: Iterable[Runs]) -> pd.DataFrame:
    """`dicut_runs` or `mi_runs`: the budgets only, sorted."""
    parts = [_rows(runs) for runs in files]
    if not parts:
        raise HeavytailError("there are no runs to collect: the setting dicut.graphs or mi.k is empty")
    table = pd.concat(parts)
    return table.sort_values(list(table.columns[:4]), ignore_index=True)


def _rows(runs: Runs) -> pd.DataFrame:
    settings = runs.settings
    is_cut = settings["problem"] == "dicut"
    at_budget = np.isin(runs.evaluations, settings["budgets"])
    count = len(runs.fitness)
    return pd.DataFrame(
        {
            **({"graph": settings["instance"]} if is_cut else {"k": settings["k"]}),
            "operator": settings["operator"],
            "run": np.repeat(np.arange(count), at_budget.sum()),
            "evaluations": np.tile(runs.evaluations[at_budget], count),
            "fitness": fitness_of(runs)[:, at_budget].ravel(),
            **({} if is_cut else {"size": runs.size[:, at_budget].ravel().astype(np.int64)}),
        }
    )
