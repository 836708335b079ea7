"""The tables `claims` and `claim_parts`."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from heavytail.analysis.claims.verdict import (
    INCONCLUSIVE,
    NOT_REPRODUCED,
    NOT_TESTED,
    REPRODUCED,
    Part,
    verdict_of,
    weakest,
)
from heavytail.paper.claims.claim import NO_TEST, Claim, Evidence, Measurement, NotTested
from heavytail.paper.claims.data_notes import features_note, graphs_note, stations_note, theory_note
from heavytail.paper.claims.on_features import feature_claims
from heavytail.paper.claims.on_footprints import footprint_claims
from heavytail.paper.claims.on_gaps import gap_claims
from heavytail.paper.claims.on_information import information_claims
from heavytail.paper.claims.on_ranks import rank_claims
from heavytail.paper.claims.on_theory import theory_claims
from heavytail.paper.graphs import LARGE, LISTED, SMALL
from heavytail.paper.readings import UNIF

CUT = "Directed cut"
# Why a claim has neither verdict.
LACK = "a lack of data"
OPEN_CHOICE = "what the paper leaves open"
CLOSE = "uncertain measurements"

_PART = ["part", "estimate", "low", "high", "accept_low", "accept_high"]
_CLAIM = ["claim", "source", "published", "measured", "verdict", "note", "id", "subject", "quantity", *_PART]
_SPAN = ["span_low", "span_high"]
_MOST_SHOWN = 7  # with more parts, `measured` shows the weakest only


def subjects() -> Iterator[tuple[str, list[Claim], Callable[[Evidence], str]]]:
    """Each subject, its claims, and the note that all of them carry."""
    yield CUT, [*rank_claims(), *gap_claims(), *footprint_claims()], graphs_note
    yield "Graph features", list(feature_claims()), features_note
    yield "Mutual information", list(information_claims()), stations_note
    yield "Theory", list(theory_claims()), theory_note


def claims_tables(evidence: Evidence) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each claim, in the same order for every study; and a row for each part that was measured."""
    rows, part_rows = [], []
    for subject, claims, data_note in subjects():
        about_data = data_note(evidence)
        for claim in claims:
            row = claim._asdict() | {"subject": subject}
            try:
                measurement = claim.measure(evidence)
            except NotTested as lack:
                cause = NO_TEST if claim.rests_on == NO_TEST else LACK
                row |= {"verdict": NOT_TESTED, "listed_verdict": NOT_TESTED, "cause": cause}
                notes = [str(lack)]
            else:
                choices = (LISTED, SMALL, LARGE) if subject == CUT else ()
                under = {choice: claim.measure(evidence.choosing(choice)) for choice in choices}
                if under:
                    measurement = _unless_size_explains(measurement, under[SMALL], under[LARGE])
                row |= _claim_row(claim, measurement, under.get(LISTED, measurement))
                for place, part in enumerate(measurement.parts):
                    estimates = {choice: outcome.parts[place].estimate for choice, outcome in under.items()}
                    part_rows.append({"id": claim.id} | part_row(measurement, part) | _rounded(estimates))
                notes = [measurement.too_few, measurement.note]
            rows.append(row | {"note": " ".join(filter(None, [*notes, about_data]))})
    part_columns = ["id", *_PART, "wide_low", "wide_high", "verdict", "paper", SMALL, LARGE, *_SPAN, LISTED]
    claims_table = pd.DataFrame(rows, columns=[*_CLAIM, *_SPAN, "listed_verdict", "cause", "share"])
    return claims_table, pd.DataFrame(part_rows, columns=part_columns)


def _unless_size_explains(measurement: Measurement, small: Measurement, large: Measurement) -> Measurement:
    """The paper did not choose at random: a part refutes nothing if smaller or larger graphs would agree."""
    parts = []
    for part, *ends in zip(measurement.parts, small.parts, large.parts, strict=True):
        estimates = [option.estimate for option in (part, *ends)]
        parts.append(replace(part, refutes=part.region.excludes(min(estimates), max(estimates))))
    return measurement._replace(parts=parts)


def _claim_row(claim: Claim, measurement: Measurement, listed: Measurement) -> dict[str, Any]:
    parts = measurement.parts
    share = reduce(np.logical_and, (part.agrees() for part in parts)).mean()
    row = part_row(measurement, weakest(parts)) | {"measured": _measured(parts), "share": share}
    if measurement.too_few:
        return row | {"listed_verdict": INCONCLUSIVE, "cause": LACK}
    return row | {"listed_verdict": verdict_of(listed.parts), "cause": _cause(claim, parts, listed.parts)}


def _cause(claim: Claim, parts: Sequence[Part], listed: Sequence[Part]) -> str:
    """What the failing parts rest on, or why there is no verdict."""
    if failed := [part for part in parts if part.verdict(len(parts)) == NOT_REPRODUCED]:
        return "; ".join(sorted({UNIF if UNIF in part.label else claim.rests_on for part in failed}))
    if verdict_of(parts) == REPRODUCED:
        return ""
    for chosen_parts in parts, listed:
        if (
            verdict_of([replace(part, alternatives=(), refutes=True) for part in chosen_parts])
            != INCONCLUSIVE
        ):
            return OPEN_CHOICE
    return LACK if any(part.at_least or part.at_most for part in parts) else CLOSE


def part_row(measurement: Measurement, part: Part) -> dict[str, Any]:
    """One part's numbers and verdict."""
    count = len(measurement.parts)
    numbers = [
        part.estimate,
        *part.interval(),
        *part.region[:2],
        *part.span(count),
        part.published,
        *part.span(),
    ]
    columns = [*_PART[1:], "wide_low", "wide_high", "paper", *_SPAN]
    verdict = INCONCLUSIVE if measurement.too_few else part.verdict(count)
    return {"part": part.label, "verdict": verdict} | _rounded(dict(zip(columns, numbers, strict=True)))


def _rounded(numbers: dict[str, float]) -> dict[str, float]:
    return {column: float(f"{number:.6g}") for column, number in numbers.items()}


def _measured(parts: Sequence[Part]) -> str:
    if len(parts) <= _MOST_SHOWN:
        return "; ".join(map(_described, parts))
    inside = sum(part.verdict() == REPRODUCED for part in parts)
    return f"{inside} of {len(parts)} parts are inside their region; weakest, {_described(weakest(parts))}"


def _described(part: Part) -> str:
    if math.isnan(part.estimate):
        return f"{part.label}: no value"
    interval = (
        "[{}, {}]".format(*map(number_text, part.interval())) if np.size(part.values) > 1 else "(exact)"
    )
    return f"{part.label}: {number_text(part.estimate)} {interval}"


def number_text(value: float) -> str:
    """Three digits, or all those before the point."""
    return f"{value:.0f}".replace("inf", "∞") if abs(value) >= 100 else f"{value:.3g}"
