"""Greedy selection from the empty set, by gain over cost, until no element gains.

It is Minoux's lazy form: a gain is evaluated again only when its last value leads all others. On a submodular
function with linear costs, that picks what evaluating every gain would. Of equals, it takes the first.
"""

import heapq

import numpy as np

from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm()
def greedy(walker: Walker, chance: Chance) -> None:
    n = len(walker.bits)
    elements = np.arange(n).astype(np.uint32)
    values = np.empty(n, walker.value.dtype)
    walker.start(np.zeros(n, np.uint8))
    # −gain/cost, the element, and the size of the set when that was evaluated. A sorted list is a heap.
    queue = [(-np.inf, element, -1) for element in range(n)]
    while len(queue) and walker.remains():
        _, element, size = heapq.heappop(queue)
        flips = elements[element : element + 1]
        if size == walker.size[0]:
            walker.move(flips, values[element])
            continue
        values[element] = walker.evaluate(flips, walker.fitness())
        if values[element] > walker.fitness():
            cost = walker.cost_after(flips) - walker.cost_after(flips[:0])
            ratio = (values[element] - walker.fitness()) / cost if cost > 0 else np.inf
            heapq.heappush(queue, (-float(ratio), element, int(walker.size[0])))
