"""How far each solver is from the best one on each instance of a suite."""

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.gaps import GOOD_GAP


def footprints_table(summary: pd.DataFrame) -> pd.DataFrame:
    """The table `footprints`, from a suite's `summary`. It goes by the measure that decides the ranks."""
    groups = summary.groupby(["evaluations", "instance"])
    table = summary[["evaluations", "instance", "operator", "measure"]].assign(
        gap=pd.concat([_gaps(rows) for _, rows in groups])
    )
    return noise.mark_rows(
        table.assign(good=table["gap"].round(9) <= GOOD_GAP), noise.noisy_instances(summary)
    )


def _gaps(rows: pd.DataFrame) -> pd.Series:
    """In percent. A solver with fewer feasible runs than the best has no mean to compare, and so no gap."""
    best = rows.loc[rows["rank"].idxmin()]
    if best["measure"] == "time":
        gaps = 100 * (1 - best["ert"] / rows["ert"].fillna(np.inf))
    else:
        behind = best["mean"] - rows["mean"]
        gaps = (100 * behind / abs(best["mean"])).mask(behind == 0, 0.0)
        gaps = gaps.mask(np.isinf(behind), np.inf).where(rows["feasible_runs"] >= best["feasible_runs"])
    return gaps.mask(rows["rank"] == best["rank"], 0.0).where(rows["feasible_runs"] > 0)
