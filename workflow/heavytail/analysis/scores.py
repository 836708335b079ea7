"""Which of two solvers, or runs, did better on an instance. Every rank and test goes by this order."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from itertools import chain, pairwise

import pandas as pd

from heavytail.analysis.rounding import LOOSEST, leaders

Exact = Fraction | float  # a float only if it is infinite


@dataclass(frozen=True, order=True)
class Score:
    """Of some runs on one instance. More is better, and the first field that differs decides."""

    speed: Fraction  # 1 over the expected running time to the optimum; 0 unless times are compared
    feasible_share: Fraction
    fitness: Exact  # the mean of the feasible runs
    penalty: Exact  # the mean of the others
    is_rounded: bool = field(default=False, compare=False)  # whether the means may carry rounding errors


def score(fitness: Iterable[float], feasible: Iterable[bool], speed: Fraction = Fraction(0)) -> Score:
    """The score of these runs, in exact arithmetic."""
    runs = list(zip(fitness, feasible, strict=True))
    values, penalties = ([value for value, allowed in runs if allowed == kind] for kind in (True, False))
    return Score(speed, Fraction(len(values), len(runs)), _mean(values), _mean(penalties))


def instance_scores(
    fitness: Sequence[list[float]], feasible: Sequence[list[bool]], speeds: Sequence[Fraction] = ()
) -> list[Score]:
    """Each solver's score on one instance, from its runs. Means that differ only by rounding are equal."""
    scores = list(map(score, fitness, feasible, speeds or [Fraction(0)] * len(fitness)))
    values = sorted(value for value in set(chain(*fitness)) if math.isfinite(value))
    if all(value % 1 == 0 and abs(value) <= 2**63 for value in values):
        return scores
    # A true difference of means is not far below the least difference of two runs.
    bound = 1e-4 * min((higher - lower for lower, higher in pairwise(values)), default=0)
    margin = min(bound, LOOSEST * max(-values[0], values[-1]))
    means = leaders((own.fitness for own in scores), lambda _: margin)
    penalties = leaders((own.penalty for own in scores), lambda _: margin)
    return [
        replace(own, fitness=means[own.fitness], penalty=penalties[own.penalty], is_rounded=True)
        for own in scores
    ]


def _mean(values: list[float]) -> Exact:
    """A fraction counts as the decimal that tables show, so that 0.1 + 0.2 is 0.3. −∞ outweighs ∞."""
    if infinite := [value for value in values if math.isinf(value)]:
        return min(infinite)
    with localcontext(prec=MAX_PREC):
        total = sum(Decimal(str(value)) if value % 1 else int(value) for value in values)
    return Fraction(total) / (len(values) or 1)


def feasible_of(runs: pd.DataFrame) -> pd.Series:
    """Which rows of a table of runs are feasible. The directed cut's has no such column: all are."""
    return runs["feasible"] if "feasible" in runs else pd.Series(True, runs.index)


def kind_of(scores: pd.DataFrame) -> str:
    """What the rows of these scores are called: `instance` in a suite, and `graph` in the directed cut."""
    return str(scores.index.name or "graph")


def is_timed(scores: pd.DataFrame) -> pd.Series:
    """On which instances (rows) times decide, and not final values."""
    return scores.map(lambda own: own.speed > 0).any(axis="columns")


def time_note(scores: pd.DataFrame) -> str:
    """What a test on these scores must say of times; empty if none decide."""
    where = f"{(count := is_timed(scores).sum())} of {len(scores)} instances"
    return f"Times decide on {where}; there, faster solvers rank higher." if count else ""


def feasibility_note(scores: pd.DataFrame) -> str:
    """What a test on these scores must say of infeasible runs; empty if there are none."""
    count = scores.map(lambda own: own.feasible_share < 1).any(axis="columns").sum()
    where = f"{count} of {len(scores)} {kind_of(scores)}s"
    return f"Runs are infeasible on {where}; there, more feasible runs rank higher." if count else ""
