"""Putting the function's own numbers into a run, where the sums of a user's state have been rounded."""

from typing import Any

import numpy as np

from heavytail.core.fronts import apart
from heavytail.core.values import ROUNDING
from heavytail.problems.interface import Instance
from heavytail.search.engine import Engine, Run
from heavytail.search.front import Front


def without_drift(run: Run, engine: Engine, has_cost: bool) -> Run:
    """Its final set and its whole front are scored from scratch, and more than drift is an error.

    Earlier numbers that were as close follow them.
    """
    instance = engine.instance
    if run.front and len(run.front.final):
        run = run._replace(front=_exact_front(run.front, engine, has_cost))
    if not instance.tolerance:
        return run
    exact, (steps, values) = np.array([float(instance.function(run.final))]), run.improvements
    drift = _drift(run.fitness[-1:], exact, instance)
    fitness, values = (_snapped(old, exact, drift) for old in (run.fitness, values))
    return run._replace(fitness=fitness, improvements=(steps, values))


def _exact_front(front: Front, engine: Engine, has_cost: bool) -> Front:
    changes, instance = front.changes, engine.instance
    costs, values = np.array([engine.rescored(front, place) for place in range(len(front.final))], float).T
    if instance.tolerance:
        drift = _drift(front.points().values, values, instance)
        changes = changes._replace(values=_snapped(changes.values, values, drift))
    if has_cost:
        changes = changes._replace(costs=_snapped(changes.costs, costs, ROUNDING * instance.cost_unit))
    kept = apart(changes.at(front.final), instance.tolerance)
    return Front(changes, front.final[kept], front.sets[kept])


def _drift(reported: np.ndarray, exact: np.ndarray, instance: Instance) -> float:
    """How far rounding may have moved the numbers of this run."""
    is_finite = np.isfinite(exact)
    return max(instance.tolerance, 2 * np.abs(reported[is_finite] - exact[is_finite]).max(initial=0))


def _snapped(numbers: Any, exact: np.ndarray, tolerance: float) -> np.ndarray:
    """Each number becomes the nearest exact one, if that is within the tolerance."""
    exact = np.sort(exact)
    nearest = exact[np.searchsorted((exact[1:] + exact[:-1]) / 2, numbers)]
    with np.errstate(invalid="ignore"):  # ∞ − ∞
        return np.where(abs(numbers - nearest) <= tolerance, nearest, numbers)
