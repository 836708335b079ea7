"""From run files to tables with one row for each run and budget."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.instances import InstanceRuns, by_instance
from heavytail.core.runfile import AtBudgets, Runs
from heavytail.errors import HeavytailError
from heavytail.tables import exact_concat


def runs_table(files: Iterable[Runs], with_sizes: bool = False, measure: str = "auto") -> pd.DataFrame:
    """A suite's table `runs`: the budgets only, sorted. It names any other `measure` than `auto`."""
    parts, noisy = [], set()
    for instance in by_instance(files):
        if measure == "time" and instance.optimum is None:
            goal = "whole front" if "reference" in instance.files[0].settings else "optimum"
            raise HeavytailError(
                f"instance {instance.name}: `measure: time` needs its {goal}, which is not known. Choose "
                "another measure; that repeats no run."
            )
        parts += [_rows(instance, runs, with_sizes) for runs in instance.files]
        if instance.is_noisy:
            noisy.add(instance.name)
    if not parts:
        raise HeavytailError("there are no runs to collect: the setting dicut.graphs or mi.k is empty")
    table = noise.mark_rows(exact_concat(parts, "fitness"), noisy)
    table = table if measure == "auto" else table.assign(measure=measure)
    return table.sort_values(list(table.columns[:4]), ignore_index=True)


def _rows(instance: InstanceRuns, runs: Runs, with_sizes: bool) -> pd.DataFrame:
    settings, results, count = runs.settings, runs.at_budgets(), len(runs.fitness)
    results = results._replace(fitness=instance.tabled(results.fitness, results.feasible))
    columns = {
        "operator": settings["operator"],
        "run": np.repeat(np.arange(count), len(results.evaluations)),
        "evaluations": np.tile(results.evaluations, count),
        "fitness": results.fitness.ravel(),
    }
    more = {"feasible": results.feasible.ravel(), "spent": results.spent.ravel()}
    if with_sizes:
        more["size"] = results.size.ravel().astype(np.int64)
    times = _times_to_optimum(instance, runs, results)
    return pd.DataFrame({"instance": instance.name} | columns | more | {"hitting_time": times})


def _times_to_optimum(instance: InstanceRuns, runs: Runs, results: AtBudgets) -> Any:
    """For each run and budget; missing unless the run has reached the optimum by then."""
    times, optimum = np.zeros(results.fitness.shape, np.int64), instance.optimum
    reached = results.feasible & (optimum is not None and results.fitness >= instance.levels.least(optimum))
    for run in np.flatnonzero(reached.any(axis=1)).tolist():
        times[run] = instance.hitting_times(runs, run, [optimum])[0] or 0
    shorter = runs.separate
    times[shorter["run"], results.evaluations.searchsorted(shorter["budget"])] = shorter["last_improvement"]
    return pd.arrays.IntegerArray(times.ravel(), ~reached.ravel())
