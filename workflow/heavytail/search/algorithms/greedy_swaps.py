"""`greedy`, and then rounds in which each member makes way for the best other element, until none gains.

It starts from the empty set, unless the instance names another. Each round ends with greedy additions. With
`lazy`, those take an old gain as a bound also where the instance is not known to be submodular.
"""

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.search.algorithms.greedy import grow
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm(builds_up=True, trusts_submodular=True)
def greedy_swaps(walker: Walker, chance: Chance, lazy: bool = False) -> bool:
    walker.start(chance.first_set() if len(chance.first) else np.zeros(len(walker.bits), np.uint8))
    elements, has_gained = np.arange(len(walker.bits)).astype(np.uint32), True
    while has_gained:
        if not grow(walker, lazy):
            return False
        has_gained = False
        for member in range(len(elements)):
            if walker.bits[member] and walker.remains():
                has_gained |= _replace(walker, elements, member)
        if not walker.remains():
            return False
    return True


@helper
def _replace(walker: Walker, elements: np.ndarray, member: int) -> bool:
    """Take the member out. Then put in the element that gains most, or none if that is better still."""
    before, leaving = walker.fitness(), elements[member : member + 1]
    walker.pick(leaving, walker.probe(leaving, walker.lowest))
    best, chosen = before, member
    if walker.size[0] >= walker.at_least and walker.fitness() > best:
        best, chosen = walker.fitness(), -1
    for element in range(len(elements)):
        if not walker.bits[element] and element != member and walker.remains():
            value = walker.probe(elements[element : element + 1], best)
            if value > best:
                best, chosen = value, element
    if chosen >= 0:
        walker.pick(elements[chosen : chosen + 1], best)
    return best > before and not (walker.ledger.tolerance and best - before <= walker.ledger.tolerance)
