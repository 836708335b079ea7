"""What `maximize` returns."""

from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from heavytail.core.fronts import Points, apart
from heavytail.core.values import number_of
from heavytail.errors import HeavytailError
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.interface import Instance
from heavytail.search.engine import Run
from heavytail.solving.bounds import upper_bound
from heavytail.solving.search import Search


@dataclass(frozen=True)
class Result:
    """What `maximize` found.

    - `best`: The best set, as a frozenset of your elements or labels.
    - `value`: The value of that set. For a noisy problem without a `true_value`, it is the luckiest draw.
    - `trace`: The pairs `(evaluation, value)` of the first feasible set and of each improvement.
    - `evaluations`: The number of evaluations that were spent.
    - `bound`: A value that no feasible set exceeds, or `None` if there is no such bound.
    - `front`: With `front=True`, a list of `(cost, value, set)` by rising cost. It has the feasible sets that
      no other evaluated set beats in both cost and value. Otherwise it is `None`.

    >>> from heavytail import maximize
    >>> result = maximize(sum, [3, -1, 4], target=7)
    >>> sorted(result.best), result.value, result.trace[-1] == (result.evaluations, 7)
    ([3, 4], 7, True)
    """

    best: frozenset[Any]
    value: float
    trace: list[tuple[int, float]]
    evaluations: int
    bound: float | None = None
    front: list[tuple[float, float, frozenset[Any]]] | None = None


def _trace(instance: Instance, runs: list[Run]) -> list[tuple[int, Any]]:
    """Of the runs, end to end."""
    trace: list[tuple[int, Any]] = []
    spent = 0
    for run in runs:
        improvements = zip(*run.improvements, strict=True)
        steps = [
            (spent + int(step), number_of(value)) for step, value in improvements if instance.feasible(value)
        ]
        if trace:
            steps = [(step, value) for step, value in steps if value - trace[-1][1] > instance.tolerance]
        trace, spent = trace + steps, spent + run.spent
    return trace


def result_of(search: Search, deadline: float) -> Result:
    """The search for a bound ends early at the `deadline`."""
    checks, runs, best = search.checks, search.runs, search.best
    constrained, instance, spent = checks.constrained, checks.instance, sum(run.spent for run in runs)
    trace = _trace(instance, runs)
    if not instance.feasible(fitness := best.fitness[-1]):
        raise HeavytailError(_infeasible(constrained, fitness, spent))
    if instance.tolerance:  # the state's sums have been rounded on the way
        fitness = instance.function(best.final)
        trace[-1] = trace[-1][0], number_of(fitness)
    bound = upper_bound(checks, constrained.whole_set(best.final), number_of(fitness), search.bound, deadline)
    return Result(
        _labels_of(constrained, best.final), number_of(fitness), trace, spent, bound, _front(checks, runs)
    )


def _labels_of(constrained: Constrained, inside: np.ndarray) -> frozenset[Any]:
    return frozenset(compress(constrained.labels.all, constrained.whole_set(inside).tolist()))


def _front(checks: CheckedRuns, runs: list[Run]) -> list[tuple[float, Any, frozenset[Any]]] | None:
    """Of all runs together."""
    if not (fronts := [run.front for run in runs if run.front]):
        return None
    points = Points(*map(np.concatenate, zip(*(front.points() for front in fronts), strict=True)))
    checks.look_for_rounding(points.at(kept := apart(points, checks.instance.tolerance)))
    owners = [(front, place) for front in fronts for place in range(len(front.final))]
    return [
        (
            int(cost) if (cost := float(points.costs[at])).is_integer() else cost,
            number_of(points.values[at]),
            _labels_of(checks.constrained, owners[at][0].set_at(owners[at][1], checks.instance.n)),
        )
        for at in kept
    ]


def _infeasible(constrained: Constrained, penalty: Any, spent: int) -> str:
    message = f"no feasible set was found in {spent} evaluations"
    given = constrained.constraints
    if not (given.has_limit or given.at_least or constrained.original.cost):
        message = (
            f"no independent set was found in {spent} evaluations: the last set has {-penalty:.0f} too many "
            "elements"
        )
    if given.at_least or (given.capacity is not None and not given.has("costs")):
        return f"{message}. Allow more evaluations, or check that some set meets all the constraints."
    if given.start == "empty":
        return f"{message}. Choose an algorithm that starts from the instance's first set."
    return f'{message}. Give start="empty", or allow more evaluations.'
