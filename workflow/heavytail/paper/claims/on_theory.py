"""Claims of §3 to §5: bounds on optimization times, and approximation guarantees."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from heavytail.analysis.claims.bootstrap import resampled_means, resampled_shares
from heavytail.analysis.claims.verdict import Part, Region, above, too_few
from heavytail.paper.claims.claim import PROOF, Claim, Evidence, Measurement, NotTested, untested
from heavytail.paper.theory.files import pmut_beta

GROWTH_TOLERANCE = 0.1  # a bound's constant may still grow like n^0.1 on its way to a limit
DEGREE_TOLERANCE = 0.5
SMALLEST_TOP = 50  # slopes are taken between the two largest n; the largest must be this or more
CONSTANT_PROBABILITY = 1 / 4  # the most that the proof of Theorem 4.4 gives

_BOUNDS = {
    "lemma_2": ("Lemma 2", "pmut optimizes any function", "O(H e^(n/e) n^β)"),
    "lemma_3": ("Lemma 3", "pmut optimizes OneMax", "O(H n log n)"),
    "lemma_4": ("Lemma 4", "pmut optimizes Jump", "O(H C(n, m) m^β)"),
    "corollary_1": ("Corollary 1", "pmut optimizes Jump with m ≤ n/2", "O(H m^(β−0.5) T_opt)"),
}
_THEOREMS = {
    "4.2": ("non-negative submodular functions", "O(n³/ε log(n/ε) + n^β)"),
    "5.2": ("symmetric submodular functions under a matroid", "O(n⁴/ε log(n/ε))"),
}


def theory_claims() -> Iterator[Claim]:
    """The claims."""
    yield from (claim._replace(rests_on=PROOF) for claim in _statements())
    yield untested(
        "theorem_4_1",
        "A local optimum or its complement has the ratio 1/3 − ε/n",
        "Theorem 4.1",
        "The paper quotes this theorem of Feige, Mirrokni and Vondrák, as a step towards Theorem 4.2.",
    )
    yield untested(
        "lemma_6",
        "Under a matroid, a local optimum of a symmetric function has the ratio 1/3 − ε/n",
        "Lemma 6",
        "The paper adapts this from Lee and others, as a step towards Theorem 5.2. It is about all local "
        "optima, and runs reach only a few of them.",
    )
    yield untested(
        "local_search",
        "pmut matches local search, and outperforms it with constant probability",
        "Table 1",
        "This compares upper bounds, and a smaller bound does not make an algorithm faster, so no run can "
        "confirm or refute it. We have only the caption of Table 1. The table guarantee_summary has the "
        "measured times of pmut and of both local searches.",
    )


def _statements() -> Iterator[Claim]:
    for name, (source, text, bound) in _BOUNDS.items():
        quantity = "slope of log(time/bound) over log n"
        yield Claim(name, f"{text} in expected time {bound}", source, bound, quantity, partial(_bound, name))
    yield Claim(
        "jump_polynomial",
        "pmut takes polynomial time on Jump if m or n − m is constant",
        "§3.2",
        "degree 2 for m = 2, and 1 + β for m = n − 1",
        "slope of log time over log n",
        _polynomial,
    )
    for theorem, (functions, bound) in _THEOREMS.items():
        yield Claim(
            f"theorem_{theorem.replace('.', '_')}",
            f"pmut reaches the ratio 1/3 − ε/n on {functions} in polynomial expected time",
            f"Theorem {theorem}",
            bound,
            "mean evaluations over the bound with a constant of 1",
            partial(_guarantee, theorem, _in_time),
        )
    yield Claim(
        "theorem_4_3",
        "A random set has an expected ratio of at least 1/4",
        "Theorem 4.3",
        "at least 0.25",
        "mean ratio",
        _random_set,
    )
    yield Claim(
        "theorem_4_4",
        "With constant probability, pmut reaches the ratio of Theorem 4.2 in time O(n³/ε + n^β)",
        "Theorem 4.4",
        "a constant probability",
        "share of runs within the bound with a constant of 1",
        partial(_guarantee, "4.2", _often_sooner),
    )


def _of_pmut(table: pd.DataFrame) -> pd.DataFrame:
    table = table[table["operator"].map(pmut_beta).notna()]
    if table.empty:
        raise NotTested("The study's theory has no times of a pmut on this problem.")
    return table


def _slope(times: pd.DataFrame, column: str) -> float:
    """Between the two largest n, for a column of log₁₀. NaN if there is one n."""
    if len(times) < 2:
        return math.nan
    (small, before), (large, after) = times.sort_values("n")[["n", column]].to_numpy()[-2:]
    return float((after - before) / math.log10(large / small))


def _exact(parts: list[Part], times: pd.DataFrame) -> Measurement:
    enough = times["n"].nunique() >= 2 and times["n"].max() >= SMALLEST_TOP
    few = "" if enough else f"Too few sizes: a verdict needs two, and one of at least {SMALLEST_TOP}."
    return Measurement(parts, few, f"Exact times, up to n = {times['n'].max():,}.")


def _bound(statement: str, evidence: Evidence) -> Measurement:
    constants = evidence.table("lemma_constants", "theory on OneMax or Jump")
    constants = _of_pmut(constants[constants["statement"] == statement])
    parts = [
        Part(f"{operator} on {problem}", _slope(rows, "log10_constant"), Region(high=GROWTH_TOLERANCE))
        for (problem, operator), rows in constants.groupby(["problem", "operator"])
    ]
    return _exact(parts, constants)


def _polynomial(evidence: Evidence) -> Measurement:
    sweep = _of_pmut(evidence.table("jump_sweep", "theory on Jump"))
    parts = []
    for operator, rows in sweep.groupby("operator"):
        cases = {"2": (2, 2.0), "n − 1": (rows["n"] - 1, 1 + (pmut_beta(operator) or 0))}
        for name, (m, degree) in cases.items():
            slope = _slope(rows[rows["m"] == m], "log10_exact")
            parts.append(Part(f"{operator}, m = {name}", slope, Region(high=degree + DEGREE_TOLERANCE)))
    return _exact(parts, sweep)


def _runs(evidence: Evidence, theorem: str, table: str = "guarantees") -> pd.DataFrame:
    runs = evidence.table(table, "theory on the guarantees")
    return runs[runs["theorem"].astype(str) == theorem]


def _guarantee(theorem: str, part: Callable[[str, pd.DataFrame], Part], evidence: Evidence) -> Measurement:
    """Small instances can refute a theorem, but only one on which guessing fails can support it."""
    large = _of_pmut(_runs(evidence, theorem, "large_guarantees"))
    runs = pd.concat([_of_pmut(_runs(evidence, theorem)), large])
    cases = runs.groupby(["problem", "n", "operator"])
    parts = [part(f"{operator} on {problem}, n = {n}", rows) for (problem, n, operator), rows in cases]
    guesses, bound = 1 / large["guess_chance"].max(), large["bound"].max()
    reached = runs["evaluations_to_target"].count()
    note = (
        f"{reached:,} of {len(runs):,} runs reach the ratio within their budget. "
        f"On {large['problem'].iloc[0]}, they take {large['evaluations_to_target'].mean():,.0f} evaluations "
        f"on average, and uniform guessing takes {guesses:.1e}."
    )
    passes = "Uniform guessing would pass this check too." if bound / guesses > CONSTANT_PROBABILITY else ""
    return Measurement(parts, passes or too_few(runs=cases.size().min()), note)


def _in_time(label: str, runs: pd.DataFrame) -> Part:
    """A run that missed the ratio needs at least its budget."""
    needed = runs["evaluations_to_target"]
    shares = resampled_means((needed.fillna(runs["budget"]) / runs["bound"]).to_numpy(float), label)
    return Part(label, shares, Region(high=1), at_least=bool(needed.isna().any()))


def _often_sooner(label: str, runs: pd.DataFrame) -> Part:
    """A run that missed the ratio might still reach it, if the bound is above its budget."""
    n, needed = runs["n"].astype(float), runs["evaluations_to_target"]
    epsilon = n * (1 / 3 - runs["target"])
    bound = n**3 / epsilon + n ** runs["operator"].map(pmut_beta).astype(float)
    undecided = np.any(needed.isna() & (runs["budget"] < bound))
    shares = resampled_shares((needed <= bound).to_numpy(), label)
    return Part(label, shares, above(CONSTANT_PROBABILITY), at_least=bool(undecided))


def _random_set(evidence: Evidence) -> Measurement:
    cases = _runs(evidence, "4.2").query("operator == 'random_set'").groupby("problem")
    parts = [
        Part(name, resampled_means(rows["ratio"].to_numpy(), name), Region(1 / 4)) for name, rows in cases
    ]
    return Measurement(parts, too_few(runs=cases.size().min()))
