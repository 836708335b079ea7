"""Greedy selection from the empty set, by gain over cost, until no element gains.

It is Minoux's lazy form: a gain is evaluated again only when its last value leads all others. On a submodular
function, that picks what evaluating every gain would. Of equals, it takes the first; what is free leads.
Where a state's `has_linear_cost()` is false, each pick changes the others' costs, so all are ranked anew.
"""

import heapq
from typing import Any

import numpy as np

from heavytail.core.compiled import helper, own_or
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


def _by_default(state: Any) -> bool:
    return True


_has_linear_cost = own_or("has_linear_cost", _by_default)


@algorithm()
def greedy(walker: Walker, chance: Chance) -> None:
    n = len(walker.bits)
    elements = np.arange(n).astype(np.uint32)
    values, gains = np.empty(n, walker.value.dtype), np.full(n, np.inf)
    walker.start(np.zeros(n, np.uint8))
    # −gain/cost, the element, and the size of the set when that was evaluated. A sorted list is a heap.
    queue = [(-np.inf, element, -1) for element in range(n)]
    while len(queue) and walker.remains():
        _, element, size = heapq.heappop(queue)
        flips = elements[element : element + 1]
        if size == walker.size[0]:
            walker.move(flips, values[element])
            if not _has_linear_cost(walker.state):
                queue = [(_rank(walker, elements[e : e + 1], gains[e]), e, then) for _, e, then in queue]
                heapq.heapify(queue)
            continue
        values[element] = walker.evaluate(flips, walker.fitness())
        if values[element] > walker.fitness():
            gains[element] = values[element] - walker.fitness()
            heapq.heappush(queue, (_rank(walker, flips, gains[element]), element, int(walker.size[0])))


@helper
def _rank(walker: Walker, flips: np.ndarray, gain: float) -> float:
    cost = walker.cost_after(flips) - walker.cost_after(flips[:0])
    return -gain / cost if cost > 0 else -np.inf
