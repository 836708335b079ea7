"""The change in MI from any set of flips: ½ log |det| of their block in both swept matrices.

A block is negative definite on the variables that leave and positive definite on those that join, so it
factors stably as L·diag(±1)·Lᵀ without pivoting. Pending updates have the same form, and simply become the
first columns of L.
"""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import inlined, kernel
from heavytail.compiling.instructions import LANES, aligned_zeros
from heavytail.problems.mi.sweep import PENDING, TIE, TOLERANCE, Swept, error, pending_update

PANEL = 4  # columns eliminated at once
_SORT_FROM = 32  # flips from which reading the matrices in order pays for a pass over all variables


class Workspace(NamedTuple):
    """Scratch for `price`. Axis 0 of `factor` and `diagonal` is Σ, Σ⁻¹."""

    moved: np.ndarray  # the flips: those that leave, then those that join
    is_flipped: np.ndarray  # all 0 between calls
    factor: np.ndarray  # rows of L
    signs: np.ndarray  # of L's columns
    diagonal: np.ndarray  # of what is left to eliminate
    signed: np.ndarray  # the panel's rows of L, times the signs
    panel: np.ndarray  # its columns of what is left to eliminate


def workspace(n: int) -> Workspace:
    """Room for up to half of n variables: more flips are priced through the complement."""
    rows = n // 2 + PANEL
    columns = (PENDING + rows + 2 * LANES) // LANES * LANES
    return Workspace(
        moved=np.zeros(n, np.uint32),
        is_flipped=np.zeros(n, np.uint8),
        factor=aligned_zeros((2, rows, columns)),
        signs=np.zeros(columns),
        diagonal=np.zeros((2, rows)),
        signed=aligned_zeros((PANEL, columns)),
        panel=np.zeros((PANEL, rows)),
    )


@kernel(allocates=False)
def price(swept: Swept, work: Workspace, flips: np.ndarray, value: float, floor: float) -> float:
    """The offspring's MI, given S's `value`; or any number below `floor`, if it surely is below.

    NaN leaves it to `Sweep.settle`: rounding could decide the comparison, or spoil the value.
    """
    doubt = error(swept, len(flips))
    band = TIE * max(1.0, doubt / TOLERANCE)
    if abs(value - swept.level[0]) > TOLERANCE:  # a sum of gains outlives the matrices that gave them
        value = swept.level[0]
    fitness = value + _gain(swept, work, flips, floor - band - value)
    if fitness < floor - band or (fitness > floor + band and doubt <= TOLERANCE):
        return fitness
    return np.nan


@kernel(allocates=False)
def _gain(swept: Swept, work: Workspace, flips: np.ndarray, floor: float) -> float:
    """The change in MI; or, as soon as that is known to be below `floor`, an upper bound below `floor`."""
    if len(flips) == 1:
        return 0.5 * np.log(swept.pivots[0, flips[0]] * swept.pivots[1, flips[0]])
    leaves, count = _arrange(swept.inside, work, flips)
    waiting = swept.waiting[0] + swept.waiting[1]
    for which in range(2):
        for position in range(waiting):
            update, work.signs[position] = pending_update(swept, which, position)
            for i in range(count):
                work.factor[which, i, position] = update[work.moved[i]]
        for i in range(count):
            work.diagonal[which, i] = swept.pivots[which, work.moved[i]]
            work.signs[waiting + i] = -1.0 if i < leaves else 1.0
    gain = 0.0
    for first in range(0, count, PANEL):
        # By submodularity, the remaining joins gain together at most what each would gain alone.
        if first >= leaves:
            bound = gain + _single_gains(work.diagonal, first, count)
            if bound < floor:
                return bound
        for which in range(2):
            _fill_panel(swept.base[which], work, work.factor[which], waiting, first, count)
            gain += _eliminate_panel(work, which, waiting, first, count)
    return gain


@inlined
def _arrange(inside: np.ndarray, work: Workspace, flips: np.ndarray) -> tuple[int, int]:
    """Fill `work.moved`, and return how many leave and how many move."""
    complement = 2 * len(flips) > len(inside)  # the offspring's complement has the same MI, and is nearer
    in_order = complement or len(flips) >= _SORT_FROM
    for v in flips:
        work.is_flipped[v] = 1
    leaves = count = 0
    for side in (1, 0):
        leaves = count
        for index in range(len(inside) if in_order else len(flips)):
            v = np.uint32(index) if in_order else flips[index]
            work.moved[count] = v
            count += (inside[v] == side) & (work.is_flipped[v] != complement)
    for v in flips:
        work.is_flipped[v] = 0
    return leaves, count


@inlined
def _single_gains(diagonal: np.ndarray, first: int, count: int) -> float:
    total, product = 0.0, 1.0
    for i in range(first, count):
        product *= diagonal[0, i] * diagonal[1, i]
        if not 1e-100 < product < 1e100:
            total, product = total + np.log(product), 1.0
    return 0.5 * (total + np.log(product))


@kernel(allocates=False, fastmath={"contract", "reassoc", "nsz"})
def _fill_panel(
    base: np.ndarray, work: Workspace, factor: np.ndarray, waiting: int, first: int, count: int
) -> None:
    """The next four columns of the block, less what the earlier columns of L account for."""
    done, signed, panel = waiting + first, work.signed, work.panel
    padded = (done + LANES - 1) // LANES * LANES  # with zeros, to whole vectors
    for j in range(PANEL):
        for t in range(padded):
            signed[j, t] = factor[first + j, t] * work.signs[t] if t < done else 0.0
    for i in range(first, count, 4):
        # Sixteen dot products at once stay in registers, and need one load for two multiplications.
        a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = c0 = c1 = c2 = c3 = d0 = d1 = d2 = d3 = 0.0
        for t in range(padded):
            a, b, c, d = signed[0, t], signed[1, t], signed[2, t], signed[3, t]
            r0, r1, r2, r3 = factor[i, t], factor[i + 1, t], factor[i + 2, t], factor[i + 3, t]
            a0, a1, a2, a3 = a0 + a * r0, a1 + a * r1, a2 + a * r2, a3 + a * r3
            b0, b1, b2, b3 = b0 + b * r0, b1 + b * r1, b2 + b * r2, b3 + b * r3
            c0, c1, c2, c3 = c0 + c * r0, c1 + c * r1, c2 + c * r2, c3 + c * r3
            d0, d1, d2, d3 = d0 + d * r0, d1 + d * r1, d2 + d * r2, d3 + d * r3
        for j, sums in enumerate(((a0, a1, a2, a3), (b0, b1, b2, b3), (c0, c1, c2, c3), (d0, d1, d2, d3))):
            for offset in range(4):
                panel[j, np.uint64(i + offset)] = sums[offset]
    for j in range(min(PANEL, count - first)):
        v = work.moved[first + j]
        for i in range(first + j + 1, count):
            u = work.moved[np.uint64(i)]
            panel[j, np.uint64(i)] = base[min(u, v), max(u, v)] - panel[j, np.uint64(i)]


@inlined
def _eliminate_panel(work: Workspace, which: int, waiting: int, first: int, count: int) -> float:
    """Turn the panel into columns of L, and return ½ log |product of its pivots|."""
    product, width = 1.0, min(PANEL, count - first)
    for j in range(width):
        here = first + j
        pivot, sign = abs(work.diagonal[which, here]), work.signs[waiting + here]
        product *= pivot
        column, diagonal = work.panel[j, here + 1 : count], work.diagonal[which, here + 1 : count]
        scale = 1 / np.sqrt(pivot)
        for i in range(len(column)):
            column[i] *= scale
            diagonal[i] -= sign * column[i] * column[i]
        for i in range(len(column)):
            work.factor[which, np.uint64(here + 1 + i), np.uint64(waiting + here)] = column[i]
        for later in range(j + 1, width):
            target, weight = work.panel[later, here + 1 : count], sign * column[later - j - 1]
            for i in range(len(column)):
                target[i] -= weight * column[i]
    return 0.5 * np.log(product)
