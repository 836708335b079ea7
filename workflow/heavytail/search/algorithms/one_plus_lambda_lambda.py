"""The (1+(λ,λ)) GA: mutate strongly, then let crossover with the parent pick out the good flips.

λ follows the one-fifth rule with this `factor`. With a `beta` above 0, each iteration draws it with
P(λ) ∝ λ^−beta instead. Either way it is at most n, `max_lambda`, and `log_cap` · ln(n + 1).
"""

from typing import Any

import numpy as np

from heavytail import compiled


@compiled
def one_plus_lambda_lambda(
    problem: Any,
    rng: Any,
    factor: float = 1.5,
    beta: float = 0.0,
    max_lambda: float = np.inf,
    log_cap: float = np.inf,
) -> None:
    if factor < 1 or beta < 0 or max_lambda < 1 or log_cap <= 0:
        raise ValueError(
            "factor and max_lambda must be at least 1, beta at least 0, and log_cap must be above 0"
        )
    lam, largest = 1.0, max(1.0, min(float(problem.n), max_lambda, log_cap * np.log(problem.n + 1)))
    power_law = np.cumsum(np.arange(1, int(largest) + 1) ** -beta)
    problem.start(problem.first_set())
    while problem.remains():
        if beta > 0:
            lam = 1.0 + np.searchsorted(power_law, rng.random() * power_law[-1])
        problem.record("lambda", lam)
        before, strength = problem.fitness(), 0
        while strength == 0:
            strength = rng.binomial(problem.n, lam / problem.n)
        mutant, value = best_mutant(problem, strength, int(lam))
        flips, value = best_offspring(problem, rng, mutant, value, lam)
        if value >= before:
            problem.move(flips, value)
        lam = max(lam / factor, 1.0) if problem.fitness() > before else min(lam * factor**0.25, largest)


@compiled
def best_mutant(problem: Any, strength: int, count: int) -> tuple[np.ndarray, Any]:
    """The flips and fitness of the best of `count` mutants, each with `strength` flips."""
    best, best_value = np.zeros(0, np.uint32), problem.fitness()
    for index in range(count):
        flips = problem.positions(strength)
        value = problem.evaluate(flips)
        if index == 0 or value > best_value:
            best, best_value = flips.copy(), value
    return best, best_value


@compiled
def best_offspring(
    problem: Any, rng: Any, mutant: np.ndarray, value: Any, lam: float
) -> tuple[np.ndarray, Any]:
    """The best of the mutant and of λ offspring, which keep each of its flips with probability 1/λ."""
    best, best_value, kept = mutant, value, np.empty_like(mutant)
    for _ in range(int(lam)):
        count = 0
        while count == 0:
            for position in mutant:
                kept[count] = position
                count += rng.random() < 1 / lam
        if count < len(mutant):
            value = problem.evaluate(kept[:count])
            if value > best_value:
                best, best_value = kept[:count].copy(), value
    return best, best_value
