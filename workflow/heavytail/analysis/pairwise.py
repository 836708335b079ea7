"""Wilcoxon's signed-rank test of each pair of operators, with Holm's correction and effect sizes."""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.stats import rankdata, wilcoxon

from heavytail.analysis.ranks import each_budget, stacked
from heavytail.analysis.significance import ALPHA

MOST_EXACT = 200  # differences; the exact test's time grows with their cube
_COLUMNS = ["operator_a", "operator_b", "wins", "ties", "losses", "median_difference", "rank_biserial"]


def relative_differences(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """100·(first − second)/max(|first|, |second|), and 0 where they are equal: from −200 to 200.

    Rounding keeps the last bits of a mean from breaking a tie.
    """
    with np.errstate(invalid="ignore"):
        share = (first - second) / np.maximum(abs(first), abs(second))
    limit = np.where(first == second, 0, np.where(first > second, 1, -1))  # for 0/0 and ∞/∞
    return (100 * np.where(np.isnan(share), limit, share)).round(10) + 0.0


def signed_rank(differences: np.ndarray) -> tuple[float, float]:
    """The rank-biserial correlation and the two-sided p-value. Zeros are dropped, and ties share a rank."""
    differences = differences[differences != 0]
    if not len(differences):
        return 0.0, 1.0
    doubled = np.rint(2 * rankdata(abs(differences))).astype(int)
    above, below = doubled[differences > 0].sum(), doubled[differences < 0].sum()
    effect = float((above - below) / (above + below))
    if len(differences) > MOST_EXACT:
        return effect, float(wilcoxon(differences, method="asymptotic").pvalue)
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


def pairwise(means: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair of operators (columns), tested over the graphs (rows). Positive favours a."""
    rows = []
    for a, b in combinations(means.columns, 2):
        differences = relative_differences(means[a].to_numpy(), means[b].to_numpy())
        counts = [int((np.sign(differences) == sign).sum()) for sign in (1, 0, -1)]
        rows.append([a, b, *counts, np.median(differences), *signed_rank(differences)])
    table = pd.DataFrame(rows, columns=[*_COLUMNS, "p_value"])
    adjusted = holm(table["p_value"].to_numpy(float))
    powerless = len(rows) * 2.0 ** (1 - len(means)) >= ALPHA
    note = "The graphs are too few for any pair to differ significantly." if powerless else ""
    return table.assign(p_holm=adjusted, significant=adjusted < ALPHA, note=note)


def wilcoxon_table(dicut_runs: pd.DataFrame) -> pd.DataFrame:
    """The table `wilcoxon`."""
    return stacked({budget: pairwise(cuts.means) for budget, cuts in each_budget(dicut_runs)})
