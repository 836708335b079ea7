"""The (1+1) EA with stagnation detection, which raises its mutation rate when it is stuck.

It flips each bit with probability r/n, and raises the strength r once an improvement that needs r flips would
most likely have been found.
"""

from typing import Any

import numpy as np

from heavytail import compiled


@compiled
def stagnation_detection(problem: Any, rng: Any) -> None:
    n, strength, failures = problem.n, 1, 0
    problem.start(problem.first_set())
    while problem.remains():
        problem.record("strength", strength)
        flips = problem.positions(rng.binomial(n, strength / n))
        value = problem.evaluate(flips)
        failures += 1
        if value > problem.fitness():
            problem.move(flips, value)
            strength, failures = 1, 0
        elif value == problem.fitness() and strength == 1:
            problem.move(flips, value)
        if failures > 4 * (np.e * n / strength) ** strength * np.log(n):
            strength, failures = min(strength + 1, max(n // 2, 1)), 0
