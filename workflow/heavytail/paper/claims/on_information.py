"""Claims on mutual information: Figure 3."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from heavytail.analysis.claims.bootstrap import resampled_means
from heavytail.analysis.claims.verdict import Part, Region, above, too_few
from heavytail.data import china2019
from heavytail.paper.claims.claim import ALL_OPERATORS, Claim, Evidence, Measurement, NotTested, require
from heavytail.paper.readings import FMUT, MI_BUDGETS, OPERATORS, PLAIN, PMUT, UNIF

# As shares of the stations. The paper's k runs from 200 to 850, of over 1,500.
SMALL_K = 1 / 6
LARGE_K = 1 / 2
SIMILAR = 5.0  # percent

_AFTERWARDS = "We chose this test when we knew the results."
_READINGS = {
    PLAIN: "Standard mutation may flip no bit here, as §2.1 defines it.",
    UNIF: "Standard mutation draws again here if no bit flips, which the paper says only of §6.1.",
}


def small_k_claim(name: str, standard: str) -> Claim:
    """The statement on a small k, with this operator for the paper's "standard uniform mutation"."""
    return Claim(
        name,
        f"At a small budget and a small k, pmut beats {standard} and fmut",
        "Figure 3",
        "pmut outperforms them",
        "lead in mean fitness",
        partial(_small_k, standard),
    )


def information_claims() -> Iterator[Claim]:
    """The claims."""
    yield small_k_claim("mi_small_k", PLAIN)
    yield small_k_claim("mi_small_k_redraw", UNIF)
    yield Claim(
        "mi_large_k",
        "At a large k, all operators perform similarly",
        "Figure 3",
        "similar performance",
        "gap between the best and worst mean, in percent",
        _large_k,
        ALL_OPERATORS,
    )
    yield Claim(
        "mi_larger_jumps",
        "At a small budget and a small k, larger jumps are beneficial",
        "§6.2",
        "suggested by Figure 3",
        "lead in mean fitness",
        _larger_jumps,
    )
    yield Claim(
        "mi_on_top",
        "On mutual information, pmut comes out on top",
        "Abstract",
        "on top",
        "lead of the best pmut in mean fitness, averaged over k",
        _on_top,
    )


def _runs(evidence: Evidence, budgets: Sequence[int], standard: str = UNIF) -> tuple[pd.DataFrame, int]:
    """The runs of the paper's operators, under both readings of unif_1, and the number of stations."""
    runs = evidence.table("mi_runs", "runs on mutual information")
    require("operator", [*FMUT, *PMUT, standard], set(runs["operator"].unique()))
    require("budget", budgets, set(runs["evaluations"].unique()))
    return runs[runs["operator"].isin([*OPERATORS, PLAIN])], int(evidence.tables["stations"]["kept"].sum())


def _too_few(evidence: Evidence, runs: pd.DataFrame) -> str:
    if evidence.mi_data != china2019.NAME:
        return f"A verdict needs the paper's network of stations, {china2019.NAME}."
    return too_few(runs=runs.groupby("operator")["run"].nunique().min())


def _means(runs: pd.DataFrame, k: int, budget: int, stream: str = "") -> dict[str, np.ndarray]:
    """Means with another `stream` are resampled independently."""
    chosen = runs[(runs["k"] == k) & (runs["evaluations"] == budget)].sort_values("run")
    return {
        name: resampled_means(rows["fitness"].to_numpy(), name + stream)
        for name, rows in chosen.groupby("operator")
    }


def _smallest_k(runs: pd.DataFrame, stations: int) -> int:
    if (k := runs["k"].min()) > SMALL_K * stations:
        raise NotTested(f"The study has no small k: at most a sixth of its {stations:,} stations.")
    return int(k)


def _larger_jumps(evidence: Evidence) -> Measurement:
    """Within each kind of operator, a smaller β makes larger jumps."""
    runs, stations = _runs(evidence, MI_BUDGETS[:1])
    mean = _means(runs, k := _smallest_k(runs, stations), MI_BUDGETS[0])
    pairs = [pair for kind in (PMUT, FMUT) for pair in pairwise(kind)]
    parts = [Part(f"{a} over {b}", mean[a] - mean[b], above(0)) for a, b in pairs]
    note = f"k = {k}, at {MI_BUDGETS[0]:,} evaluations. {_AFTERWARDS}"
    return Measurement(parts, _too_few(evidence, runs), note)


def _on_top(evidence: Evidence) -> Measurement:
    """The statement names no β, budget or k. So the best pmut counts at each, with hindsight."""
    runs, _ = _runs(evidence, MI_BUDGETS)
    parts, readings = [], [name for name in _READINGS if name in set(runs["operator"])]
    for budget in MI_BUDGETS:
        means = [_means(runs, k, budget, f" at {k}") for k in sorted(set(runs["k"]))]
        lead, *others = (
            np.mean([_best(mean, PMUT) - _best(mean, [*FMUT, standard]) for mean in means], axis=0)
            for standard in readings
        )
        parts.append(Part(f"at {budget:,}", lead, above(0), alternatives=tuple(others)))
    note = f"The verdict must hold with {' and with '.join(readings)}. {_AFTERWARDS}"
    return Measurement(parts, _too_few(evidence, runs), note)


def _best(mean: dict[str, np.ndarray], operators: Sequence[str]) -> np.ndarray:
    return np.max([mean[name] for name in operators], axis=0)


def _small_k(standard: str, evidence: Evidence) -> Measurement:
    runs, stations = _runs(evidence, MI_BUDGETS[:1], standard)
    k = _smallest_k(runs, stations)
    mean = _means(runs, k, MI_BUDGETS[0])
    # The statement names no β. It is about every pmut, or about the one with the "larger jumps".
    every = {(pmut, rival) for pmut, fmut in zip(PMUT, FMUT, strict=True) for rival in (fmut, standard)}
    heaviest = {(PMUT[0], rival) for rival in (*FMUT, standard)}
    parts = [
        Part(f"{a} over {b}", mean[a] - mean[b], above(0), refutes=(a, b) in every & heaviest)
        for a, b in sorted(every | heaviest)
    ]
    note = f"k = {k} of {stations:,} stations, at {MI_BUDGETS[0]:,} evaluations. {_READINGS[standard]}"
    return Measurement(parts, _too_few(evidence, runs), note)


def _large_k(evidence: Evidence) -> Measurement:
    runs, stations = _runs(evidence, MI_BUDGETS)
    if (k := runs["k"].max()) < LARGE_K * stations:
        raise NotTested(f"The study has no large k: at least half of its {stations:,} stations.")
    parts = []
    for budget in MI_BUDGETS:
        mean = _means(runs, k, budget)
        fields = ([*FMUT, *PMUT, standard] for standard in _READINGS if standard in mean)
        gap, *others = (_spread(np.array([mean[name] for name in names])) for names in fields)
        parts.append(Part(f"at {budget:,}", gap, Region(high=SIMILAR), alternatives=tuple(others)))
    both = f" The verdict must hold with {PLAIN} and with {UNIF}." if others else ""
    return Measurement(parts, _too_few(evidence, runs), f"k = {k} of {stations:,} stations.{both}")


def _spread(means: np.ndarray) -> np.ndarray:
    return 100 * np.ptp(means, axis=0) / np.abs(means).max(axis=0).clip(min=1e-9)
