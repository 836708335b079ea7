"""The area of cost and fitness that a front dominates, up to a reference point."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from heavytail.analysis.instances import as_measured, name_of
from heavytail.compiling.decorators import kernel
from heavytail.core.measure import Measure
from heavytail.core.runfile import Runs, pack_improvements, separate_runs
from heavytail.core.values import exceeds
from heavytail.errors import HeavytailError

log = logging.getLogger(__name__)


@kernel
def hypervolumes(costs: np.ndarray, values: np.ndarray, most_cost: float, least_value: float) -> np.ndarray:
    """Of the first point, of the first two, and so on."""
    volumes, total, lost = np.empty(len(costs)), 0.0, 0.0
    front_costs, front_values, size = np.empty(len(costs) + 2), np.empty(len(costs) + 2), 2
    front_costs[0], front_values[0], front_costs[1], front_values[1] = -np.inf, least_value, most_cost, np.inf
    for index in range(len(costs)):
        cost, value = costs[index], values[index]
        first = end = np.searchsorted(front_costs[:size], cost, "right")
        if cost < most_cost and value > front_values[end - 1]:
            gain = (front_costs[end] - cost) * (value - front_values[end - 1])
            while front_values[end] <= value:
                gain += (front_costs[end + 1] - front_costs[end]) * (value - front_values[end])
                end += 1
            first -= front_costs[first - 1] == cost
            step = first + 1 - end
            for offset in range(size - end if step else 0):
                place = size - 1 - offset if step > 0 else end + offset
                front_costs[place + step], front_values[place + step] = (
                    front_costs[place],
                    front_values[place],
                )
            front_costs[first], front_values[first], size = cost, value, size + step
            added = gain + lost  # Kahan's summation, so that equal fronts get equal sums
            lost, total = added - ((total + added) - total), total + added
        volumes[index] = total
    return volumes


def reference_of(runs: Runs, measure: Measure) -> tuple[float, float]:
    """That of the settings, or else the instance's. The latter must not cut off any set of a front."""
    pairs = zip(measure.reference, runs.settings["reference"], strict=True)
    cost, fitness = (float(own if given is None else given) for given, own in pairs)
    final = _fronts_at_budgets(runs)
    if (final["fitness"] == np.inf).any():
        raise HeavytailError(
            f"instance {name_of(runs)}: a set has an infinite fitness, and so no hypervolume"
        )
    values = final["fitness"][final["fitness"] > -np.inf]
    if measure.reference[0] is None and len(final) and final["cost"].max() >= cost:
        _refuse(runs, "cost", final["cost"].max(), cost, "above the largest cost")
    if measure.reference[1] is None and len(values) and exceeds(fitness, values.min(), float(values.max())):
        _refuse(runs, "fitness", values.min(), fitness, "below the least fitness")
    if len(final) and not ((final["cost"] < cost) & (final["fitness"] > fitness)).any():
        log.warning(
            "on %s, the hypervolumes of %s are all 0: no set has a cost below %g and a fitness above %g, "
            "which is the reference point",
            *(name_of(runs), runs.settings["operator"], cost, fitness),
        )
    return cost, fitness


def _fronts_at_budgets(runs: Runs) -> np.ndarray:
    """The rows of `front_changes` that are on a run's front at some budget."""
    changes = runs.front_changes
    is_on_front, longest = changes["is_final"].copy(), changes["budget"] == runs.evaluations[-1]
    for budget in runs.settings["budgets"]:
        is_separate = np.isin(changes["run"], changes["run"][own := changes["budget"] == budget])
        if budget < runs.evaluations[-1]:
            rows = np.flatnonzero(np.where(is_separate, own, longest & (changes["evaluation"] <= budget)))
            points = pd.DataFrame(changes[rows], rows).sort_values(
                ["cost", "fitness"], ascending=[True, False]
            )
            best_before = points.groupby("run")["fitness"].cummax().groupby(points["run"]).shift()
            is_on_front[points.index[~(points["fitness"] <= best_before)]] = True
    return changes[is_on_front]


def _refuse(runs: Runs, key: str, number: float, default: float, side: str) -> None:
    raise HeavytailError(
        f"instance {name_of(runs)}: a front of {runs.settings['operator']} has a set with the {key} "
        f"{number:.10g}, which the hypervolume would ignore, since it is measured from {default:.10g}. Set "
        f"the suite's reference.{key} to a number {side} that matters to you. That repeats no run."
    )


def in_hypervolumes(runs: Runs, measure: Measure) -> Runs:
    """The same runs, with the hypervolume as their fitness, and that of the whole front as their optimum.

    A run that has no feasible set yet keeps its penalty.
    """
    reference, changes = reference_of(runs, measure), runs.front_changes
    ends = changes["run"].searchsorted(np.arange(len(runs.fitness) + 1))

    def history(run: int, budget: int) -> tuple[np.ndarray, np.ndarray]:
        points = changes[ends[run] : ends[run + 1]]
        points = points[points["budget"] == budget]
        values = as_measured(points["fitness"], runs.settings).astype(float)
        volumes = hypervolumes(points["cost"].copy(), values, *reference)
        rises = np.diff(volumes, prepend=-1) > 0
        return points["evaluation"][rises], volumes[rises]

    fitness, packed = runs.fitness.astype(float), []
    for run, is_feasible in enumerate(runs.feasible):
        steps, volumes = history(run, runs.evaluations[-1])
        fitness[run, is_feasible] = volumes[steps.searchsorted(runs.evaluations[is_feasible], "right") - 1]
        packed.append(pack_improvements(steps, volumes))
    separate = separate_runs(runs.separate.tolist(), float)
    for row in np.flatnonzero(separate["feasible"]):
        steps, volumes = history(separate["run"][row], separate["budget"][row])
        separate["last_improvement"][row], separate["fitness"][row] = steps[-1], volumes[-1]
    settings = {key: value for key, value in runs.settings.items() if key not in ("optimum", "decimals")}
    return replace(
        runs,
        settings=settings | _optimum(runs, measure, *reference),
        fitness=fitness,
        packed_improvements=np.concatenate(packed),
        packed_ends=np.cumsum(list(map(len, packed))),
        separate=separate,
        spacing=np.zeros(len(fitness)),
    )


def _optimum(runs: Runs, measure: Measure, cost: float, fitness: float) -> dict[str, Any]:
    """A run has the whole front when it has its hypervolume, provided that each point adds to that."""
    costs, values = runs.whole_front.T.copy()
    if len(costs) and costs[-1] < cost and values[0] > fitness:
        return {"optimum": float(hypervolumes(costs, values, cost, fitness)[-1])}
    if len(costs):
        cause = (
            f"instance {name_of(runs)}: successes and times to the whole front need a reference point with a "
            f"cost above {costs[-1]:g} and a fitness below {values[0]:g}"
        )
        if measure.name != "hypervolume":
            raise HeavytailError(f"{cause}. Change the suite's reference, or leave it out.")
        log.warning("%s. With this reference, the tables count none.", cause)
    return {}
