"""Gaps between mean cuts (Table 3), and the footprints that follow from them (Figure 2).

Functions on arrays take mean cuts as [..., graph, operator]. Leading axes, such as a bootstrap's, stay.
"""

import logging
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from heavytail.analysis.ranks import Cuts, each_budget, ranks, scores_by_budget, stacked

logger = logging.getLogger(__name__)

GOOD_GAP = 1.0  # percent


def percent_of(difference: np.ndarray, best: np.ndarray) -> np.ndarray:
    """100·difference/best. Where the best cut is 0 all cuts are, and so is the result."""
    return 100 * difference / np.where(best == 0, 1, best)


def _gap(first: np.ndarray, second: np.ndarray, over_worse: bool) -> np.ndarray:
    """The first's lead, in percent of the better or of the worse. Over a cut of 0, a lead is infinite."""
    if not over_worse:
        return percent_of(first - second, np.maximum(first, second))
    with np.errstate(divide="ignore"):
        return 100 * (first - second) / np.where(first == second, 1, np.minimum(first, second))


def gaps_to_best(mean_cuts: ArrayLike, *, over_worse: bool = False) -> np.ndarray:
    """How far each operator is below the best one on each graph, in percent of the best cut.

    `mean_cuts` has the shape [..., graph, operator]. With `over_worse`, a gap is in percent of the operator's
    own cut.

    >>> from heavytail.analysis.gaps import gaps_to_best
    >>> print(gaps_to_best([[100, 80]]), gaps_to_best([[100, 80]], over_worse=True))
    [[ 0. 20.]] [[ 0. 25.]]
    """
    means = np.asarray(mean_cuts)
    return _gap(means.max(axis=-1, keepdims=True), means, over_worse)


def comparisons(
    mean_cuts: ArrayLike, operators: Sequence[str], *, over_worse: bool = False
) -> dict[str, np.ndarray]:
    """The gaps of the paper's Table 3 on each graph: best against worst, and each pmut against its fmut.

    `mean_cuts` has the shape [..., graph, operator], and `operators` names its last axis. A gap is in percent
    of the better cut, or with `over_worse` of the worse one. It is negative where fmut is better.

    >>> from heavytail.analysis.gaps import comparisons
    >>> comparisons([[95, 100, 80]], ["fmut_1.5", "pmut_1.5", "unif_1"])
    {'total': array([20.]), 'pmut_1.5 vs fmut_1.5': array([5.])}
    """
    means = np.asarray(mean_cuts)
    of = {name: means[..., index] for index, name in enumerate(operators)}
    gaps = {"total": _gap(means.max(axis=-1), means.min(axis=-1), over_worse)}
    for name in operators:
        if name.startswith("pmut_") and (rival := name.replace("pmut", "fmut", 1)) in of:
            gaps[f"{name} vs {rival}"] = _gap(of[name], of[rival], over_worse)
    return gaps


def footprints(mean_cuts: ArrayLike) -> np.ndarray:
    """Whether each operator is good on each graph, that is, within 1% of the best of the `mean_cuts`.

    >>> from heavytail.analysis.gaps import footprints
    >>> print(footprints([[100, 99, 98]]))
    [[ True  True False]]
    """
    return gaps_to_best(mean_cuts).round(9) <= GOOD_GAP  # exactly 1% counts, whatever the rounding


def difficulty(mean_cuts: ArrayLike) -> np.ndarray:
    """How many operators are within 1% of the best of the `mean_cuts`, on each graph.

    >>> from heavytail.analysis.gaps import difficulty
    >>> print(difficulty([[100, 99, 98], [50, 40, 30]]))
    [2 1]
    """
    return footprints(mean_cuts).sum(axis=-1)


def gaps_table(dicut_runs: pd.DataFrame) -> pd.DataFrame:
    """The table `gaps`."""
    rows = []
    for budget, cuts in each_budget(dicut_runs):
        note = _caveat(cuts)
        if note:
            logger.warning("gaps at %d evaluations: %s", budget, note)
        over_worse = comparisons(cuts.means, cuts.operators, over_worse=True)
        for name, gaps in comparisons(cuts.means, cuts.operators).items():
            counts = [int((np.sign(gaps) == sign).sum()) for sign in (1, 0, -1)]
            rows.append([budget, name, *_summary(gaps), *counts, note, *_summary(over_worse[name])])
    columns = ["evaluations", "comparison", "min", "mean", "max", "wins", "ties", "losses", "note"]
    table = pd.DataFrame(rows, columns=[*columns, "min_over_worse", "mean_over_worse", "max_over_worse"])
    return table.assign(convention="min, mean and max are in percent of the better cut")


def _summary(gaps: np.ndarray) -> list[float]:
    return [gaps.min(), gaps.mean(), gaps.max()]


def _caveat(cuts: Cuts) -> str:
    if len(cuts.operators) == 1:
        return "There is only one operator, so every gap is 0."
    uncut = [graph for graph, values in zip(cuts.graphs, cuts.values, strict=True) if not values.any()]
    return f"The best cut is 0 on {', '.join(uncut)}; gaps there count as 0." if uncut else ""


def mean_cuts_table(dicut_runs: pd.DataFrame) -> pd.DataFrame:
    """The table `mean_cuts`: each operator's mean, rank, gap and footprint on each graph."""
    if dicut_runs["run"].nunique() == 1:
        logger.warning("dicut.runs is 1: ranks rest on single runs, and there are no intervals over runs")
    scores = scores_by_budget(dicut_runs)
    return stacked({budget: _standings(cuts, scores[budget]) for budget, cuts in each_budget(dicut_runs)})


def _standings(cuts: Cuts, scores: pd.DataFrame) -> pd.DataFrame:
    means, runs = cuts.means.to_numpy(), cuts.values.shape[-1]
    columns = {
        "runs": runs,
        "mean": means.ravel(),
        "standard_error": pd.DataFrame(cuts.values.reshape(-1, runs)).sem(axis="columns").to_numpy(),
        "rank": ranks(scores).ravel(),
        "gap": gaps_to_best(means).ravel(),
        "good": footprints(means).ravel(),
        "rank_ties_lowest": ranks(scores, lowest=True).ravel(),
        "gap_over_worse": gaps_to_best(means, over_worse=True).ravel(),
    }
    index = pd.MultiIndex.from_product([cuts.graphs, cuts.operators], names=["graph", "operator"])
    return pd.DataFrame(columns, index=index).reset_index()
