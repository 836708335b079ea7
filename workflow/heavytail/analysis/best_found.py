"""The best fitness on each instance of a suite, beside the best that is known."""

import pandas as pd

from heavytail.data import gset


def best_found_table(runs: pd.DataFrame) -> pd.DataFrame:
    """For each instance and budget: the best fitness, the solvers that found it, and the gap in percent."""
    keys = ["instance", "evaluations"]
    winners = runs[runs["fitness"] == runs.groupby(keys)["fitness"].transform("max")]
    table = winners.groupby(keys, as_index=False).agg(
        best_found=("fitness", "first"), found_by=("operator", lambda names: " ".join(sorted(set(names))))
    )
    cuts = {f"maxcut:{name}": int(row["best_known"]) for name, row in gset.known().items()}
    known = table["instance"].map(cuts).astype(float)
    gap = 100 * (known - table["best_found"]) / known
    return table.assign(best_known=known.astype("Int64"), gap=gap)
