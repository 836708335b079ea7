"""From run files to tables with one row for each run and budget."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError

DECIMALS = 9  # of mutual information; later digits depend on the linear algebra library


def fitness_of(runs: Runs) -> np.ndarray:
    """Fitness [run, evaluations] as tables give it."""
    return as_tabled(runs.fitness, runs.settings["problem"])


def as_tabled(fitness: np.ndarray, problem: str) -> np.ndarray:
    """Cuts are whole numbers, and mutual information is rounded."""
    if problem == "dicut":
        return fitness.astype(np.int64)
    return fitness.round(DECIMALS) + 0.0 if problem == "mi" else fitness  # no −0


def runs_table(files: Iterable[Runs]) -> pd.DataFrame:
    """`dicut_runs`, `mi_runs` or a suite's `runs`: the budgets only, sorted."""
    parts = [_rows(runs) for runs in files]
    if not parts:
        raise HeavytailError("there are no runs to collect: the setting dicut.graphs or mi.k is empty")
    table = pd.concat(parts)
    return table.sort_values(list(table.columns[:4]), ignore_index=True)


def _rows(runs: Runs) -> pd.DataFrame:
    settings = runs.settings
    key = {"dicut": "graph", "mi": "k"}.get(settings["problem"], "instance")
    at_budget = np.isin(runs.evaluations, settings["budgets"])
    count = len(runs.fitness)
    return pd.DataFrame(
        {
            key: settings["k" if key == "k" else "instance"],
            "operator": settings["operator"],
            "run": np.repeat(np.arange(count), at_budget.sum()),
            "evaluations": np.tile(runs.evaluations[at_budget], count),
            "fitness": fitness_of(runs)[:, at_budget].ravel(),
            **({"size": runs.size[:, at_budget].ravel().astype(np.int64)} if key == "k" else {}),
        }
    )
