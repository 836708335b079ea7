"""Our times to the optimum beside published ones. docs/findings/runtimes.md defines the test."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from heavytail.analysis.basis import basis_of
from heavytail.analysis.pairwise import holm
from heavytail.analysis.significance import ALPHA
from heavytail.data.published_times import Sample, Time, time_of
from heavytail.errors import HeavytailError


def compare(ours: Time, theirs: Time) -> dict[str, float]:
    """The ratio of two times, its 95% interval, and the p-value of Welch's test on its logarithm."""
    ratio = ours.mean / theirs.mean
    if min(ours.successes, theirs.successes) < 2:
        return {"ratio": ratio, "ratio_low": math.nan, "ratio_high": math.nan, "p_value": math.nan}
    first, second = ((time.error / time.mean) ** 2 for time in (ours, theirs))
    if not (error := math.sqrt(first + second)):
        # Neither side varies. Of all ways to deal the runs to the sides, only these part them so clearly.
        parting = 2 if ours.runs == theirs.runs else 1
        chance = 1.0 if math.isclose(ratio, 1) else parting / math.comb(ours.runs + theirs.runs, ours.runs)
        return {"ratio": ratio, "ratio_low": ratio, "ratio_high": ratio, "p_value": chance}
    freedom = error**4 / (first**2 / (ours.successes - 1) + second**2 / (theirs.successes - 1))
    low, high = ratio * np.exp(stdtrit(freedom, [0.025, 0.975]) * error)
    p_value = 2 * stdtr(freedom, -abs(math.log(ratio)) / error)
    return {"ratio": ratio, "ratio_low": low, "ratio_high": high, "p_value": p_value}


def published_times_table(
    hitting_times: pd.DataFrame, samples: Sequence[Sample], exact: Mapping[tuple[str, str], float]
) -> pd.DataFrame:
    """One row for each sample. `exact` has our expected times, by instance and operator."""
    our_times = {
        names: time_of(
            runs["evaluations"].fillna(runs["spent"]).tolist(), runs["evaluations"].notna().tolist()
        )
        for names, runs in hitting_times[hitting_times["is_optimum"]].groupby(["instance", "operator"])
    }
    rows = []
    for instance, operator, source, theirs, place in samples:
        if (ours := our_times.get((instance, operator))) is None:
            goal = basis_of(hitting_times).goal
            raise HeavytailError(f"{place}: {goal} of {instance} is not known, so we have no time to it")
        row: dict[str, object] = {"instance": instance, "operator": operator, "source": source}
        for side, time in (("our", ours), ("their", theirs)):
            row |= {f"{side}_runs": time.runs, f"{side}_successes": time.successes, f"{side}_time": time.mean}
        rows.append(row | {"exact_time": exact.get((instance, operator), math.nan)} | compare(ours, theirs))
    table = pd.DataFrame(rows)
    tested = table["p_value"].dropna()
    p_holm = pd.Series(holm(tested.to_numpy()), tested.index).reindex(table.index)
    verdict = np.select([p_holm < ALPHA, p_holm >= ALPHA], ["differs", "agrees"], "untested")
    return table.assign(p_holm=p_holm, verdict=verdict)
