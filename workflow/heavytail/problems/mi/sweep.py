"""Σ and Σ⁻¹ kept swept on a set S.

For M swept on S and any flipped set F, det M_(S△F) / det M_S = |det (swept M)_FF|. Sweeping or unsweeping v
subtracts ±u·uᵀ, where u is column v over √|pivot|. Such updates wait in `pending` and are applied in blocks.

A sweep rounds entry [i, j] by about ε·dᵢ·dⱼ, where dᵢ² is Mᵢᵢ outside S and (M⁻¹)ᵢᵢ inside. A determinant
of flips magnifies that by the d of the opposite sides, so each variable swept moves the MI of any set by
about ε·Σᵢ Mᵢᵢ(M⁻¹)ᵢᵢ at most. This needs the row of v to be cleared and written anew: merely updated, it
keeps the rounding of its former side, and the error is ε·Σᵢ max(Mᵢᵢ, (M⁻¹)ᵢᵢ)², the square of the condition.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from heavytail.compiling.decorators import allocation_free, inlined, kernel
from heavytail.problems.mi.plain import MutualInformation

PENDING = 80  # updates that wait for one pass over the matrices
BLOCK = 64  # columns swept at once, when many variables flip
TOLERANCE = 2e-7  # nats: the error up to which the swept matrices' values are used
TIE = 5 * TOLERANCE  # covers two values, each within 2·TOLERANCE of its set's
_CLEAR_ABOVE = 16  # up to this diagonal, updating a row costs about one digit more than clearing it


class Swept(NamedTuple):
    """Invariant: off the diagonal, swept = `base` − Σ_joins u·uᵀ + Σ_leaves u·uᵀ. Axis 0 is Σ, Σ⁻¹."""

    base: np.ndarray  # [2, n, n]; only entries [i, j] with i < j are valid
    pivots: np.ndarray  # [2, n]: the diagonal, always up to date; negative on S
    pending: np.ndarray  # [2, PENDING, n]: joins fill it from the front, leaves from the back
    waiting: np.ndarray  # how many joins and leaves are pending
    inside: np.ndarray  # S, a byte a variable
    level: np.ndarray  # [1]: MI(S), by the pivots taken
    moves: np.ndarray  # [1]: variables swept or unswept since the matrices were fresh
    rounding: float  # the error in nats that each of them may add
    clears: bool  # whether a variable's row is cleared when it moves


class Sweep:
    """Owns the swept matrices. One serves many runs, one after another."""

    def __init__(self, information: MutualInformation) -> None:
        n, diagonals = information.n, information.matrices.diagonal(axis1=1, axis2=2)
        clears = bool(diagonals.max() > _CLEAR_ABOVE)
        magnification = diagonals.prod(axis=0) if clears else diagonals.max(axis=0) ** 2
        self.information = information
        self.state = Swept(
            base=np.empty((2, n, n)),
            pivots=np.empty((2, n)),
            pending=np.empty((2, PENDING, n)),
            waiting=np.zeros(2, np.int64),
            inside=np.zeros(n, np.uint8),
            level=np.zeros(1),
            moves=np.zeros(1, np.int64),
            rounding=float(np.finfo(float).eps * magnification.sum()),
            clears=clears,
        )

    def reset(self, inside: np.ndarray) -> float:
        """Sweep afresh on a set, and return its MI."""
        members = np.flatnonzero(inside)
        self.state.base[:] = self.information.matrices
        self.state.pivots[:] = self.information.matrices.diagonal(axis1=1, axis2=2)
        self.state.waiting[:] = self.state.inside[:] = self.state.level[:] = self.state.moves[:] = 0
        self._sweep_blocks(members)
        trusted = error(self.state, 0) <= TOLERANCE
        return float(self.state.level[0]) if trusted else self.information(self.state.inside)

    def flip(self, flips: np.ndarray) -> None:
        """Move these variables in or out of S."""
        if try_flip(self.state, flips):
            return
        if _is_worn(self.state, len(flips)):
            self.reset(self._offspring(flips))
            return
        self._flush()
        if not try_flip(self.state, flips):
            self._sweep_blocks(flips.astype(np.int64))

    def settle(self, flips: np.ndarray, value: float, floor: float) -> float:
        """The offspring's MI by the plain formula, where `price` gives NaN."""
        fitness = self.information(self._offspring(flips))
        if abs(fitness - floor) > TIE:
            return fitness
        # The floor derives from `value`, whose own error must not decide a tie.
        return value + (fitness - self.information(self.state.inside))

    def _offspring(self, flips: np.ndarray) -> np.ndarray:
        offspring = self.state.inside.copy()
        offspring[flips] ^= 1
        return offspring

    def _flush(self) -> None:
        joins, leaves = self.state.waiting
        for base, pending in zip(self.state.base, self.state.pending, strict=True):
            _subtract_outer(base, pending[:joins].T, 1)
            _subtract_outer(base, pending[PENDING - leaves :].T, -1)
        self.state.waiting[:] = 0

    def _sweep_blocks(self, flips: np.ndarray) -> None:
        """Flip many variables, with nothing pending."""
        inside, level, clears = self.state.inside, self.state.level, self.state.clears
        for base, pivots in zip(self.state.base, self.state.pivots, strict=True):
            for sign, movers in ((-1, flips[inside[flips] == 1]), (1, flips[inside[flips] == 0])):
                movers = np.sort(movers)
                for first in range(0, len(movers), BLOCK):
                    level += _sweep_block(base, pivots, movers[first : first + BLOCK], sign, clears)
        inside[flips] ^= 1
        self.state.moves[0] += len(flips)


def _sweep_block(base: np.ndarray, pivots: np.ndarray, block: np.ndarray, sign: int, clears: bool) -> float:
    """Sweep (+1) or unsweep (−1) one matrix on some variables, and return ½ log |det| of their block."""
    columns, diagonal = _columns(base, block).T, (block, np.arange(len(block)))
    columns[diagonal] = pivots[block]
    factor = np.linalg.cholesky(sign * columns[block])
    if clears:
        base[block] = base[:, block] = columns[block] = pivots[block] = 0
        columns[diagonal] = -sign
        columns = blas.dtrsm(1.0, factor, columns, side=True, lower=True, trans_a=True, overwrite_b=True)
    else:
        columns[diagonal] -= sign
        inverse, _ = lapack.dtrtri(factor, lower=True)  # twice as fast as solving, but less stable
        columns = blas.dtrmm(1.0, inverse, columns, side=True, lower=True, trans_a=True, overwrite_b=True)
    _subtract_outer(base, columns, sign)
    pivots -= sign * np.einsum("ij,ij->i", columns, columns)
    pivots[block] -= 0 if clears else 2 * sign
    return float(np.log(factor.diagonal()).sum())


def _subtract_outer(base: np.ndarray, columns: np.ndarray, sign: int) -> None:
    if columns.size:
        blas.dsyrk(-sign, columns, 1.0, base.T, lower=True, overwrite_c=True)


@inlined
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


@allocation_free
def error(swept: Swept, count: int) -> float:
    """A cautious estimate of the error in the MI of a set `count` flips away, as if no roundings cancel."""
    return swept.rounding * (swept.moves[0] + count)


@allocation_free
def _is_worn(swept: Swept, count: int) -> bool:
    """Whether to sweep afresh. Waiting for 2n moves keeps the cost of that below theirs."""
    return error(swept, count) > TOLERANCE and swept.moves[0] + count > 2 * len(swept.inside)


@inlined
def _clear_row(swept: Swept, which: int, v: int) -> None:
    for i in range(len(swept.inside)):
        swept.base[which, min(i, v), max(i, v)] = 0.0
    for position in range(swept.waiting[0] + swept.waiting[1]):
        pending_update(swept, which, position)[0][v] = 0.0


@kernel(allocates=False, fastmath={"contract"})
def try_flip(swept: Swept, flips: np.ndarray) -> bool:
    """Flip by pending updates; or change nothing and return False, if it takes `Sweep.flip`."""
    if len(flips) + swept.waiting[0] + swept.waiting[1] > PENDING or _is_worn(swept, len(flips)):
        return False
    for v in flips:
        leaving, joins, leaves = swept.inside[v], swept.waiting[0], swept.waiting[1]
        sign = 1.0 - 2 * leaving
        for which in range(2):
            pivots = swept.pivots[which]
            column = swept.pending[which, PENDING - 1 - leaves if leaving else joins]
            _copy_column(swept.base[which], np.int64(v), column)
            for position in range(joins + leaves):
                update, row_sign = pending_update(swept, which, position)
                factor = row_sign * update[v]
                for i in range(len(column)):
                    column[i] -= factor * update[i]
            pivot = pivots[v]
            if swept.clears:
                _clear_row(swept, which, np.int64(v))
            column[v] = -sign if swept.clears else pivot - sign
            scale = 1 / np.sqrt(abs(pivot))
            for i in range(len(column)):
                column[i] *= scale
                pivots[i] -= sign * column[i] * column[i]
            pivots[v] = -1 / pivot
            swept.level[0] += 0.5 * np.log(abs(pivot))
        swept.waiting[leaving] += 1
        swept.inside[v] ^= 1
    swept.moves[0] += len(flips)
    return True
