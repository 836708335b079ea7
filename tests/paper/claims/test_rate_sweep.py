import numpy as np
import pytest

from heavytail.data.catalog import resolve_graphs
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.plots.rate_sweep import plot_rate_sweep
from heavytail.paper.published import paper_ranks
from heavytail.paper.readings import OPERATORS, RATES, swept
from heavytail.paper.sensitivity.rate_sweep import rate_fit_table, rate_tests_table
from tests.paper.claims.studies import PLACES, by_places, cut_tables, mi_tables

pytestmark = pytest.mark.usefixtures("few_resamples")

NAMES = [*OPERATORS[:6], *RATES.values()]


def planted(rate):
    """At this rate the operators are in Table 2's order; at the others, unif is in the middle."""
    means = {
        budget: [*cuts[:6], *(cuts[6] if other == rate else 965 for other in RATES)]
        for budget, cuts in by_places().items()
    }
    return cut_tables(means, operators=NAMES)


def test_the_rate_is_swept_on_the_papers_graphs_and_at_the_two_k_of_the_claims():
    graphs = resolve_graphs(["demo", "bio-yeast", "soc-brightkite", "socfb-BC17"], None)
    assert swept(graphs, OPERATORS, list(PLACES), [10, 20, 30]) == (["bio-yeast", "socfb-BC17"], [10, 30])
    assert swept(graphs, OPERATORS, list(PLACES), [2, 7]) == (["bio-yeast", "socfb-BC17"], [])
    assert swept(graphs, OPERATORS, [10_000], [10]) == ([], [])


def test_the_fit_finds_a_planted_rate():
    fit = rate_fit_table(Evidence(planted(5)))
    (best,) = fit[fit["fitted"]].to_dict("records")
    assert (best["rate"], best["rank_10000"], best["rank_100000"]) == (5, 1, 7)
    misses = np.concatenate(list(PLACES.values())) - paper_ranks()["average_rank"]
    assert best["error"] == pytest.approx(np.sqrt(np.mean(misses**2)))


def test_what_was_not_fitted_can_agree_or_disagree(tmp_path):
    stations = mi_tables(
        [100] * 3 + [102] * 3 + [110 if rate == 5 else 100 for rate in RATES], operators=NAMES
    )
    evidence = Evidence(planted(5) | stations, mi_data="china2019")
    fit = rate_fit_table(evidence)
    tests = rate_tests_table(evidence, fit)
    assert set(tests["source"]) == {"Table 3", "Figure 2", "Figure 3"}
    outcomes = tests[tests["fitted"]].set_index(["id", "part"])["outcome"]
    assert outcomes["footprint_unif", "share"] == "agrees"
    assert outcomes["mi_small_k", "pmut_1.5 over unif_1"] == "disagrees"
    plot_rate_sweep(fit, tests, tmp_path / "figure.svg")
    assert "fitted rate, 5/n" in (tmp_path / "figure.svg").read_text(encoding="utf-8")
