"""The cuts of 256 sets in one pass over the arcs: each vertex has a vector with a bit for each set."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.compiling.instructions import HALF, aligned_zeros, prefetch, store_and_not
from heavytail.problems.cut.table import Arcs

SETS = 64 * HALF
_ROW = 32 * HALF  # words that are added at a time
_ARCS = 2 * _ROW // HALF
_LEVELS = 40
BLOCK_BITS = 15  # the vectors of so many heads, 1 MB, stay in the CPU's cache


class Batch(NamedTuple):
    sets: np.ndarray  # uint64 [SETS, ⌈n/64⌉]: the sets to count, as bits
    cuts: np.ndarray  # the result
    vectors: np.ndarray  # `sets`, transposed and flattened
    rows: np.ndarray  # for each binary digit of the counts: their sum so far, and two rows to add to it
    ends: np.ndarray  # each arc's tail and head, one block of heads after another
    is_listed: np.ndarray  # [1]: whether `ends` is filled, which the first pass does


def empty_batch(arcs: Arcs) -> Batch:
    """Room for sets on this graph. Its pages cost no memory until they are used."""
    words = -(-len(arcs.out) // 64)
    return Batch(
        np.zeros((SETS, words), np.uint64),
        np.zeros(SETS, np.int64),
        aligned_zeros((SETS * words,), np.uint64),
        aligned_zeros((3 * _LEVELS * _ROW,), np.uint64),
        np.empty(2 * int(arcs.out.sum()), np.uint32),
        np.zeros(1, bool),
    )


def pass_cost(arcs: Arcs) -> float:
    """Roughly how many entries of rows could be scanned in the time of one pass."""
    return 2.0 * arcs.out.sum() + 30.0 * len(arcs.out)


@kernel(allocates=False)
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


@kernel
def _list_arcs(arcs: Arcs, ends: np.ndarray) -> None:
    """A counting sort."""
    places = np.zeros((len(arcs.out) >> BLOCK_BITS) + 2, np.int64)  # of each block's next arc
    for tail in range(len(arcs.out)):
        for head in arcs.neighbours[arcs.offsets[tail] :][: arcs.out[tail]]:
            places[np.uint64((head >> BLOCK_BITS) + 1)] += 2
    for block in range(1, len(places)):
        places[block] += places[block - 1]
    for tail in range(len(arcs.out)):
        for head in arcs.neighbours[arcs.offsets[tail] :][: arcs.out[tail]]:
            place = places[np.uint64(head >> BLOCK_BITS)]
            ends[np.uint64(place)], ends[np.uint64(place + 1)] = tail, head
            places[np.uint64(head >> BLOCK_BITS)] = place + 2


@kernel(allocates=False)
def _add_arcs(batch: Batch, added: int) -> None:
    """Add the next arcs, as two rows, to the lowest digit. Carries wait a level up until two are there."""
    rows, ends = batch.rows, batch.ends[2 * _ARCS * added :]
    if len(ends) < 2 * _ARCS:
        rows[_ROW : 3 * _ROW] = 0
    elif len(ends) >= 4 * _ARCS:
        for index in range(2 * _ARCS, 4 * _ARCS):
            prefetch(batch.vectors, HALF * np.int64(ends[index]))
    for arc in range(min(_ARCS, len(ends) // 2)):
        tail, head = HALF * np.int64(ends[2 * arc]), HALF * np.int64(ends[2 * arc + 1])
        store_and_not(rows, _ROW + HALF * arc, batch.vectors, tail, head)
    for level in range(_LEVELS - 1):
        second = added >> level & 1
        here, carry = rows[3 * level * _ROW :], rows[(3 * level + 4 + second) * _ROW :]
        for index in range(_ROW):
            total, one, other = here[index], here[_ROW + index], here[2 * _ROW + index]
            here[index] = total ^ one ^ other
            carry[index] = (total & one) | ((total ^ one) & other)
        if not second:
            return


@kernel(allocates=False)
def count_cuts(arcs: Arcs, batch: Batch) -> None:
    """Fill `batch.cuts` with the cuts of `batch.sets`."""
    if not batch.is_listed[0]:
        _list_arcs(arcs, batch.ends)
        batch.is_listed[0] = True
    _transpose(batch.sets, batch.vectors)
    rows, added = batch.rows, len(batch.ends) // (2 * _ARCS) + 1
    rows[:] = 0
    for before in range(added):
        _add_arcs(batch, before)
    batch.cuts[:] = 0
    for level in range(_LEVELS):
        carried = level > 0 and added >> (level - 1) & 1
        for index in range((1 + carried) * _ROW):
            word, cuts = rows[3 * level * _ROW + index], batch.cuts[64 * (index % HALF) :]
            if word:
                for bit in range(64):
                    cuts[bit] += np.int64(word >> np.uint64(bit) & np.uint64(1)) << level
