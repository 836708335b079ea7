"""Σ and Σ⁻¹ kept swept on a set S.

For M swept on S and any flipped set F, det M_(S△F) / det M_S = |det (swept M)_FF|. Sweeping or unsweeping v
subtracts ±u·uᵀ, where u is column v over √|pivot|. Such updates wait in `pending` and are applied in blocks.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from heavytail.core.compiled import kernel
from heavytail.problems.mi.plain import MutualInformation

PENDING = 80  # updates that wait for one pass over the matrices
BLOCK = 64  # columns swept at once, when many variables flip


class Swept(NamedTuple):
    """Invariant: off the diagonal, swept = `base` − Σ_joins u·uᵀ + Σ_leaves u·uᵀ. Axis 0 is Σ, Σ⁻¹."""

    base: np.ndarray  # [2, n, n]; only entries [i, j] with i < j are valid
    pivots: np.ndarray  # [2, n]: the diagonal, always up to date; negative on S
    pending: np.ndarray  # [2, PENDING, n]: joins fill it from the front, leaves from the back
    waiting: np.ndarray  # how many joins and leaves are pending
    inside: np.ndarray  # S, a byte a variable


class Sweep:
    """Owns the swept matrices. One serves many runs, one after another."""

    def __init__(self, information: MutualInformation) -> None:
        n = information.n
        self.information = information
        self.state = Swept(
            base=np.empty((2, n, n)),
            pivots=np.empty((2, n)),
            pending=np.empty((2, PENDING, n)),
            waiting=np.zeros(2, np.int64),
            inside=np.zeros(n, np.uint8),
        )

    def reset(self, inside: np.ndarray) -> float:
        """Sweep afresh on a set, and return its MI."""
        members = np.flatnonzero(inside)
        self.state.base[:] = self.information.matrices
        self.state.pivots[:] = self.information.matrices.diagonal(axis1=1, axis2=2)
        self.state.waiting[:] = self.state.inside[:] = 0
        return self._sweep_blocks(members)

    def flip(self, flips: np.ndarray) -> None:
        """Move these variables in or out of S."""
        if len(flips) + self.state.waiting.sum() > PENDING:
            self._flush()
        if len(flips) > PENDING:
            self._sweep_blocks(flips.astype(np.int64))
        else:
            _sweep_each(self.state, flips)

    def _flush(self) -> None:
        joins, leaves = self.state.waiting
        for base, pending in zip(self.state.base, self.state.pending, strict=True):
            _subtract_outer(base, pending[:joins].T, 1)
            _subtract_outer(base, pending[PENDING - leaves :].T, -1)
        self.state.waiting[:] = 0

    def _sweep_blocks(self, flips: np.ndarray) -> float:
        """Flip many variables, with nothing pending, and return the change in MI."""
        inside, gain = self.state.inside, 0.0
        for base, pivots in zip(self.state.base, self.state.pivots, strict=True):
            for sign, movers in ((-1, flips[inside[flips] == 1]), (1, flips[inside[flips] == 0])):
                movers = np.sort(movers)
                for first in range(0, len(movers), BLOCK):
                    gain += _sweep_block(base, pivots, movers[first : first + BLOCK], sign)
        inside[flips] ^= 1
        return gain


def _sweep_block(base: np.ndarray, pivots: np.ndarray, block: np.ndarray, sign: int) -> float:
    """Sweep (+1) or unsweep (−1) one matrix on some variables, and return ½ log |det| of their block."""
    columns, diagonal = _columns(base, block).T, (block, np.arange(len(block)))
    columns[diagonal] = pivots[block]
    factor = np.linalg.cholesky(sign * columns[block])
    columns[diagonal] -= sign
    inverse, _ = lapack.dtrtri(factor, lower=True)  # multiplying by it is twice as fast as solving
    columns = blas.dtrmm(1.0, inverse, columns, side=True, lower=True, trans_a=True, overwrite_b=True)
    _subtract_outer(base, columns, sign)
    pivots -= sign * np.einsum("ij,ij->i", columns, columns)
    pivots[block] -= 2 * sign
    return float(np.log(factor.diagonal()).sum())


def _subtract_outer(base: np.ndarray, columns: np.ndarray, sign: int) -> None:
    if columns.size:
        blas.dsyrk(-sign, columns, 1.0, base.T, lower=True, overwrite_c=True)


@kernel(inline="always")
def _copy_column(base: np.ndarray, v: int, column: np.ndarray) -> None:
    for i in range(v):
        column[i] = base[i, v]
    for i in range(v, len(column)):
        column[np.uint64(i)] = base[v, np.uint64(i)]


@kernel
def _columns(base: np.ndarray, block: np.ndarray) -> np.ndarray:
    columns = np.empty((len(block), len(base)))
    for j in range(len(block)):
        _copy_column(base, block[j], columns[j])
    return columns


@kernel(inline="always")
def pending_update(swept: Swept, which: int, position: int) -> tuple[np.ndarray, float]:
    """The position-th pending u of one matrix, and its sign: +1 for a join."""
    joins = swept.waiting[0]
    slot = position if position < joins else PENDING - 1 - (position - joins)
    return swept.pending[which, slot], 1.0 if position < joins else -1.0


@kernel(_nrt=False, fastmath={"contract"})
def _sweep_each(swept: Swept, flips: np.ndarray) -> None:
    for v in flips:
        leaving, joins, leaves = swept.inside[v], swept.waiting[0], swept.waiting[1]
        sign = 1.0 - 2 * leaving
        for which in range(2):
            pivots = swept.pivots[which]
            column = swept.pending[which, PENDING - 1 - leaves if leaving else joins]
            _copy_column(swept.base[which], np.int64(v), column)
            for position in range(joins + leaves):
                update, its_sign = pending_update(swept, which, position)
                factor = its_sign * update[v]
                for i in range(len(column)):
                    column[i] -= factor * update[i]
            pivot = pivots[v]
            column[v] = pivot - sign
            scale = 1 / np.sqrt(abs(pivot))
            for i in range(len(column)):
                column[i] *= scale
                pivots[i] -= sign * column[i] * column[i]
            pivots[v] = -1 / pivot
        swept.waiting[leaving] += 1
        swept.inside[v] ^= 1
