"""The best fitness on each instance of a suite, beside the best that is known."""

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.scores import feasible_of
from heavytail.data import gset
from heavytail.tables import exact_array


def best_found_table(runs: pd.DataFrame) -> pd.DataFrame:
    """For each instance and budget: the best feasible fitness, who found it, and the gap in percent."""
    rows, values = [], []
    for keys, group in runs.groupby(["instance", "evaluations"]):
        feasible = group[feasible_of(group)]
        values.append(best := max(feasible["fitness"].tolist(), default=np.nan))
        found_by = sorted(set(feasible["operator"][feasible["fitness"] == best]))
        rows.append([*keys, " ".join(found_by)])
    table = pd.DataFrame(rows, columns=["instance", "evaluations", "found_by"])
    table.insert(2, "best_found", exact_array(values))
    cuts = {f"maxcut:{name}": int(row["best_known"]) for name, row in gset.known().items()}
    known = table["instance"].map(cuts).astype(float)
    gap = 100 * (known - table["best_found"].astype(float)) / known
    table = table.assign(best_known=known.astype("Int64"), gap=gap, feasible=table["best_found"].notna())
    return noise.mark_rows(table, noise.noisy_instances(runs))
