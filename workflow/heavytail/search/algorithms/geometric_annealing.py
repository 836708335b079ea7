"""Simulated annealing that sweeps over the elements in order, and cools geometrically over its budget.

Three sweeps at temperature 0 measure the losses near a local optimum. The temperature then falls from `hot`
times a typical loss to `cold` times a small one, and the last two sweeps are at 0 again.
"""

from typing import Any

import numpy as np

from heavytail import compiled


@compiled
def geometric_annealing(problem: Any, rng: Any, hot: float = 0.4, cold: float = 0.13) -> None:
    if not (hot > 0 and cold > 0):
        raise ValueError("hot and cold must be above 0")
    unit = problem.start(problem.first_set())  # later the small loss, since a value may not fit a float
    sweeps, hottest, temperature, first, last = 0, 0.0, 0.0, 0, problem.budget - 2 * problem.n
    while problem.remains():
        losses, sweeps = sweep(problem, rng, temperature, unit), sweeps + 1
        if not hottest and sweeps >= 3 and len(losses):
            sort(losses)
            typical = min(len(losses) // 2, int(np.count_nonzero(problem.bits)))
            unit, first = losses[typical // 5], problem.spent()
            hottest = hot * float(losses[typical] / unit)
        temperature = 0.0
        if hottest and problem.spent() < last:
            temperature = hottest * (cold / hottest) ** ((problem.spent() - first) / (last - first))
        problem.record("temperature", temperature * min(unit, 1e300) if temperature else 0.0)


@compiled
def sweep(problem: Any, rng: Any, temperature: float, unit: Any) -> list[Any]:
    """Offer to flip each element, or to swap it in if it does not fit. At temperature 0, list the losses."""
    losses, leaving = [], 0
    for element in range(problem.n):
        value = offer(problem, rng, (element,), temperature, unit)
        if is_barred(problem, value):
            drawn = rng.integers(0, problem.n)
            leaving = drawn if problem.bits[drawn] else leaving
            if problem.bits[leaving] and not problem.bits[element]:
                value = offer(problem, rng, (element, leaving), temperature, unit)
                leaving = element if problem.bits[element] else leaving
        if temperature == 0 and problem.feasible(value) and -np.inf < value < problem.fitness() < np.inf:
            losses.append(problem.fitness() - value)
    return losses


@compiled
def offer(problem: Any, rng: Any, flips: Any, temperature: float, unit: Any) -> Any:
    """Evaluate the flips, and accept a loss of d units with probability exp(−d/temperature)."""
    value, fitness = problem.evaluate(flips), problem.fitness()
    if value >= fitness or (
        temperature > 0
        and not is_barred(problem, value)
        and (fitness - value) / unit < temperature * rng.standard_exponential()
    ):
        problem.move(flips, value)
    return value


@compiled
def is_barred(problem: Any, value: Any) -> bool:
    """Whether a move to this fitness would leave the feasible sets."""
    return not problem.feasible(value) and problem.feasible(problem.fitness())


@compiled
def sort(numbers: list[Any]) -> None:
    """Shell's sort. numba's own takes seconds to compile."""
    gap = len(numbers)
    while gap > 1:
        gap = max(gap * 4 // 9, 1)
        for end in range(gap, len(numbers)):
            number, at = numbers[end], end
            while at >= gap and numbers[at - gap] > number:
                numbers[at], at = numbers[at - gap], at - gap
            numbers[at] = number
