"""Mean mutual information for each budget, k and operator (Figure 3)."""

import logging

import pandas as pd

from heavytail.analysis.intervals import mean_interval
from heavytail.problems.mi import DECIMALS

logger = logging.getLogger(__name__)

_KEYS = ["evaluations", "k", "operator"]
_ALL = ["runs", "mean", "low", "high"]
_FEASIBLE = ["feasible_runs", "feasible_mean", "feasible_low", "feasible_high"]
_NOTES = {0: "No run is feasible.", 1: "One feasible run gives no interval."}


def mi_summary_table(mi_runs: pd.DataFrame, synthetic: bool) -> pd.DataFrame:
    """The table `mi_summary`: means and 95% intervals over all runs, and over the feasible ones."""
    rows = []
    for keys, runs in mi_runs.groupby(_KEYS):
        fitness = runs["fitness"].to_numpy()
        feasible = fitness[runs["size"] <= runs["k"]]
        rows.append(
            [*keys, *(x for v in (fitness, feasible) for x in (len(v), *map(float, mean_interval(v))))]
        )
    table = pd.DataFrame(rows, columns=[*_KEYS, *_ALL, *_FEASIBLE]).round(DECIMALS)
    if (table["runs"] == 1).any():
        logger.warning("mi.runs is 1, which gives no confidence intervals")
    return table.assign(synthetic=synthetic, note=table["feasible_runs"].map(_NOTES))
