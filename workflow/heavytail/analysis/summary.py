"""Each solver on each instance: what its runs found, and which other solvers they beat."""

import statistics
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

from heavytail.analysis import noise
from heavytail.analysis.basis import basis_of
from heavytail.analysis.intervals import mean_interval
from heavytail.analysis.pairwise import holm
from heavytail.analysis.permutations import rank_sum_p_value
from heavytail.analysis.ranks import arranged, ranks, scores_by_budget, stacked
from heavytail.analysis.scores import Score, is_timed
from heavytail.analysis.significance import is_significant
from heavytail.tables import exact_array


def summary_tables(runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `summary` and `instance_tests`, from a suite's table `runs`."""
    rows, tests = [], {}
    for budget, scores in scores_by_budget(runs).items():
        places, timed, parts = ranks(scores), is_timed(scores), []
        for at, (name, group) in enumerate(arranged(runs, budget)[2].groupby("instance")):
            measure = "time" if timed[name] else basis_of(runs).value
            order = _order(group, timed[name]).reshape(len(scores.columns), -1)
            parts.append(pair_tests(order, scores.columns).assign(measure=measure))
            parts[-1].insert(0, "instance", name)
            for (operator, own), rank in zip(group.groupby("operator"), places[at], strict=True):
                keys = {"evaluations": budget, "instance": name, "operator": operator}
                standing = {"measure": measure, "rank": rank}
                rows.append(keys | _values(own, scores.loc[name, operator]) | standing | _times(own))
        tests[budget] = pd.concat(parts)
    summary = pd.DataFrame(rows).assign(best=exact_array([row["best"] for row in rows]))
    noisy = noise.noisy_instances(runs)
    return noise.mark_rows(summary, noisy), noise.mark_rows(stacked(tests), noisy)


def _values(runs: pd.DataFrame, score: Score) -> dict[str, float]:
    """Of the feasible runs, in exact arithmetic, so that equal runs have no deviation."""
    values = runs["fitness"][runs["feasible"]].tolist()
    has_spread = len(values) > 1 and np.isfinite(np.array(values, float)).all()
    return {
        "runs": len(runs),
        "feasible_runs": len(values),
        "mean": float(score.fitness) if values else np.nan,
        "sd": statistics.stdev(values) if has_spread else np.nan,
        "best": max(values, default=np.nan),
    }


def _times(runs: pd.DataFrame) -> dict[str, float]:
    """To the optimum. The expected running time is a ratio of means, whose interval is the delta method's."""
    times = runs["hitting_time"].astype(float)
    hit, used = times.notna().to_numpy(), times.fillna(runs["spent"]).to_numpy()
    if not hit.any():
        return {"successes": 0} | dict.fromkeys(("ert", "ert_margin", "time_sd"), np.nan)
    ert = used.sum() / hit.sum()
    margin = float(mean_interval((used - ert * hit) / hit.mean())[2])
    return {"successes": hit.sum(), "ert": ert, "ert_margin": margin, "time_sd": times.std()}


def _order(runs: pd.DataFrame, by_time: bool) -> np.ndarray:
    """A whole number for each run, larger for a better one: sooner at the optimum, feasible, or fitter."""
    times = runs["hitting_time"].astype(float).fillna(np.inf) if by_time else np.zeros(len(runs))
    keys = list(zip((-times).tolist(), runs["feasible"].tolist(), runs["fitness"].tolist(), strict=True))
    places = {key: place for place, key in enumerate(sorted(set(keys)))}
    return np.array([places[key] for key in keys])


def pair_tests(values: np.ndarray, operators: pd.Index) -> pd.DataFrame:
    """Mann and Whitney's two-sided test of each pair of rows, and Vargha and Delaney's A₁₂."""
    first, second = np.array(list(combinations(range(len(values)), 2)), int).reshape(-1, 2).T
    p_values = np.array(list(map(rank_sum_p_value, values[first], values[second])), float)
    if (too_many := np.isnan(p_values)).any():
        samples = values[first[too_many]], values[second[too_many]]
        p_values[too_many] = mannwhitneyu(*samples, axis=1, method="asymptotic").pvalue
    ordered = np.sort(values)
    doubled_wins = [
        ordered[b].searchsorted(values[a], "left").sum() + ordered[b].searchsorted(values[a], "right").sum()
        for a, b in zip(first, second, strict=True)
    ]
    a12 = np.array(doubled_wins) / (2 * values.shape[1] ** 2)
    pairs = {"operator_a": operators[first], "operator_b": operators[second], "p_value": p_values}
    adjusted = holm(p_values)
    return pd.DataFrame(pairs | {"p_holm": adjusted, "a12": a12, "significant": is_significant(adjusted)})
