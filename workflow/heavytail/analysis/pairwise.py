"""Wilcoxon's signed-rank test of each pair of operators, with Holm's correction and effect sizes."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.stats import rankdata, wilcoxon

from heavytail.analysis import noise
from heavytail.analysis.ranks import scores_by_budget, stacked
from heavytail.analysis.rounding import TIGHTEST, leaders
from heavytail.analysis.scores import Exact, Score, feasibility_note, kind_of, time_note
from heavytail.analysis.significance import ALPHA, is_significant

MOST_EXACT = 200  # differences; the exact test's time grows with their cube
_COLUMNS = ["operator_a", "operator_b", "wins", "ties", "losses", "median_difference", "rank_biserial"]


def lead(first: Score, second: Score) -> Fraction:
    """The relative difference of the speeds or means that decide. More feasible runs lead by 200."""
    if first.speed != second.speed:
        return _relative(first.speed, second.speed)
    if first.feasible_share != second.feasible_share:
        return Fraction(200 if first > second else -200)
    return _relative(first.fitness, second.fitness) or _relative(first.penalty, second.penalty)


def _relative(first: Exact, second: Exact) -> Fraction:
    """100·(first − second)/max(|first|, |second|): from −200 to 200."""
    if first == second or math.isinf(first) or math.isinf(second):
        return Fraction(100 * ((first > second) - (first < second)))
    return Fraction(100 * (first - second) / max(first, -first, second, -second))


def _leads(first: pd.Series, second: pd.Series) -> np.ndarray:
    """On each instance. Leads whose sizes differ only by the rounding of the means get one size."""
    leads = list(map(lead, first, second))
    if any(own.is_rounded for own in first):
        sizes = leaders(map(abs, leads), lambda size: min(400 * TIGHTEST, 1e-4 * size))
        leads = [sizes[value] if value >= 0 else -sizes[-value] for value in leads]
    return np.array(leads)


def signed_rank(differences: np.ndarray) -> tuple[float, float]:
    """The rank-biserial correlation and the two-sided p-value. Zeros are dropped, and ties share a rank."""
    differences = differences[differences != 0]
    if not len(differences):
        return 0.0, 1.0
    places = np.unique(abs(differences), return_inverse=True)[1]  # SciPy would round fractions to floats
    doubled = np.rint(2 * rankdata(places)).astype(int)
    above, below = doubled[differences > 0].sum(), doubled[differences < 0].sum()
    effect = float((above - below) / (above + below))
    if len(differences) > MOST_EXACT:
        return effect, float(
            wilcoxon(np.where(differences > 0, doubled, -doubled), method="asymptotic").pvalue
        )
    # The law of a sum of ranks under random signs. SciPy's exact test does not allow for ties.
    law = np.zeros(min(above, below) + 1)
    law[0] = 1
    for rank in doubled:
        law[rank:] = law[rank:] + law[:-rank]
        law /= 2
    return effect, min(1.0, 2 * law.sum())


def holm(p_values: np.ndarray) -> np.ndarray:
    """P-values adjusted by Holm's step-down method."""
    order = np.argsort(p_values)
    adjusted = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)[np.argsort(order)]


def can_differ(pairs: int, instances: int) -> bool:
    """Whether a pair would be significant if one of the two led on every instance."""
    return pairs * 2.0 ** (1 - instances) < ALPHA


def pairwise(scores: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair of operators (columns), tested over the instances (rows). Positive favours a."""
    rows = []
    for a, b in combinations(scores.columns, 2):
        differences = _leads(scores[a], scores[b])
        counts = [int((np.sign(differences) == sign).sum()) for sign in (1, 0, -1)]
        median = np.median(differences.astype(float).round(10) + 0.0)
        rows.append([a, b, *counts, median, *signed_rank(differences)])
    table = pd.DataFrame(rows, columns=[*_COLUMNS, "p_value"])
    adjusted = holm(table["p_value"].to_numpy(float))
    powerless = not can_differ(len(rows), len(scores))
    note = f"The {kind_of(scores)}s are too few for any pair to differ significantly." if powerless else ""
    if caveat := feasibility_note(scores):
        note = f"{note} {caveat} That counts as a lead of 200%.".strip()
    note = f"{note} {time_note(scores)}".strip()
    return table.assign(p_holm=adjusted, significant=is_significant(adjusted), note=note)


def wilcoxon_table(runs: pd.DataFrame) -> pd.DataFrame:
    """The table `wilcoxon`."""
    table = stacked({budget: pairwise(scores) for budget, scores in scores_by_budget(runs).items()})
    return noise.mark_like(table, runs)
