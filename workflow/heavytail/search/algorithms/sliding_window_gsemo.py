"""GSEMO from the empty set, with a parent whose cost lies in a window. Over the run's budget, that window
slides from 0 to the capacity. Costs are counted in steps of `problem.cost_unit`.
"""

from typing import Any

import numpy as np

from heavytail import compiled

OPERATOR = "unif_1"  # the default behind `problem.mutation()`


@compiled
def sliding_window_gsemo(problem: Any, rng: Any) -> None:
    problem.start(np.zeros(problem.n, np.bool_))
    everything = np.arange(problem.n)
    limit = in_units(problem, min(problem.capacity, problem.cost_after(everything)))
    sets, values, costs = [problem.bits.copy()], [problem.fitness()], [problem.cost_after(everything[:0])]
    while problem.remains():
        parent = in_window(problem, rng, costs, limit * problem.spent() / (problem.budget - 1))
        way = np.flatnonzero(sets[parent] != problem.bits)
        if len(way):
            problem.move(way, values[parent])
        flips = problem.mutation()
        value, cost = problem.evaluate(flips), problem.cost_after(flips)
        if cost <= problem.capacity and not is_dominated(value, cost, values, costs):
            offspring = problem.bits.copy()
            for element in flips:
                offspring[element] = not offspring[element]
            # New lists, because numba frees the wrong array when one is deleted from a list.
            kept = [member for member in range(len(sets)) if values[member] > value or costs[member] < cost]
            sets = [sets[member] for member in kept]
            values = [values[member] for member in kept]
            costs = [costs[member] for member in kept]
            sets.append(offspring)
            values.append(value)
            costs.append(cost)


@compiled
def in_window(problem: Any, rng: Any, costs: list[float], centre: float) -> int:
    """A uniform member with a cost from ⌊centre⌋ to ⌈centre⌉; if there is none, a uniform one of all."""
    low, high = np.floor(centre), np.ceil(centre)
    window = [member for member, cost in enumerate(costs) if low <= in_units(problem, cost) <= high]
    return window[rng.integers(0, len(window))] if window else rng.integers(0, len(costs))


@compiled
def in_units(problem: Any, cost: float) -> float:
    """Rounded, so that 0.3 is three steps of 0.1."""
    return cost if problem.cost_unit == 1 else np.rint(cost / problem.cost_unit * 2**24) / 2**24


@compiled
def is_dominated(value: Any, cost: float, values: list[Any], costs: list[float]) -> bool:
    """Whether a member is better in one of fitness and cost, and no worse in the other."""
    for member in range(len(values)):
        if values[member] >= value and costs[member] <= cost:
            return values[member] > value or costs[member] < cost
    return False
