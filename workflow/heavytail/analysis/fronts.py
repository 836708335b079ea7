"""The tables of a suite's fronts."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.hypervolume import in_hypervolumes, reference_of
from heavytail.analysis.instances import InstanceRuns, as_measured, by_instance
from heavytail.analysis.rounding import Levels, are_exact, to_digits
from heavytail.core.measure import Measure
from heavytail.core.runfile import Runs
from heavytail.tables import exact_concat


def front_tables(files: Iterable[Runs], measure: Measure) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The tables `fronts`, `hypervolume` and `reference_points`."""
    fronts, volumes, references, noisy = [], [], [], set()
    for instance in by_instance(files):
        fronts += _fronts(instance)
        volumes += _hypervolumes(InstanceRuns(in_hypervolumes(runs, measure) for runs in instance.files))
        references.append([instance.name, *reference_of(instance.files[0], measure)])
        if instance.is_noisy:
            noisy.add(instance.name)
    points, areas = exact_concat(fronts, "fitness"), pd.concat(volumes)
    return (
        noise.mark_rows(points.sort_values(list(points.columns[:4]), ignore_index=True), noisy),
        noise.mark_rows(areas.sort_values(list(areas.columns[:4]), ignore_index=True), noisy),
        pd.DataFrame(sorted(references), columns=["instance", "cost", "fitness"]),
    )


def _fronts(instance: InstanceRuns) -> list[pd.DataFrame]:
    """Values that differ only by rounding are shown as one, as in the other tables."""
    finals = [runs.final_points() for runs in instance.files]
    values = [as_measured(final["fitness"], instance.files[0].settings) for final in finals]
    levels = Levels(np.concatenate(values), all(map(are_exact, values)))
    return [
        pd.DataFrame(
            {"instance": instance.name, "operator": runs.settings["operator"]}
            | {"run": final["run"], "cost": to_digits(final["cost"]), "fitness": levels.tabled(own)}
        )
        for runs, final, own in zip(instance.files, finals, values, strict=True)
    ]


def _hypervolumes(instance: InstanceRuns) -> list[pd.DataFrame]:
    parts = []
    for runs in instance.files:
        results, count = runs.at_budgets(), len(runs.fitness)
        columns = {
            "instance": instance.name,
            "operator": runs.settings["operator"],
            "run": np.repeat(np.arange(count), len(results.evaluations)),
            "evaluations": np.tile(results.evaluations, count),
            "hypervolume": np.where(
                results.feasible, instance.tabled(results.fitness, results.feasible), 0
            ).ravel(),
        }
        parts.append(pd.DataFrame(columns))
    return parts
