"""The randomized double greedy of Buchbinder, Feldman, Naor and Schwartz, which takes 2n + 2 evaluations.

It decides on one element after another, until a growing and a shrinking set meet.
"""

import numpy as np

from heavytail.search.exact import exact
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm(walkers=2, weighs_penalties=True)
def double_greedy(small: Walker, large: Walker, chance: Chance) -> bool:
    n = len(small.bits)
    small.start(np.zeros(n, np.uint8))
    if small.remains():
        large.start(np.ones(n, np.uint8))
    for element in range(n):
        if not small.remains():
            return False
        flips = np.full(1, element, np.uint32)
        added = small.evaluate(flips, -np.inf)
        if not small.remains():
            return False
        removed = large.evaluate(flips, -np.inf)
        for_adding, for_removing = max(added - small.fitness(), 0), max(removed - large.fitness(), 0)
        if exact(chance.uniform()) * (for_adding + for_removing) <= for_adding:
            small.move(flips, added)
        else:
            large.move(flips, removed)
    return True
