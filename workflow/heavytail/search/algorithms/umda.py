"""UMDA: sample `lam` sets from a frequency for each element, and take the next frequencies from the best
`mu` of them. The frequencies keep a margin of 1/n from 0 and 1.
"""

from typing import Any

import numpy as np

from heavytail import compiled


@compiled
def umda(problem: Any, rng: Any, mu: int = 25, lam: int = 50) -> None:
    if not 1 <= mu <= lam:
        raise ValueError("mu must be from 1 to lam")
    n, margin = problem.n, min(1 / problem.n, 0.5)
    frequencies, samples = np.full(n, 0.5), np.empty((lam, n), np.bool_)
    while problem.remains():
        values = []
        for index in range(lam):
            samples[index] = rng.random(n) < frequencies
            values.append(problem.start(samples[index]))
        counts = np.zeros(n)
        for index in best_of(values, mu):
            counts += samples[index]
        frequencies = np.minimum(np.maximum(counts / mu, margin), 1 - margin)
        problem.record("variance of the size", (frequencies * (1 - frequencies)).sum())


@compiled
def best_of(values: list[Any], count: int) -> list[int]:
    """The places of the largest values; of equals, the earlier ones."""
    least = sorted(values)[len(values) - count]
    above = [index for index, value in enumerate(values) if value > least]
    level = [index for index, value in enumerate(values) if value == least]
    return above + level[: count - len(above)]
