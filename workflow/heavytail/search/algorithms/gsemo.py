"""GSEMO: keep the sets that no other beats in both fitness and cost, and mutate a uniform one of them.

Where the problem has no costs, a set's cost is its size. One walker moves from parent to parent.
"""

import numpy as np

from heavytail.core.compiled import helper
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm(operator="unif_1_plain")
def gsemo(walker: Walker, chance: Chance) -> None:
    way = np.empty(len(walker.bits), np.uint32)
    values, costs = [walker.start(chance.random_set())], [float(walker.cost_after(way[:0]))]
    here = _packed(walker.bits)
    members = [here]
    while walker.remains():
        flips = chance.mutation()
        parent = int(chance.uniform() * len(members))
        walker.move(way[: _differences(here, members[parent], way)], values[parent])
        here, cost = members[parent], float(walker.cost_after(flips))
        rival = _best_within(values, costs, cost)
        value = walker.evaluate(flips, -np.inf if rival < 0 else values[rival])
        if rival >= 0 and (value < values[rival] or (value == values[rival] and cost > costs[rival])):
            continue
        for index in range(len(members) - 1, -1, -1):
            if values[index] <= value and costs[index] >= cost:
                del members[index], values[index], costs[index]
        members.append(_flipped(here.copy(), flips))
        values.append(value)
        costs.append(cost)


@helper
def _best_within(values: list[float], costs: list[float], limit: float) -> int:
    """The fittest member that costs at most the limit, or −1. On a front, that is the costliest of them."""
    best = -1
    for index in range(len(costs)):
        if costs[index] <= limit and (best < 0 or costs[index] > costs[best]):
            best = index
    return best


@helper
def _packed(bits: np.ndarray) -> np.ndarray:
    return _flipped(np.zeros((len(bits) + 31) // 32, np.int64), np.flatnonzero(bits))


@helper
def _flipped(words: np.ndarray, flips: np.ndarray) -> np.ndarray:
    for element in flips:
        words[element >> 5] ^= 1 << np.int64(element & 31)
    return words


@helper
def _differences(words: np.ndarray, others: np.ndarray, found: np.ndarray) -> int:
    count = 0
    for index in range(len(words)):
        word, element = words[index] ^ others[index], 32 * index
        while word:
            found[count] = element
            count, word, element = count + (word & 1), word >> 1, element + 1
    return count
