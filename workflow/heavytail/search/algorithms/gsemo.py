"""GSEMO: keep the sets that no other beats in both fitness and cost, and mutate a uniform one of them.

Where the problem has no costs, a set's cost is its size. One walker moves from parent to parent.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload

from heavytail.core.compiled import helper, kernel
from heavytail.core.words import count_ones
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker

_SPREAD = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").view(np.uint64)  # a byte a bit


@algorithm(operator="unif_1_plain", jumps=True)
def gsemo(walker: Walker, chance: Chance) -> None:
    way = np.empty(len(walker.bits), np.uint32)
    walker.start(chance.random_set())
    values, costs = walker.value.copy(), np.full(1, float(walker.cost_after(way[:0])))
    here = np.zeros((len(way) + 31) // 32, np.uint32)  # sets are kept as bits, one in each row of `members`
    _store(here, np.flatnonzero(walker.bits).astype(np.uint32), here)
    members, rows, count = here.copy().reshape(1, -1), np.zeros(1, np.int64), 1  # the oldest first
    while walker.remains():
        flips = chance.mutation()
        parent = int(chance.uniform() * count)
        if _keeps_tables(walker.state):
            walker.move(way[: _walk(here, members[rows[parent]], way)], values[parent])
        else:  # overwriting the set is quicker than listing where two distant ones differ
            walker.store_best()
            walker.value[0], walker.size[0] = (
                values[parent],
                _unpack(members[rows[parent]], here, walker.bits),
            )
        cost = float(walker.cost_after(flips))
        rival = _costliest_within(costs, count, cost)  # on a front, also the fittest
        value = walker.evaluate(flips, -np.inf if rival < 0 else values[rival])
        if rival >= 0 and (value < values[rival] or (value == values[rival] and cost > costs[rival])):
            continue
        count = _drop_beaten(values, costs, rows, count, value, cost)
        if count == len(rows):
            members, rows = np.concatenate((members, members)), np.concatenate((rows, rows + count))
            values, costs = np.concatenate((values, values)), np.concatenate((costs, costs))
        values[count], costs[count] = value, cost
        _store(here, flips, members[rows[count]])
        count += 1


def _keeps_tables(state: Any) -> bool:
    """False if the state's `flip` has an empty body, and so need not be called."""
    return state.flip.__code__.co_code != (lambda: None).__code__.co_code


@overload(_keeps_tables, strict=False)
def _compile_keeps_tables(state: Any) -> Any:
    keeps = _keeps_tables(state.instance_class)
    return lambda state: keeps


@helper
def _drop_beaten(
    values: np.ndarray, costs: np.ndarray, rows: np.ndarray, count: int, value: float, cost: float
) -> int:
    """Close up the members that stay, and return their number. The others' rows come after theirs."""
    kept = 0
    for index in range(count):
        if values[index] > value or costs[index] < cost:
            values[kept], costs[kept] = values[index], costs[index]
            rows[kept], rows[index] = rows[index], rows[kept]
            kept += 1
    return kept


@kernel(_nrt=False)
def _costliest_within(costs: np.ndarray, count: int, limit: float) -> int:
    """Its index, or −1. Costs differ and are not negative, so their bits rank them, on vectors."""
    found = highest = -1
    order = costs.view(np.int64)
    for index in range(count):
        highest = max(highest, order[index] if costs[index] <= limit else -1)
    for index in range(count):
        found += (index + 1) * (order[index] == highest)
    return found


@kernel(_nrt=False)
def _store(words: np.ndarray, flips: np.ndarray, offspring: np.ndarray) -> None:
    for index in range(len(words)):
        offspring[index] = words[index]
    for element in flips:
        offspring[element >> 5] ^= np.uint32(1) << (element & 31)


@kernel(_nrt=False)
def _unpack(target: np.ndarray, words: np.ndarray, bits: np.ndarray) -> int:
    """Make `words` and `bits` the target, and return its size."""
    whole = len(bits) // 8
    packed, eights = target.view(np.uint8), bits[: 8 * whole].view(np.uint64)
    for index in range(whole):
        eights[index] = _SPREAD[packed[index]]
    for element in range(8 * whole, len(bits)):
        bits[element] = packed[whole] >> (element & 7) & 1
    size = 0
    for index in range(len(words)):
        words[index] = target[index]
        size += count_ones(target[index])  # type: ignore[call-arg]
    return size


@kernel(_nrt=False)
def _walk(words: np.ndarray, target: np.ndarray, way: np.ndarray) -> int:
    """Make `words` the target, put the flips that this takes into `way`, and return their number."""
    count = 0
    for index in range(len(words)):
        different, words[index] = np.int64(words[index] ^ target[index]), target[index]
        while different:
            way[np.uint64(count)] = 32 * index + trailing_zeros(different)  # type: ignore[call-arg]
            count, different = count + 1, different & (different - 1)
    return count
