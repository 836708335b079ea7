"""Deciding whether an offspring's cut is at least its parent's, exactly, with as little work as will do.

f(x) = Σ out(u)·x_u − Σ_arcs x_u·x_v. Flipping a set changes f by the sum of its vertices' single gains, plus
1 for each arc between one that joins and one that leaves, minus 1 for each arc between two that move alike.
The flips are `order[:count]`.
"""

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.core.instructions import count_differences
from heavytail.problems.cut.table import Arcs, Cut, look_up, prefetch_row, row_sum


@kernel(inline="always")
def may_gain(arcs: Arcs, cut: Cut, order: np.ndarray, count: int) -> bool:
    """False if a few flips lose even with the most arcs there can be between those that join and leave."""
    if count <= 2:  # without branches
        inside, gain, _ = look_up(cut, order[0])
        other_inside, other_gain, _ = look_up(cut, order[min(1, len(order) - 1)])
        pair = other_gain + (arcs.pair_limit & (inside ^ other_inside))
        return (gain + (pair & -(count >> 1)) >= 0) & (count > 0)
    gains = leavers = 0
    for index in range(count):
        inside, gain, _ = look_up(cut, order[np.uint64(index)])
        gains, leavers = gains + gain, leavers - inside
    return gains + arcs.pair_limit * leavers * (count - leavers) >= 0


@kernel(inline="always")
def _accepted_by_matrix(arcs: Arcs, cut: Cut, order: np.ndarray, count: int) -> bool:
    """Count the arcs among the flips with one population count for each."""
    members, flipped, words = cut.words[0], cut.words[1], cut.words.shape[1]
    gains = leavers = 0
    for index in range(count):
        vertex = order[np.uint64(index)]
        inside, gain, _ = look_up(cut, vertex)
        flipped[np.uint64(vertex >> 6)] |= np.uint64(1) << np.uint64(vertex & 63)
        cut.sides[np.uint64(index)] = inside
        gains, leavers = gains + gain, leavers - inside
    # Among the flips, v's row differs from the other side at neighbours alike and at strangers across.
    differences = count_differences(arcs.matrix, words, order, cut.sides, count, members, flipped)
    for word in range(words):
        flipped[word] = 0
    return gains + arcs.weight * (leavers * (count - leavers) - (differences >> 1)) >= 0


@kernel(inline="always")
def _accepted_by_rows(arcs: Arcs, cut: Cut, order: np.ndarray, count: int) -> bool:
    """Count the arcs among the flips a row at a time, one side first, until the offspring is surely worse.

    `bound` never falls below the true change: it counts the arcs of scanned vertices exactly, and supposes
    that each other vertex of the first side gains from all its arcs across.
    """
    bound = across_all = across_leavers = 0
    for index in range(count):
        inside, gain, across = look_up(cut, order[np.uint64(index)])
        bound += gain
        across_all += across
        across_leavers += across & inside
    first_move = -1 if 2 * across_leavers < across_all else 1
    bound += min(across_leavers, across_all - across_leavers)
    if bound < 0:
        return False
    for index in range(count):
        vertex = order[np.uint64(index)]
        cut.moving[vertex] = look_up(cut, vertex)[0] | 1
    for move in (first_move, -first_move):
        for index in range(count):
            if bound < 0:
                break
            prefetch_row(arcs, cut, order, index, count)
            vertex = order[np.uint64(index)]
            if cut.moving[vertex] == move:
                cut.moving[vertex] = 0
                supposed = look_up(cut, vertex)[2] if move == first_move else 0
                bound -= supposed + move * row_sum(arcs, vertex, cut.moving)
    if 64 * count > len(order):  # clearing all in one sweep is quicker
        for index in range(len(order)):
            cut.moving[index] = 0
    else:
        for index in range(count):
            cut.moving[order[np.uint64(index)]] = 0
    return bound >= 0


@kernel(_nrt=False)
def is_accepted(arcs: Arcs, cut: Cut, order: np.ndarray, count: int) -> bool:
    """Whether the offspring is at least as fit."""
    if len(arcs.matrix):
        return _accepted_by_matrix(arcs, cut, order, count)
    return _accepted_by_rows(arcs, cut, order, count)
