import re

import numpy as np
import pandas as pd
import pytest
from scipy.stats import hypergeom

from heavytail.analysis.claims.verdict import weakest
from heavytail.analysis.significance import critical_distance
from heavytail.bundle import ROOT
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.claims.on_features import cluster_parts, outlier_parts
from heavytail.paper.claims.on_ranks import PAPER_CRITICAL_DISTANCE, significant_pairs
from heavytail.paper.claims.table import claims_tables
from heavytail.paper.published import paper_ranks, published_features
from heavytail.paper.readings import OPERATORS
from heavytail.paper.sensitivity.pca_comparison import pca_comparison_table
from tests.paper.claims.studies import FACEBOOK, MORE, NAMES, PLACES, by_places, cut_tables, mi_tables

pytestmark = pytest.mark.usefixtures("few_resamples")

YES, NO, UNSURE, UNTESTED = "reproduced", "not reproduced", "inconclusive", "not tested"


def judged(tables, **settings):
    return claims_tables(Evidence(tables, **settings))[0].set_index("id")


def verdict_of(name, tables):
    return judged(tables).loc[name, "verdict"]


def some(facebook, others):
    names = np.array(NAMES)
    return [*names[FACEBOOK][:facebook].tolist(), *names[~FACEBOOK][:others].tolist()]


ORDERINGS = [
    "ranks_100000",
    *(f"{name}_{budget}" for name in ("best", "worst", "pmut_beats_fmut") for budget in PLACES),
    *("best_heavy_10000", "footprint_pmut", "footprint_unif", "pmut_never_worse"),
]


@pytest.mark.parametrize(("sign", "verdict"), [(1, YES), (-1, NO)])
def test_the_papers_order_reproduces_its_claims_and_the_reverse_refutes_them(sign, verdict):
    assert set(judged(cut_tables(by_places(sign), noise=1)).loc[ORDERINGS, "verdict"]) == {verdict}


def test_a_split_among_the_graphs_is_inconclusive_even_without_noise():
    split = {budget: 1000 + np.outer(np.resize([1, -1], 67), places) for budget, places in PLACES.items()}
    claims = judged(cut_tables(split)).loc[["best_10000", "worst_100000", "pmut_beats_fmut_10000"]]
    assert set(claims["verdict"]) == {UNSURE}
    assert (claims["low"] < 0).all() and (claims["high"] > 0).all()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "small",
    [{"runs": 9}, {"graphs": some(29, 27)}, {"graphs": some(40, 20)}, {"graphs": some(1, 0), "runs": 1}],
)
def test_small_samples_are_inconclusive_however_clear(small, sign):
    claims = judged(cut_tables(by_places(sign), **small)).loc[ORDERINGS]
    assert set(claims["verdict"]) == {UNSURE}
    assert claims["note"].str.startswith("Too few").all()


def test_three_quarters_of_each_kind_of_graph_are_enough():
    assert verdict_of("best_10000", cut_tables(by_places(), some(30, 21))) == YES


def test_other_graphs_are_measured_but_give_no_verdict():
    graphs = [f"{family}-mine{index}" for family in ("socfb", "web") for index in range(40)]
    claims = judged(cut_tables(by_places(-1), graphs))
    assert set(claims.query("subject == 'Directed cut'")["verdict"]) == {UNSURE}
    assert claims.loc["best_10000", "estimate"] == -6


@pytest.mark.parametrize("outsider", ["soc-brightkite", "socfb-Penn94"])
def test_graphs_that_the_paper_cannot_have_had_change_no_number(outsider):
    means = {
        budget: np.vstack([np.tile(cuts, (67, 1)), cuts[::-1] ** 2]) for budget, cuts in by_places().items()
    }
    with_outsider = judged(cut_tables(means, [*NAMES, outsider])).drop(columns="note")
    assert with_outsider.equals(judged(cut_tables(by_places())).drop(columns="note"))


@pytest.mark.parametrize(("sign", "listed"), [(1, YES), (-1, NO)])
def test_a_verdict_that_other_facebook_graphs_would_turn_is_none(sign, listed):
    means = np.tile(by_places(sign)[100_000], (117, 1))
    means[67:] = by_places(-sign)[100_000]
    means[np.flatnonzero(~FACEBOOK)[:11]] = by_places(-sign)[100_000]
    claims, parts = claims_tables(Evidence(cut_tables({100_000: means}, MORE)))
    claim = claims.set_index("id").loc["worst_100000"]
    assert claim[["verdict", "listed_verdict"]].tolist() == [UNSURE, listed]
    assert claim["cause"] == "what the paper leaves open"
    # With x of the 50 further graphs among the 40, the lead is (45 − 2x)/67, and x is hypergeometric.
    part = parts.set_index(["id", "part"]).loc["worst_100000", "fmut_1.5 over unif_1"]
    leads = sign * (45 - 2 * np.array([0, 0, 40, 22])) / 67
    assert part[["listed", "small", "large", "estimate"]].tolist() == pytest.approx(leads, abs=1e-5)
    further = hypergeom(90, 50, 40)
    ends = sorted(sign * (45 - 2 * further.ppf([0.025, 0.975])) / 67)
    assert part[["low", "high"]].tolist() == pytest.approx(ends, abs=2.1 / 67)
    assert claim["share"] == pytest.approx(further.cdf(22) if sign == 1 else further.sf(22), abs=0.08)


def test_a_failure_that_the_largest_facebook_graphs_would_turn_is_none():
    means = np.full((117, 7), 1000.0)
    means[77:, 0] += 220  # a gap of 22% on the 40 largest: 13% in the mean of 67, and 6% for a random choice
    claim = judged(cut_tables({10_000: means}, MORE)).loc["total_gap_mean_10000"]
    assert claim["high"] < claim["accept_low"] and claim["verdict"] == UNSURE


def test_further_graphs_may_have_fewer_runs_and_the_note_says_what_is_missing():
    graphs = [graph for graph in MORE if graph != "socfb-Texas84"]
    tables = cut_tables(by_places(), graphs, runs=12, noise=1)
    tables["dicut_runs"] = tables["dicut_runs"].query("run < 10 or graph in @NAMES")
    claim = judged(tables).loc["best_10000"]
    assert claim["verdict"] == YES
    for words in ("choices of 40 among 89", "largest Facebook graphs are missing", "Runs: 10 or 12"):
        assert words in claim["note"]


@pytest.mark.parametrize(("early", "late", "verdict"), [(1, -1, YES), (1, 1, NO), (-1, -1, NO)])
def test_few_flips_must_lead_early_and_trail_later(early, late, verdict):
    means = {10_000: [100, 100 + early], 100_000: [100, 100 + late]}
    assert verdict_of("few_flips_early", cut_tables(means, operators=["pmut_1.5", "pmut_3.5"])) == verdict


def test_a_failure_names_unif_1_only_if_its_own_results_fail():
    means = by_places()
    means[100_000][6] = 2000
    means[10_000][[0, 3]] = means[10_000][[3, 0]]
    causes = judged(cut_tables(means))["cause"]
    assert causes[["worst_100000", "best_100000", "footprint_unif"]].tolist() == ["unif_1"] * 3
    assert causes[["pmut_beats_fmut_10000", "pmut_beats_fmut_100000"]].tolist() == ["pmut and fmut", ""]


def test_ties_share_the_lowest_rank():
    measured = judged(cut_tables({100_000: [9, 9, 9, 9, 9, 9, 1]})).loc["ranks_100000", "measured"]
    assert measured.endswith("pmut_3.5: 1 [1, 1]; unif_1: 7 [7, 7]")


def test_an_empty_study_tests_nothing_and_the_manual_lists_every_claim():
    claims = judged({})
    assert list(claims)[:6] == ["claim", "source", "published", "measured", "verdict", "note"]
    assert claims.index.is_unique and set(claims["verdict"]) == {UNTESTED}
    lacking = claims["note"].str.startswith("The study has no")
    assert set(claims.index[~lacking]) == {"theorem_4_1", "lemma_6", "local_search"}
    manual = (ROOT / "docs/reproduce/claims.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"`(\w+?)(?:_<budget>)?`", manual))
    assert [name for name in claims.index if not {name, re.sub(r"_10+$", "", name)} & listed] == []


def test_two_operators_at_one_budget_test_only_their_own_gap():
    claims = judged(cut_tables({10_000: [1000, 1023]}, operators=["fmut_1.5", "pmut_1.5"]))
    tested = claims[claims["verdict"] != UNTESTED]
    assert set(tested.index) == {"pair_gap_mean_10000", "pair_gap_range_10000", "socfb_cluster", "outlier"}
    assert tested.loc["pair_gap_mean_10000", ["estimate", "verdict"]].tolist() == [2.3, YES]
    assert "lacks the operators fmut_2.5, fmut_3.5, pmut_2.5" in claims.loc["ranks_10000", "note"]
    assert "lacks the budget 100,000" in judged(cut_tables({10_000: 1})).loc["ranks_100000", "note"]


def test_own_operators_change_no_rank_and_stand_for_none_of_the_papers():
    means = {budget: np.append(cuts, 2000) for budget, cuts in by_places().items()}
    tables = cut_tables(means, operators=[*OPERATORS, "mine"])
    assert judged(tables).loc["ranks_10000", "measured"].endswith("unif_1: 1 [1, 1]")
    assert judged(tables, own_operators=["unif_1"]).loc["best_10000", "verdict"] == UNTESTED


def test_figure_1_has_the_pairs_and_the_distance_that_table_2_implies():
    assert critical_distance(7, 67) == pytest.approx(PAPER_CRITICAL_DISTANCE, abs=1e-4)
    assert significant_pairs({"a": 1.0, "b": 2.2, "c": 3.5}) == [("a", "c"), ("b", "c")]


def test_ranks_like_those_of_table_2_reproduce_it_and_figure_1():
    printed = paper_ranks().query("evaluations == 10000")["average_rank"].to_numpy()
    orders = np.argsort(np.argsort(printed + 0.6 * np.random.default_rng(1).normal(size=(67, 7))))
    claims = judged(cut_tables({10_000: 1000 - orders}))
    both = ["ranks_10000", "significant_10000"]
    assert set(claims.loc[both, "verdict"]) == {YES}
    assert set(judged(cut_tables(by_places(-1))).loc[both, "verdict"]) == {NO}


@pytest.mark.parametrize(("gap", "verdict"), [(9.7, NO), (9.8, YES), (16.2, YES), (16.3, NO)])
def test_a_gap_may_be_off_by_a_quarter(gap, verdict):
    tables = cut_tables({10_000: [1000, *[1000 + 10 * gap] * 6]})
    assert verdict_of("total_gap_mean_10000", tables) == verdict


@pytest.mark.parametrize(
    ("graphs", "most", "verdict"), [(67, 42.1, YES), (67, 20, NO), (63, 20, UNSURE), (63, 60, NO)]
)
def test_only_67_graphs_can_show_that_a_range_is_too_narrow(graphs, most, verdict):
    means = np.full((graphs, 7), 1000.0)
    means[:, 0] += 10 * np.linspace(0.8, most, graphs)
    tables = cut_tables({10_000: means}, NAMES[:graphs])
    assert verdict_of("total_gap_range_10000", tables) == verdict


def test_difficulty_is_judged_within_each_family():
    hard, easy = [1000, 1000, 1000, 900, 900, 900, 900], [1000] * 7
    for facebook, others, verdict in (hard, easy, YES), (easy, hard, NO):
        claims = judged(cut_tables({100_000: np.where(FACEBOOK[:, None], facebook, others)}))
        assert set(claims.loc[["socfb_hard", "others_easy"], "verdict"]) == {verdict}


def test_a_cluster_must_stand_apart_and_the_outlier_must_be_the_furthest():
    scores = pd.DataFrame(np.random.default_rng(1).normal(size=(67, 2)), columns=["pc1", "pc2"])

    def verdicts(moved):
        plane = scores.assign(graph=NAMES, pc1=scores["pc1"] + 20 * moved)
        return [weakest(parts(plane)).verdict() for parts in (cluster_parts, outlier_parts)]

    assert verdicts(FACEBOOK) == [YES, NO]
    assert verdicts(np.array(NAMES) == "web-BerkStan") == [NO, YES]


def test_the_outlier_is_judged_on_the_published_features_whatever_the_study_has():
    plane = pca_comparison_table(published_features()).query("variant == 'published' and scale == 'raw'")
    first, second = plane.nlargest(2, "distance").to_dict("records")
    claim = judged(cut_tables({1: 1}, ["mine"])).loc["outlier"]
    assert first["graph"] == "web-BerkStan" and claim["verdict"] == YES
    assert f"centre: {first['distance'] / second['distance']:.3g}" in claim["measured"]


def test_every_note_says_how_the_graphs_differ():
    tables = cut_tables({1: 1}, ["bio-yeast", "ca-GrQc", "mine"], synthetic=[False, False, True])
    notes = judged(tables, direction="both").query("subject == 'Directed cut'")["note"]
    for words in (
        "Synthetic data: 1 of 3",
        "2 of the 27",
        r"\(1\) are left out",
        "both directions",
        "Runs: 10",
    ):
        assert notes.str.contains(words).all()


@pytest.mark.parametrize(
    ("tables", "verdicts"),
    [
        (mi_tables([100, 100, 100, 102, 102, 102, 100, 100]), [YES, YES, YES]),
        (mi_tables([100, 100, 100, 102, 102, 102, 103, 100]), [YES, NO, YES]),
        (mi_tables([100, 100, 100, 102, 102, 102, 100, 110]), [NO, YES, UNSURE]),
        # It holds for the largest jumps only.
        (mi_tables([100, 100, 100, 120, 102, 90, 100, 100]), [UNSURE, UNSURE, NO]),
        (mi_tables([-50, -50, -50, -60, -40, -40, -50, -50]), [NO] * 3),
        (mi_tables([100] * 8, noise=20), [UNSURE] * 3),
        (mi_tables([100] * 8, k=[251, 749]), [UNTESTED] * 3),
    ],
)
def test_both_statements_on_figure_3_under_both_readings_of_standard_mutation(tables, verdicts):
    claims = judged(tables, mi_data="china2019").query("subject == 'Mutual information'")[:3]
    assert claims["verdict"].tolist() == verdicts
    assert claims["note"].str.contains("stations of 2019").all()


@pytest.mark.parametrize("data", ["demo", "mine.csv"])
def test_other_series_give_no_verdict(data):
    claims = judged(mi_tables([-50, -50, -50, -60, -40, -40, -50, -50]), mi_data=data)
    assert claims.loc[["mi_small_k", "mi_large_k"], "verdict"].tolist() == [UNSURE] * 2


def test_the_same_tables_give_the_same_intervals():
    tables = cut_tables(by_places(), noise=30) | mi_tables([100] * 8)
    first = judged(tables)
    assert first.equals(judged(tables))
    assert "Synthetic data" in first.loc["mi_large_k", "note"]


@pytest.mark.parametrize(
    ("sizes", "operator", "constant", "verdict"),
    [
        ([20, 50], "pmut_1.5", lambda n: 7 - 1 / n, YES),
        ([20, 50], "pmut_1.5", np.sqrt, NO),
        ([10, 20], "pmut_1.5", np.sqrt, UNSURE),
        ([50], "pmut_1.5", np.sqrt, UNSURE),
        ([20, 50], "fmut_1.5", np.sqrt, UNTESTED),
    ],
)
def test_a_bound_holds_if_its_constant_stops_growing(sizes, operator, constant, verdict):
    n = np.array(sizes)
    table = {"statement": "lemma_3", "problem": "onemax", "operator": operator, "n": n}
    claims = judged({"lemma_constants": pd.DataFrame(table | {"log10_constant": np.log10(constant(n))})})
    assert claims.loc[["lemma_3", "lemma_4"], "verdict"].tolist() == [verdict, UNTESTED]


@pytest.mark.parametrize(("far_jump", "verdict"), [([50**2.5, 100**2.5], YES), ([2.0**50, 2.0**100], NO)])
def test_jump_must_be_polynomial_at_both_ends(far_jump, verdict):
    times = {"n": [50, 100] * 2, "m": [2, 2, 49, 99], "log10_exact": np.log10([50**2, 100**2, *far_jump])}
    claims = judged({"jump_sweep": pd.DataFrame(times | {"operator": "pmut_1.5"})})
    assert claims.loc["jump_polynomial", "verdict"] == verdict


@pytest.mark.parametrize(
    ("needed", "budget", "verdicts"),
    [
        ([5] * 10, 100, [YES, YES]),
        ([5] * 9 + [np.nan], 100, [UNSURE, YES]),
        ([np.nan] * 10, 100, [UNSURE, UNSURE]),
        ([np.nan] * 10, 10**6, [NO, UNSURE]),  # a chance of 1/4 fails ten times with a probability of 5.6%
        ([np.nan] * 30, 10**6, [NO, NO]),
        ([20_000] * 30, 10**6, [YES, NO]),  # n³/ε + n^β is 10,032
    ],
)
def test_a_run_that_ends_before_the_bound_refutes_no_theorem(needed, budget, verdicts):
    common = {
        "problem": "cut",
        "n": 10,
        "theorem": 4.2,
        "target": 1 / 3 - 0.01,
        "bound": 46_000,
        "ratio": 0.2,
    }
    runs = pd.DataFrame(common | {"budget": budget, "evaluations_to_target": needed})
    table = pd.concat([runs.assign(operator="pmut_1.5"), runs.assign(operator="random_set")])
    claims = judged(
        {"guarantees": table, "large_guarantees": table[:10].assign(n=10, problem="large", guess_chance=1e-9)}
    )["verdict"]
    assert claims[["theorem_4_2", "theorem_4_4", "theorem_4_3", "theorem_5_2"]].tolist() == [
        *verdicts,
        NO,
        UNTESTED,
    ]


@pytest.mark.parametrize(
    ("means", "verdicts"),
    [
        ([103, 102, 101, 106, 105, 104, 100, 100], [YES, YES]),
        ([103, 102, 101, 104, 105, 106, 100, 100], [NO, YES]),
        ([103, 102, 101, 106, 105, 104, 107, 100], [YES, UNSURE]),  # it depends on the reading of unif_1
        ([107, 102, 101, 106, 105, 104, 100, 100], [YES, NO]),
    ],
)
def test_larger_jumps_and_coming_out_on_top(means, verdicts):
    claims = judged(mi_tables(means), mi_data="china2019")
    assert claims.loc[["mi_larger_jumps", "mi_on_top"], "verdict"].tolist() == verdicts
