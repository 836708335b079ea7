"""The cuts of 256 sets in one pass over the arcs: each vertex has a vector with a bit for each set."""

from typing import NamedTuple

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.core.instructions import HALF, aligned_zeros, prefetch, store_and_not
from heavytail.problems.cut.table import Arcs

SETS = 64 * HALF
_ROW = 32 * HALF  # words that are added at a time
_ARCS = 2 * _ROW // HALF
_LEVELS = 40


class Batch(NamedTuple):
    sets: np.ndarray  # uint64 [SETS, ⌈n/64⌉]: the sets to count, as bits
    cuts: np.ndarray  # the result
    vectors: np.ndarray  # `sets`, transposed and flattened
    rows: np.ndarray  # for each binary digit of the counts: their sum so far, and two rows to add to it
    ends: np.ndarray  # where the vectors of the next arcs are, which are on their way into the cache


def empty_batch(words: int) -> Batch:
    """Room for sets of this many words. Its pages cost no memory until they are used."""
    return Batch(
        np.zeros((SETS, words), np.uint64),
        np.zeros(SETS, np.int64),
        aligned_zeros((SETS * words,), np.uint64),
        aligned_zeros((3 * _LEVELS * _ROW if words else 0,), np.uint64),
        np.zeros(2 * _ARCS, np.int64),
    )


def pass_cost(arcs: Arcs) -> float:
    """Roughly how many entries of rows could be scanned in the time of one pass."""
    return 4.0 * arcs.out.sum() + 20.0 * len(arcs.out)


@kernel(_nrt=False)
def _transpose(sets: np.ndarray, vectors: np.ndarray) -> None:
    for word in range(sets.shape[1]):
        block = vectors[SETS * word : SETS * (word + 1)]
        for index in range(SETS):
            block[np.uint64(HALF * (index & 63) + (index >> 6))] = sets[index, word]
        mask = np.uint64(0xFFFFFFFF)
        for stage in range(6):  # swap the off-diagonal halves of ever smaller squares
            shift = np.uint64(32 >> stage)
            apart = np.uint64(HALF) * shift
            for pair in range(SETS // 2):
                low = np.uint64(2 * pair) - (np.uint64(pair) & (apart - np.uint64(1)))
                moved = ((block[low] >> shift) ^ block[low + apart]) & mask
                block[low] ^= moved << shift
                block[low + apart] ^= moved
            mask ^= mask << (shift >> np.uint64(1))


@kernel(_nrt=False)
def _add_arcs(batch: Batch, count: int, added: int) -> None:
    """Add the waiting arcs, as two rows, to the lowest digit. Carries wait a level up until two are there."""
    rows = batch.rows
    for arc in range(count):
        store_and_not(rows, _ROW + HALF * arc, batch.vectors, batch.ends[2 * arc], batch.ends[2 * arc + 1])
    for level in range(_LEVELS - 1):
        second = added >> level & 1
        here, carry = rows[3 * level * _ROW :], rows[(3 * level + 4 + second) * _ROW :]
        for index in range(_ROW):
            total, one, other = here[index], here[_ROW + index], here[2 * _ROW + index]
            here[index] = total ^ one ^ other
            carry[index] = (total & one) | ((total ^ one) & other)
        if not second:
            return


@kernel(_nrt=False)
def count_cuts(arcs: Arcs, batch: Batch) -> None:
    """Fill `batch.cuts` with the cuts of `batch.sets`."""
    vectors, rows = batch.vectors, batch.rows
    _transpose(batch.sets, vectors)
    rows[:] = 0
    ends, waiting, added, last = batch.ends, 0, 0, len(arcs.out) - 1
    for tail in range(last + 1):
        first = arcs.offsets[tail]
        prefetch(arcs.neighbours, arcs.offsets[min(tail + 4, last)])
        for entry in range(first, first + arcs.out[tail]):
            head = HALF * np.int64(arcs.neighbours[np.uint64(entry)])
            prefetch(vectors, head)
            ends[np.uint64(2 * waiting)], ends[np.uint64(2 * waiting + 1)] = HALF * tail, head
            waiting += 1
            if waiting == _ARCS:
                _add_arcs(batch, waiting, added)
                waiting, added = 0, added + 1
    rows[_ROW : 3 * _ROW] = 0
    _add_arcs(batch, waiting, added)
    added += 1
    batch.cuts[:] = 0
    for level in range(_LEVELS):
        carried = level > 0 and added >> (level - 1) & 1
        for index in range((1 + carried) * _ROW):
            word, cuts = rows[3 * level * _ROW + index], batch.cuts[64 * (index % HALF) :]
            if word:
                for bit in range(64):
                    cuts[bit] += np.int64(word >> np.uint64(bit) & np.uint64(1)) << level
