"""The table `findings`: the claims, grouped so that one agreement or disagreement counts once."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from heavytail.analysis.claims.verdict import INCONCLUSIVE, NOT_REPRODUCED, NOT_TESTED, REPRODUCED
from heavytail.paper.claims.table import LACK, number_text
from heavytail.paper.readings import LONG, SHORT

PARTLY = "partly reproduced"


class Topic(NamedTuple):
    """A statement of the paper, and the claims that belong to it. Each claim belongs to one topic.

    A sentence names a part's estimate as {claim[part]}, and is left out if the study lacks that part.
    """

    id: str
    statement: str
    claims: list[str]  # these decide its verdict
    dependent: list[str]  # these follow from them, share their measurements, or are not the paper's own
    sentences: list[str]
    shown: Mapping[str, str] = {}  # the claims in its picture, each with a label for its parts


TOPICS = (
    Topic(
        "pmut_beats_fmut",
        "power-law mutation (pmut) finds larger directed cuts than fast mutation (fmut)",
        ["pmut_beats_fmut_10000", "pmut_beats_fmut_100000"],
        ["pair_gap_mean_10000", "pair_gap_mean_100000", "pmut_never_worse"],
        [
            "In the paper's two pairs, pmut leads by {pair_gap_mean_10000[mean]}% after 10,000 evaluations "
            "and by {pair_gap_mean_100000[mean]}% after 100,000, where the paper has 2.3% and 0.8%.",
            "But fmut wastes up to a third of its evaluations on offspring without a flip, and pmut none.",
            "If fmut draws again until a bit flips, pmut's lead over the fmut of the same β is "
            "{redraw[10000]} after 10,000 evaluations, and {redraw[100000]} after 100,000.",
        ],
        {"pmut_beats_fmut_10000": "{}, at 10,000", "pmut_beats_fmut_100000": "{}, at 100,000"},
    ),
    Topic(
        "pmut_best",
        "pmut_3.5 is the best of the seven operators after 100,000 evaluations, and within 1% on every graph",
        ["best_100000", "footprint_pmut"],
        ["others_easy"],
        [
            "Its average rank is {ranks_100000[pmut_3.5]}, where the paper has 1.1.",
            "It is at most {footprint_pmut[max]}% behind the best operator.",
        ],
        {"best_100000": "{}"},
    ),
    Topic(
        "unif_worst",
        "standard mutation (unif_1) is the worst of the seven operators after 100,000 evaluations",
        ["worst_100000"],
        ["ranks_100000", "significant_100000", "footprint_unif", "socfb_hard", "few_flips_early"],
        [
            "Its average rank is {ranks_100000[unif_1]}, where the paper has 6.7.",
            "The paper's view that few flips help early and more flips later rests on this rank.",
        ],
        {"ranks_100000": "{}"},
    ),
    Topic(
        "short_runs",
        "the operators rank as in the paper's Table 2 after 10,000 evaluations",
        ["ranks_10000"],
        ["best_10000", "worst_10000", "best_heavy_10000", "significant_10000"],
        [
            "All seven average ranks are within 1 of the paper's in {ranks_10000[agreeing]} of the random "
            "choices of graphs and runs, where a verdict needs about 95%."
        ],
        {"ranks_10000": "{}"},
    ),
    Topic(
        "gaps",
        "the operators' cuts are as far apart as in the paper's Table 3",
        [
            f"{gap}_{budget}"
            for gap in ("total_gap_mean", "total_gap_range", "pair_gap_range")
            for budget in (SHORT, LONG)
        ],
        [],
        [
            "The four largest gaps are {total_gap_range_10000[max]}%, {pair_gap_range_10000[max]}%, "
            "{total_gap_range_100000[max]}% and {pair_gap_range_100000[max]}%, where the paper has "
            "42.1%, 4.7%, 7.4% and 6.3%.",
            "The mean gap from best to worst is {total_gap_mean_10000[mean]}% after 10,000 evaluations and "
            "{total_gap_mean_100000[mean]}% after 100,000, for the paper's 13.0% and 1.9%.",
            "The two smallest gaps after 10,000 evaluations, which a single graph decides, are "
            "{total_gap_range_10000[min]}% and {pair_gap_range_10000[min]}%, for the paper's 0.8% and 1.1%.",
        ],
    ),
    Topic(
        "features",
        "the Facebook graphs form a cluster by their features, and web-BerkStan is the outlier",
        ["socfb_cluster", "outlier"],
        [],
        [
            "web-BerkStan is {outlier[distance from the centre]} times as far from the centre as any other "
            "graph. A Facebook graph is {socfb_cluster[distance to others over distance to socfb]} times "
            "as far from the other graphs as from its own kind."
        ],
    ),
    Topic(
        "information",
        "pmut leads early on if few stations may be chosen, and all operators are alike if many may be",
        ["mi_small_k", "mi_large_k"],
        ["mi_small_k_redraw"],
        [
            "With few stations, pmut_1.5 has a lead in mean fitness of "
            "{mi_small_k[pmut_1.5 over unif_1_plain]} over standard mutation as the paper defines it. If "
            "standard mutation draws again until a bit flips, as on the directed cut, that lead is "
            "{mi_small_k_redraw[pmut_1.5 over unif_1]}.",
            "With many stations, the operators' means are at most {mi_large_k[at 1,000]}% apart after 1,000 "
            "evaluations.",
        ],
        {"mi_small_k": "{}", "mi_small_k_redraw": "{}"},
    ),
    Topic(
        "larger_jumps",
        "larger jumps help early on if few stations may be chosen",
        ["mi_larger_jumps"],
        [],
        [
            "In mean fitness, pmut_1.5 has a lead of {mi_larger_jumps[pmut_1.5 over pmut_2.5]} over "
            "pmut_2.5, which jumps less far. fmut_1.5 has one of {mi_larger_jumps[fmut_1.5 over fmut_2.5]} "
            "over fmut_2.5, which also wastes more evaluations."
        ],
        {"mi_larger_jumps": "{}"},
    ),
    Topic(
        "on_top",
        "pmut comes out on top on mutual information",
        ["mi_on_top"],
        [],
        [
            "Over all k, the best pmut leads the best of fmut and standard mutation, as the paper defines "
            "it, by {mi_on_top[at 1,000]} after 1,000 evaluations, and by {mi_on_top[at 5,000]} after 5,000."
        ],
        {"mi_on_top": "{}"},
    ),
    Topic(
        "any_function",
        "pmut optimizes any function within the bound of the paper's Lemma 2",
        ["lemma_2"],
        [],
        [
            "On Jump, the exact time of pmut_1.5 over that bound grows like n to the power of "
            "{lemma_2[pmut_1.5 on jump]} between the two largest sizes."
        ],
    ),
    Topic(
        "running_times",
        "pmut's time on OneMax and Jump grows no faster than the paper's bounds",
        ["lemma_3", "lemma_4"],
        ["corollary_1", "jump_polynomial"],
        ["Corollary 1 and the polynomial times on Jump follow from Lemma 4."],
        {"lemma_3": "Lemma 3, {}", "lemma_4": "Lemma 4, {}"},
    ),
    Topic(
        "guarantees",
        "pmut reaches about a third of the optimum of a submodular function in polynomial time",
        ["theorem_4_2", "theorem_5_2"],
        ["theorem_4_4", "theorem_4_3", "theorem_4_1", "lemma_6", "local_search"],
        ["Theorem 4.4 is tested on the runs of Theorem 4.2, and Theorem 4.3 is by Feige and others."],
    ),
)
_HEADLINES = {
    REPRODUCED: "As the paper says, {}.",
    PARTLY: "We find only in part that {}.",
    NOT_REPRODUCED: "We do not find that {}.",
    INCONCLUSIVE: "It remains open whether {}.",
    NOT_TESTED: "This study does not test whether {}.",
}


def findings_table(
    claims: pd.DataFrame, claim_parts: pd.DataFrame, controls: pd.DataFrame | None = None
) -> pd.DataFrame:
    """A row for each topic, in the same order for every study."""
    claims, rows = claims.set_index("id"), []
    numbers = _numbers(claims, claim_parts, controls)
    for topic in TOPICS:
        if topic.claims[0] not in claims.index:  # an older snapshot has fewer
            continue
        on_topic = claims.loc[topic.claims]
        verdict = _verdict(on_topic)
        causes = sorted(set(on_topic["cause"].fillna("")) - {""}) if verdict != REPRODUCED else []
        details = [] if verdict == NOT_TESTED else _sentences(topic, numbers)
        rows.append(
            {
                "id": topic.id,
                "subject": on_topic["subject"].iloc[0],
                "verdict": verdict,
                "finding": _HEADLINES[verdict].format(topic.statement),
                "details": " ".join(details),
                "cause": LACK if verdict == INCONCLUSIVE and LACK in causes else "; ".join(causes),
                "claims": " ".join(topic.claims),
                "dependent_claims": " ".join(topic.dependent),
            }
        )
    return pd.DataFrame(rows)


def _verdict(claims: pd.DataFrame) -> str:
    verdicts = set(claims["verdict"])
    if len(verdicts) == 1:
        return verdicts.pop()
    if NOT_REPRODUCED in verdicts:
        return PARTLY if REPRODUCED in verdicts else NOT_REPRODUCED
    return PARTLY if REPRODUCED in verdicts and LACK not in set(claims["cause"]) else INCONCLUSIVE


def _numbers(claims: pd.DataFrame, parts: pd.DataFrame, controls: pd.DataFrame | None) -> dict[str, dict]:
    """What the sentences can name."""
    numbers = {
        str(claim): dict(zip(rows["part"], map(number_text, rows["estimate"]), strict=True))
        for claim, rows in parts.groupby("id")
    }
    for claim, share in claims.get("share", pd.Series()).dropna().items():
        numbers[claim]["agreeing"] = f"{share:.0%}"
    if controls is not None:
        leads = controls[controls["control"].str.endswith("_redraw")].groupby("evaluations")["mean_lead"]
        numbers["redraw"] = {budget: f"{rows.min():.2f}% to {rows.max():.2f}%" for budget, rows in leads}
    return numbers


def _sentences(topic: Topic, numbers: Mapping[str, dict]) -> list[str]:
    sentences = []
    for sentence in topic.sentences:
        with suppress(KeyError):
            sentences.append(sentence.format_map(numbers))
    return sentences
