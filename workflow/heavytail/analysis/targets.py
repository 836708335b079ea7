"""The values of an instance that count as targets, and the evaluations that runs took to reach them."""

import logging
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.instances import InstanceRuns, by_instance
from heavytail.analysis.rounding import LOOSEST, TIGHTEST, as_decimal, to_digits
from heavytail.core.runfile import Runs
from heavytail.tables import exact_concat

logger = logging.getLogger(__name__)

PERCENTS = (80, 90, 95, 99, 100)


class Span(NamedTuple):
    """The values between which an instance's targets and gaps are measured."""

    base: float  # 0, or the lowest feasible value if that is negative
    best: float  # the optimum if it is known, and else the best feasible value of any run; or the base
    is_whole: bool  # whether all values are whole numbers, free of rounding

    def target(self, percent: int, spacing: float = 0) -> float:
        """This share of the way from the base to the best, raised to a multiple of the spacing."""
        base, best = as_decimal(self.base), as_decimal(self.best)
        value = base + (best - base) * percent / 100
        if not self.is_whole and percent < 100 and abs(value) <= TIGHTEST * -self.base:  # the two ends cancel
            value = Fraction(0)
        if spacing > (1 if self.is_whole else 0) and value < best:
            step = Fraction(spacing)
            value = min(math.ceil((value - self.slack(value, spacing)) / step) * step, best)
        return math.ceil(value) if self.is_whole else to_digits(np.array([float(value)])).item()

    def slack(self, value: float | Fraction, spacing: float) -> Fraction:
        """How far a multiple of the spacing may be from this value by the spacing's own rounding error."""
        return Fraction(0 if self.is_whole else min(LOOSEST * abs(float(value)), spacing / 1000))

    def is_kept(self, target: float, spacing: float) -> bool:
        """Whether a history that keeps the first value to reach each multiple of the spacing keeps this."""
        if not spacing or math.isinf(target):
            return True
        value, step, slack = as_decimal(target), Fraction(spacing), self.slack(target, spacing)
        if self.is_whole:
            return math.ceil(math.ceil(value) // step * step) >= value
        return abs(value - round(value / step) * step) <= slack


def span_of(instance: InstanceRuns) -> Span:
    """The shorter runs of a solver that plans by its budget count too."""
    parts = [
        instance.tabled(record.fitness, record.feasible)[record.feasible & np.isfinite(record.fitness)]
        for runs in instance.files
        for record in (runs, runs.at_budgets())
    ]
    ends = [end.item() for values in parts if len(values) for end in (values.min(), values.max())]
    ends += [] if instance.optimum is None else [instance.optimum]
    return Span(min([0, *ends]), max(ends, default=0), instance.levels.is_exact)


def time_tables(files: Iterable[Runs], further: Sequence[float] = ()) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `hitting_times` and `ert`, for the usual targets and these further values."""
    parts, noisy = [], set()
    for instance in by_instance(files):
        span = span_of(instance)
        targets = _targets(span, max(float(runs.spacing.max()) for runs in instance.files), further)
        parts += [_times(instance, runs, span, targets) for runs in instance.files]
        if instance.is_noisy:
            noisy.add(instance.name)
    times = exact_concat(parts, "target")
    times = times.sort_values(["instance", "operator"], kind="stable", ignore_index=True)
    if not times["exact"].all():
        row = times[~times["exact"]].iloc[0]
        logger.warning(
            "%s made so many improvements on %s that not all were stored, so its times to %s may be late. "
            "The column exact of hitting_times.csv marks each such time.",
            *row[["operator", "instance", "target"]],
        )
    return noise.mark_rows(times, noisy), noise.mark_rows(_ert(times, noisy), noisy)


def _targets(span: Span, spacing: float, further: Sequence[float]) -> dict[float, float]:
    """Each target, ascending, with the value to look for: a raised one has the spacing's rounding error."""
    targets = {target: target for target in further}
    for target in (span.target(percent, spacing) for percent in PERCENTS):
        slack = span.slack(target, spacing) if target < span.best else 0
        targets[target] = target - float(slack) if slack else target
    return dict(sorted(targets.items()))


def _times(instance: InstanceRuns, runs: Runs, span: Span, targets: dict[float, float]) -> pd.DataFrame:
    count, optimum = len(runs.fitness), instance.optimum
    hits = [time for run in range(count) for time in instance.hitting_times(runs, run, [*targets.values()])]
    finals = instance.tabled(runs.fitness[:, -1], runs.feasible[:, -1]).tolist()
    return pd.DataFrame(
        {
            "instance": instance.name,
            "operator": runs.settings["operator"],
            "run": np.repeat(np.arange(count), len(targets)),
            "target": np.array([*targets] * count, object),
            "evaluations": pd.array(hits, "Int64"),
            "spent": np.repeat(runs.spent, len(targets)),
            "is_optimum": [target == optimum for target in targets] * count,
            "exact": [  # a thinned history also keeps its last improvement
                instance.is_noisy or target >= final or span.is_kept(target, spacing)
                for final, spacing in zip(finals, runs.spacing.tolist(), strict=True)
                for target in targets
            ],
        }
    )


def _ert(times: pd.DataFrame, noisy: set[str]) -> pd.DataFrame:
    # Grouping by the targets themselves would make floats of large integers.
    place = times.groupby(["instance", "operator", "run"]).cumcount()
    used = times.assign(place=place, used=times["evaluations"].fillna(times["spent"]).astype(float))
    table = used.groupby(["instance", "operator", "place"], as_index=False).agg(
        runs=("run", "size"),
        successes=("evaluations", "count"),
        ert=("used", "sum"),
        is_optimum=("is_optimum", "all"),
        exact=("exact", "all"),
    )
    table = table.rename(columns={"place": "target"})
    ert = (table["ert"] / table["successes"]).mask(table["instance"].isin(noisy))
    return table.assign(target=times.loc[times["run"] == 0, "target"].to_numpy(), ert=ert)
