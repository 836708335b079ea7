"""GSEMO from the empty set, with a parent whose cost lies in a window. Over the run's budget, that window
slides from 0 to the capacity. Costs are counted in steps of `problem.cost_unit`.
"""

from typing import Any

import numpy as np

from heavytail import compiled

OPERATOR = "unif_1"  # the default behind `problem.mutation()`
PARTS = 2**24  # of a step, to which costs are rounded, so that 0.3 is three steps of 0.1


@compiled(jumps=True)
def sliding_window_gsemo(problem: Any, rng: Any) -> None:
    problem.start(np.zeros(problem.n, np.bool_))
    problem.keep()
    problem.record("population size", 1)
    limit = in_steps(problem, min(problem.capacity, problem.cost_after(np.arange(problem.n))))
    while problem.remains():
        problem.go_to(in_window(problem, rng, limit * problem.spent() / (problem.budget - 1)))
        flips = problem.mutation()
        value, cost = problem.evaluate(flips), problem.cost_after(flips)
        if cost <= problem.capacity and not problem.is_dominated(value, cost):
            problem.move(flips, value)
            problem.keep()
            problem.drop_dominated()
            problem.record("population size", problem.population_size())


@compiled
def in_window(problem: Any, rng: Any, centre: float) -> int:
    """A uniform member with a cost from ⌊centre⌋ to ⌈centre⌉; if there is none, a uniform one of all."""
    step, slack = problem.cost_unit, 0.0 if problem.cost_unit == 1 else 0.5 / PARTS
    window = problem.members_between((np.floor(centre) - slack) * step, (np.ceil(centre) + slack) * step)
    if not len(window):
        window = problem.members()
    return window[rng.integers(0, len(window))]


@compiled
def in_steps(problem: Any, cost: float) -> float:
    return cost if problem.cost_unit == 1 else np.rint(cost / problem.cost_unit * PARTS) / PARTS
