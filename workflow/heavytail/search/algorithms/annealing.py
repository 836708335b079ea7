"""Simulated annealing: a loss d is accepted with probability exp(−d/T).

The first 100 losses are rejected, and their mean sets T₀, at which it would be accepted half of the time.
After t evaluations T is T₀/(1 + t/n), the schedule of Lundy and Mees. It does not depend on the budget, so
one run serves all budgets.
"""

import math

import numpy as np

from heavytail.search.exact import exact
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker

SAMPLED_LOSSES = 100


@algorithm(operator="cmut_1", allocates=False, weighs_penalties=True)
def annealing(walker: Walker, chance: Chance) -> None:
    walker.start(chance.first_set())
    losses, total = 0, exact(0.0)
    while losses < SAMPLED_LOSSES and walker.remains():
        flips = chance.mutation()
        value = walker.evaluate(flips, -np.inf)
        if value >= walker.fitness():
            walker.move(flips, value)
        else:
            losses, total = losses + 1, total + abs(walker.fitness() - value)
    hottest = total / SAMPLED_LOSSES / exact(math.log(2))
    while walker.remains():
        temperature = hottest / exact(1 + walker.spent() / len(walker.bits))
        walker.record("temperature", temperature)
        floor = walker.fitness() + temperature * exact(math.log(1 - chance.uniform()))
        walker.offer(chance.mutation(), floor)
