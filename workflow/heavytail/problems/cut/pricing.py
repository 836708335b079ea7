"""An offspring's gain, exactly, or with as little work as shows that it is below a floor.

f(x) = Σ out(u)·x_u − Σ_arcs x_u·x_v. Flipping a set changes f by the sum of its vertices' single gains, plus
1 for each arc between one that joins and one that leaves, minus 1 for each arc between two that move alike.
"""

import numpy as np

from heavytail.compiling.decorators import helper, inlined
from heavytail.compiling.instructions import count_differences, prefetch
from heavytail.problems.cut.presumption import Presumed, likely_at_most, likely_gains, presume
from heavytail.problems.cut.table import CACHED, Arcs, Cut, look_up, prefetch_row, row_sum

FEW = 16  # up to this many flips, their gains alone often reject an offspring


@inlined
def few_flips_bound(arcs: Arcs, cut: Cut, flips: np.ndarray, count: int) -> int:
    """The gain with the most arcs there can be between those that join and leave: exact for one flip."""
    if count <= 2:  # without branches
        inside, gain, _ = look_up(cut, flips[0])
        other_inside, other_gain, _ = look_up(cut, flips[np.uint64(count >> 1)])
        return gain + ((other_gain + (arcs.pair_limit & (inside ^ other_inside))) & -(count >> 1))
    gains = leavers = 0
    for index in range(count):
        inside, gain, _ = look_up(cut, flips[np.uint64(index)])
        gains, leavers = gains + gain, leavers - inside
    return gains + arcs.pair_limit * leavers * (count - leavers)


@inlined
def _gain_by_matrix(arcs: Arcs, cut: Cut, flips: np.ndarray) -> int:
    """Count the arcs among the flips with one population count for each."""
    members, flipped, words = cut.words[0], cut.words[1], cut.words.shape[1]
    count = len(flips)
    if count == 2:
        (inside, gain, _), (other_inside, other_gain, _) = look_up(cut, flips[0]), look_up(cut, flips[1])
        joined = arcs.matrix[flips[0], flips[1] >> 6] >> np.uint64(flips[1] & 63) & np.uint64(1)
        return gain + other_gain - arcs.weight * np.int64(joined) * ((inside ^ other_inside) | 1)
    gains = leavers = 0
    for index in range(count):
        vertex = flips[np.uint64(index)]
        inside, gain, _ = look_up(cut, vertex)
        flipped[np.uint64(vertex >> 6)] |= np.uint64(1) << np.uint64(vertex & 63)
        cut.sides[np.uint64(index)] = inside
        gains, leavers = gains + gain, leavers - inside
    # Among the flips, v's row differs from the other side at neighbours alike and at strangers across.
    differences = count_differences(arcs.matrix, words, flips, cut.sides, count, members, flipped)
    for word in range(words):
        flipped[word] = 0
    return gains + arcs.weight * (leavers * (count - leavers) - (differences >> 1))


@inlined
def _single_gains(cut: Cut, flips: np.ndarray) -> tuple[int, int, int]:
    """Their sum; the arcs across of the side that has fewer; and that side's move."""
    gains = across_all = across_leavers = 0
    for index in range(len(flips)):
        if len(cut.moving) > CACHED:
            prefetch(cut.table, 2 * flips[np.uint64(min(index + 64, len(flips) - 1))])
        inside, gain, across = look_up(cut, flips[np.uint64(index)])
        gains += gain
        across_all += across
        across_leavers += across & inside
    across_joiners = across_all - across_leavers
    return gains, min(across_leavers, across_joiners), -1 if across_leavers < across_joiners else 1


@inlined
def _mark(cut: Cut, flips: np.ndarray, first_move: int) -> None:
    """Fill `moving`, and list the flips in `order`, one side first. Many are sorted, to read rows in turn."""
    for index in range(len(flips)):
        vertex = flips[np.uint64(index)]
        cut.moving[vertex] = look_up(cut, vertex)[0] | 1
    sweeps, front, back, index = 16 * len(flips) > len(cut.moving), 0, len(flips) - 1, 0
    while front <= back:
        vertex = np.uint32(index) if sweeps else flips[np.uint64(index)]
        move = cut.moving[vertex]
        cut.order[np.uint64(front)] = cut.order[np.uint64(back)] = vertex
        front, back, index = front + (move == first_move), back - (move == -first_move), index + 1


@inlined
def _by_rows(arcs: Arcs, cut: Cut, flips: np.ndarray, bound: int, first_move: int, floor: float) -> int:
    """Count the arcs among the flips a row at a time, one side first, until the cut is below the floor.

    `bound` never falls below the true cut: it counts the arcs of scanned vertices exactly, and supposes
    that each other vertex of the first side gains from all its arcs across.
    """
    count, order = len(flips), cut.order[: len(flips)]
    _mark(cut, flips, first_move)
    for index in range(count):
        if bound < floor:
            break
        prefetch_row(arcs, cut, order, index)
        vertex = order[np.uint64(index)]
        move, cut.moving[vertex] = cut.moving[vertex], 0
        supposed = look_up(cut, vertex)[2] if move == first_move else 0
        bound -= supposed + move * row_sum(arcs, vertex, cut.moving)
    if 64 * count > len(cut.moving):  # clearing all in one sweep is quicker
        for index in range(len(cut.moving)):
            cut.moving[index] = 0
    else:
        for index in range(count):
            cut.moving[flips[np.uint64(index)]] = 0
    return bound


@helper
def cut_after(arcs: Arcs, cut: Cut, presumed: Presumed, flips: np.ndarray, value: int, floor: float) -> int:
    """The offspring's cut; or a number below `floor`, as soon as a loss is proven or presumed."""
    if len(arcs.matrix):
        return value + _gain_by_matrix(arcs, cut, flips)
    share = len(flips) / len(cut.moving)
    miss = value + share * (presumed.arcs - 2 * value) - floor  # the mean of `bound - floor`, below
    if miss > presumed.break_even:
        likely = value + likely_at_most(presumed, cut, share, likely_gains(presumed, cut, share, value))
        if likely < floor and presume(arcs, presumed, cut, flips, floor, miss):
            return likely
    gains, across, first_move = _single_gains(cut, flips)
    bound = value + gains + across
    if bound < floor:
        return bound
    if bound - floor > presumed.break_even:
        likely = value + likely_at_most(presumed, cut, share, gains)
        if likely < floor and presume(arcs, presumed, cut, flips, floor, bound - floor):
            return likely
    return _by_rows(arcs, cut, flips, bound, first_move, floor)
