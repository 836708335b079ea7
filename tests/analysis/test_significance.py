from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import chi2, norm

from heavytail.analysis.significance import critical_distance, friedman_table, nemenyi_table
from tests.analysis.made_up import table_of

TIED = np.random.default_rng(3).integers(4, size=(14, 5)) + np.array([0, 0, 1, 1, 3])
RANKS = pd.DataFrame(TIED).rank(axis="columns", ascending=False).to_numpy()


def range_exceeds(width, k):
    """P(the range of k standard normal values > width), from its integral."""
    return 1 - quad(lambda z: k * norm.pdf(z) * (norm.cdf(z + width) - norm.cdf(z)) ** (k - 1), -9, 9)[0]


def test_critical_distance_of_the_paper():
    assert critical_distance(7, 67) == pytest.approx(1.100, abs=1e-3)


def test_friedman_matches_conovers_formula_with_ties():
    n, k = RANKS.shape
    spread = (RANKS**2).sum() - n * k * (k + 1) ** 2 / 4
    assert spread < n * k * (k * k - 1) / 12  # there are ties
    statistic = (k - 1) * ((RANKS.sum(axis=0) - n * (k + 1) / 2) ** 2).sum() / spread
    row = friedman_table(table_of(TIED)).iloc[0]
    assert (row["statistic"], row["p_value"]) == pytest.approx((statistic, chi2.sf(statistic, k - 1)))
    assert range_exceeds(row["critical_distance"] / np.sqrt(k * (k + 1) / (12 * n)), k) == pytest.approx(0.05)


def test_nemenyi_matches_the_range_integral_and_the_critical_distance():
    n, k = RANKS.shape
    rank = dict(zip("abcde", RANKS.mean(axis=0), strict=True))
    table = nemenyi_table(table_of(TIED))
    assert len(table) == 10 and set(table["significant"]) == {True, False}
    for pair in table.itertuples():
        difference = abs(rank[pair.operator_a] - rank[pair.operator_b])
        expected = range_exceeds(difference / np.sqrt(k * (k + 1) / (12 * n)), k)
        assert pair.p_value == pytest.approx(expected, abs=1e-8)
        assert pair.significant == (difference > critical_distance(k, n))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "means, cause",
    [
        ([[1, 2, 3]], "at least 2 graphs"),
        ([[1, 2], [3, 4]], "at least 3 operators"),
        ([[1], [3]], "at least 3 operators"),
        ([[1, 1, 1], [0, 0, 0]], "tie on every graph"),
    ],
)
def test_too_little_gives_empty_cells_and_a_note(means, cause, caplog):
    row, pairs = friedman_table(table_of(means)).iloc[0], nemenyi_table(table_of(means))
    assert row[["statistic", "p_value", "critical_distance"]].isna().all() and pairs["p_value"].isna().all()
    assert cause in row["note"] and cause in caplog.text


@pytest.mark.parametrize(("instances", "solvers"), [(2, 3), (3, 3), (5, 3), (2, 4), (3, 4), (2, 5)])
@pytest.mark.parametrize("levels", [2, 3, 100])
def test_small_studies_get_the_share_of_all_orders_of_their_ranks(instances, solvers, levels):
    means = np.random.default_rng(levels).integers(levels, size=(instances, solvers))
    means[:, 0] = levels
    ranks = pd.DataFrame(means).rank(axis="columns", ascending=False).to_numpy()
    sums = np.array(list(product(*(permutations(row) for row in ranks)))).sum(axis=1)
    test, pairs = friedman_table(table_of(means)).iloc[0], nemenyi_table(table_of(means))
    assert test["p_value"] == pytest.approx(np.mean((sums**2).sum(axis=1) >= sums[0] @ sums[0]))
    for pair in pairs.itertuples():
        expected = np.mean(np.ptp(sums, axis=1) >= round(abs(pair.rank_difference) * instances, 1))
        assert pair.p_value == pytest.approx(expected)
        assert (
            pair.significant == (expected < 0.05) == (abs(pair.rank_difference) > test["critical_distance"])
        )


def test_one_solver_that_lags_on_three_instances_is_not_significant():
    assert friedman_table(table_of([[2, 2, 1]] * 3))["p_value"][0] == pytest.approx(1 / 9)


def test_a_p_value_of_exactly_alpha_is_not_significant():
    pairs = nemenyi_table(table_of([[1, 2, 3, 4, 5]] * 2))
    assert pairs["p_value"].min() == pytest.approx(1 / 20) and not pairs["significant"].any()


def test_weak_evidence_is_noted():
    note = friedman_table(table_of([[1, 2, 3], [3, 2, 1]]))["note"][0]
    assert "finds no difference" in note and "fewer than 10 graphs" in note and "single run" in note
