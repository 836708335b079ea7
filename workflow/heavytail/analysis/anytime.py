"""The solvers at every recorded number of evaluations, not only at the budgets."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.gaps import percent_of
from heavytail.analysis.instances import by_instance
from heavytail.analysis.intervals import mean_interval
from heavytail.analysis.ranks import rank_summary, stacked
from heavytail.analysis.rounding import Levels
from heavytail.analysis.scores import instance_scores
from heavytail.analysis.targets import PERCENTS, Span, span_of
from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError
from heavytail.tables import exact_concat


class Traces(NamedTuple):
    """Every run at the numbers of evaluations that all run files hold."""

    evaluations: np.ndarray
    fitness: dict[tuple[str, str], np.ndarray]  # (instance, operator), sorted → [run, evaluations]
    feasible: dict[tuple[str, str], np.ndarray]
    spans: dict[str, Span]  # by instance, sorted
    levels: dict[str, Levels]  # by instance; a noisy one reaches no target, and has none
    kind: str  # what tables call an instance

    @property
    def operators(self) -> list[str]:
        return sorted({operator for _, operator in self.fitness})

    @property
    def noisy(self) -> set[str]:
        return set(self.spans).difference(self.levels)


def traces(files: Iterable[Runs], kind: str = "graph", at_budgets: bool = False) -> Traces:
    """Align run files. Those that hold only the budgets narrow the result to these.

    With `at_budgets`, it has the budgets alone, and there the runs that were made for each, if there are any.
    """
    spans, levels, kept = {}, {}, {}
    for instance in by_instance(files):
        spans[instance.name] = span_of(instance)
        if not instance.is_noisy:
            levels[instance.name] = instance.levels
        for runs in instance.files:  # without the sets and improvements, which are most of a file
            record = runs.at_budgets() if at_budgets else runs
            values = instance.tabled(record.fitness, record.feasible)
            kept[instance.name, runs.settings["operator"]] = record.evaluations, values, record.feasible
    if not kept:
        raise HeavytailError("there are no runs to collect: the setting dicut.graphs or mi.k is empty")
    shared = reduce(np.intersect1d, (evaluations for evaluations, *_ in kept.values()))
    fitness, feasible = (
        {key: kept[key][part][:, np.isin(kept[key][0], shared)] for key in sorted(kept)} for part in (1, 2)
    )
    return Traces(shared, fitness, feasible, dict(sorted(spans.items())), levels, kind)


def convergence_table(traces: Traces) -> pd.DataFrame:
    """The table `convergence`: the feasible runs' mean with its 95% interval, and the gap to the best.

    In the gap, an infeasible run counts as 100%.
    """
    parts = []
    for (name, operator), values in traces.fitness.items():
        feasible, (base, best, _) = traces.feasible[name, operator], traces.spans[name]
        mean, low, high = mean_interval(values, feasible)
        counted, _, upper = mean_interval(np.where(feasible, values.astype(float).clip(base, best), base))
        width = np.array(best - base, float)
        columns: dict[str, object] = {
            traces.kind: name,
            "operator": operator,
            "evaluations": traces.evaluations,
        }
        columns |= {"mean": mean, "low": low, "high": high, "best": best}
        columns["gap"] = percent_of(best - counted, width) if width else 100 * (1 - feasible.mean(axis=0))
        columns |= {"gap_margin": percent_of(upper - counted, width), "feasible_runs": feasible.sum(axis=0)}
        parts.append(pd.DataFrame(columns))
    return noise.mark_rows(exact_concat(parts, "best"), traces.noisy)


def ranks_over_budget_table(traces: Traces) -> pd.DataFrame:
    """The table `ranks_over_budget`: the average ranks by fitness at each recorded number of evaluations."""
    parts, operators = {}, traces.operators
    for index, evaluations in enumerate(traces.evaluations):
        scores = [
            instance_scores(
                [traces.fitness[name, operator][:, index].tolist() for operator in operators],
                [traces.feasible[name, operator][:, index].tolist() for operator in operators],
            )
            for name in traces.spans
        ]
        instances = pd.Index(traces.spans, name=traces.kind)
        parts[evaluations] = rank_summary(pd.DataFrame(scores, instances, operators))
    return noise.mark_all(stacked(parts), len(traces.noisy), len(traces.spans))


def target_shares_table(traces: Traces, percents: Sequence[int] = PERCENTS) -> pd.DataFrame:
    """The table `target_shares`: the share of runs that have reached each target, as a mean over instances.

    The standard error is that of the runs, on these very instances. Noisy instances are left out.
    """
    parts = []
    for percent, operator in product(percents, traces.operators):
        reached = [
            traces.feasible[name, operator]
            & (traces.fitness[name, operator] >= traces.levels[name].least(span.target(percent)))
            for name, span in traces.spans.items()
            if name in traces.levels
        ]
        keys = {"target": percent, "operator": operator, "evaluations": traces.evaluations}
        parts.append(pd.DataFrame(keys | _share(reached)))
    table = pd.concat(parts, ignore_index=True)
    return noise.mark_all(table, len(traces.noisy), len(traces.spans), left_out=True)


def _share(reached: list[np.ndarray]) -> dict[str, object]:
    """Of an array [run, evaluations] for each instance."""
    if not reached:
        return {"share": np.nan, "standard_error": np.nan}
    shares, runs = np.mean(reached, axis=1), len(reached[0])  # [instance, evaluations]
    variance = (shares * (1 - shares)).sum(axis=0) / (runs - 1) if runs > 1 else np.nan
    return {"share": shares.mean(axis=0), "standard_error": np.sqrt(variance) / len(shares)}
