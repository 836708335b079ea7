"""Greedy selection from the empty set, by gain over cost, until no element gains.

Of equals, it takes the first; what is free leads. As in Minoux's lazy form, an old gain serves as a bound,
and is evaluated again only when it leads all others. That holds only while no pick has raised the gain. So
unless the instance is submodular, each pick voids all bounds, or those that the state's `raised_by` lists.
Unless the instance has a `linear_cost`, each pick changes the others' costs, so all are ranked anew.
Below the instance's `at_least`, it also takes a loss. The empty set then has no value, and counts as 0.
"""

import heapq
from typing import Any

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.search.contract import raised_by
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import NotSubmodular, Walker

UNKNOWN = -1


@algorithm(jumps=True, builds_up=True, trusts_submodular=True)
def greedy(walker: Walker, chance: Chance) -> bool:
    walker.start(np.zeros(len(walker.bits), np.uint8))
    return grow(walker, False)


@helper
def grow(walker: Walker, is_lazy: bool) -> bool:
    """From the current set. If it `is_lazy`, old gains serve as bounds on any instance."""
    n = len(walker.bits)
    elements, raised = np.arange(n).astype(np.uint32), np.empty(n, np.int64)
    values, gains = np.zeros(n, walker.value.dtype), np.zeros(n, walker.value.dtype)
    sizes = np.full(n, UNKNOWN)  # of the set, when each gain was evaluated
    # −gain/cost, the element, and its entry in `sizes`, unless that is void. A sorted list is a heap.
    queue = [(-np.inf, element, UNKNOWN) for element in range(n) if not walker.bits[element]]
    while len(queue) and walker.remains():
        _, element, size = heapq.heappop(queue)
        flips = elements[element : element + 1]
        if size != sizes[element]:
            continue
        must_grow = walker.size[0] < walker.at_least
        has_value = not must_grow or walker.fitness() >= walker.least_feasible
        if size != walker.size[0]:
            value = walker.probe(flips, walker.lowest if must_grow else walker.fitness())
            values[element], sizes[element] = value, walker.size[0]
            if value >= walker.least_feasible if must_grow else value > walker.fitness():
                bound, gains[element] = gains[element], value - walker.fitness() if has_value else value
                was_bound = walker.submodular and size != UNKNOWN
                if was_bound and walker.exceeds_rounding(gains[element] - bound, value):
                    raise NotSubmodular("greedy has seen an element's gain rise as the set grew")
                heapq.heappush(queue, (_rank(walker, flips, gains[element]), element, int(walker.size[0])))
            continue
        walker.pick(flips, values[element])
        if not walker.linear_cost or len(queue) > 2 * n:
            queue = [
                (rank if then == UNKNOWN else _rank(walker, elements[e : e + 1], gains[e]), e, then)
                for rank, e, then in queue
                if then == sizes[e]
            ]
            heapq.heapify(queue)
        count = 0 if walker.submodular or is_lazy else raised_by(walker.state, element, raised)
        for index in range(count if has_value else n):
            other = raised[index] if has_value else index
            if not walker.bits[other] and sizes[other] != UNKNOWN:
                sizes[other] = UNKNOWN
                heapq.heappush(queue, (-np.inf, int(other), UNKNOWN))
    return len(queue) == 0


@helper
def _rank(walker: Walker, flips: np.ndarray, gain: Any) -> Any:
    cost = walker.cost_after(flips) - walker.cost_after(flips[:0])
    if cost == 1 or gain <= 0:  # dividing would round a large int
        return -gain
    return -gain / cost if cost > 0 else -np.inf
