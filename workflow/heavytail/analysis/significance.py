"""The Friedman test and Nemenyi's comparison of all pairs (Figure 1)."""

import logging
from itertools import combinations

import numpy as np
import pandas as pd
from scikit_posthocs import posthoc_nemenyi_friedman
from scipy.stats import friedmanchisquare, studentized_range

from heavytail.analysis import noise
from heavytail.analysis.permutations import RankSums, rank_sums
from heavytail.analysis.ranks import average_ranks, ranks, scores_by_budget, stacked
from heavytail.analysis.scores import feasibility_note, kind_of, time_note

logger = logging.getLogger(__name__)

ALPHA = 0.05
_FEW_INSTANCES = 10


def is_significant(p_values: np.ndarray) -> np.ndarray:
    """Whether each is below α. A counted p-value can be α itself, which rounding must not put below it."""
    return p_values.round(12) < ALPHA


def critical_distance(operators: int, instances: int, alpha: float = ALPHA) -> float:
    """The difference of average ranks above which Nemenyi's test calls two operators different.

    This is the formula for many instances.
    """
    q = studentized_range.ppf(1 - alpha, operators, np.inf) / np.sqrt(2)
    return float(q * np.sqrt(operators * (operators + 1) / (6 * instances)))


def obstacle(scores: pd.DataFrame) -> str:
    """Why these scores cannot be tested; empty if they can."""
    instances, operators = scores.shape
    if instances < 2:
        return f"No test: it needs at least 2 {kind_of(scores)}s, and the study has {instances}."
    if operators < 3:
        return f"No test: it needs at least 3 operators, and the study has {operators}."
    if (scores.nunique(axis="columns") == 1).all():
        return f"No test: all operators tie on every {kind_of(scores)}."
    return ""


def _counted(scores: pd.DataFrame) -> tuple[np.ndarray, RankSums | None]:
    """The operators' sums of doubled ranks, and their exact law if it can be counted."""
    doubled = np.rint(2 * ranks(scores)).astype(np.int64)
    return doubled.sum(axis=0), rank_sums(tuple(map(tuple, doubled.tolist())))


def _distance(scores: pd.DataFrame) -> float:
    """The critical distance. An exact one lies between two possible differences, so that none equals it."""
    instances, operators = scores.shape
    if (law := _counted(scores)[1]) is None:
        return critical_distance(operators, instances)
    least_significant = (~is_significant(law.range_tail())).sum()
    return float(least_significant - 0.5) / (2 * instances)


def friedman(scores: pd.DataFrame) -> tuple[float, float]:
    """The statistic, corrected for ties, and its p-value. Both are NaN where there is an `obstacle`."""
    if obstacle(scores):
        return np.nan, np.nan
    statistic, p_value = friedmanchisquare(*ranks(scores).T)
    sums, law = _counted(scores)
    return float(statistic), float(p_value) if law is None else law.friedman(sums)


def nemenyi(scores: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair of operators. The test's cells are empty where there is an `obstacle`."""
    note, names = obstacle(scores), scores.columns
    first, second = np.array(list(combinations(range(len(names)), 2)), dtype=int).reshape(-1, 2).T
    p_values = np.full(len(first), np.nan) if note else _nemenyi_p_values(scores)[first, second]
    rank = average_ranks(scores)
    return pd.DataFrame(
        {
            "operator_a": names[first],
            "operator_b": names[second],
            "p_value": p_values,
            "rank_difference": rank[first] - rank[second],
            "significant": None if note else is_significant(p_values),
            "note": _joined(note, scores),
        }
    )


def _nemenyi_p_values(scores: pd.DataFrame) -> np.ndarray:
    """[operator, operator]: the chance that some two operators are at least as far apart as these."""
    sums, law = _counted(scores)
    if law is None:
        return posthoc_nemenyi_friedman(ranks(scores)).to_numpy()
    return law.range_tail()[abs(sums[:, None] - sums)]


def friedman_table(runs: pd.DataFrame) -> pd.DataFrame:
    """The table `friedman`."""
    rows = []
    for budget, scores in scores_by_budget(runs).items():
        instances, operators = scores.shape
        statistic, p_value = friedman(scores)
        if note := obstacle(scores):
            logger.warning("Friedman and Nemenyi at %d evaluations. %s", budget, note)
        distance = np.nan if note else _distance(scores)
        note = _joined(note or _caveats(scores, runs["run"].nunique(), p_value), scores)
        rows.append([budget, statistic, p_value, distance, instances, operators, note])
    columns = [
        "evaluations",
        "statistic",
        "p_value",
        "critical_distance",
        f"{kind_of(scores)}s",
        "operators",
        "note",
    ]
    return noise.mark_like(pd.DataFrame(rows, columns=columns), runs)


def _joined(note: str, scores: pd.DataFrame) -> str:
    return " ".join(filter(None, [note, feasibility_note(scores), time_note(scores)]))


def _caveats(scores: pd.DataFrame, runs: int, p_value: float) -> str:
    is_small, differs = len(scores) < _FEW_INSTANCES, is_significant(np.array(p_value))
    weakness = "p-values are rough" if _counted(scores)[1] is None else "only large differences show"
    applies = {
        "The Friedman test finds no difference, so do not rely on single pairs.": not differs,
        f"With fewer than {_FEW_INSTANCES} {kind_of(scores)}s, {weakness}.": is_small,
        "Each mean is a single run.": runs == 1,
    }
    return " ".join(caveat for caveat, holds in applies.items() if holds)


def nemenyi_table(runs: pd.DataFrame) -> pd.DataFrame:
    """The table `nemenyi`."""
    table = stacked({budget: nemenyi(scores) for budget, scores in scores_by_budget(runs).items()})
    return noise.mark_like(table, runs)
