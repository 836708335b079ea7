"""The (1+1) EA on the directed cut, with the same decisions as recounting."""

from collections.abc import Sequence

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.problems.cut.pricing import is_accepted, may_gain
from heavytail.problems.cut.table import SIDE, Arcs, Cut, empty_cut, fill, flip, prefetch_row
from heavytail.search import rng
from heavytail.search.ea import Run
from heavytail.search.mutation import Sampler, draw_count, draw_flips, start

FEW = 16  # up to this many flips, their gains alone often reject an offspring


def run_cut(arcs: Arcs, law: Sampler, stream: np.ndarray, evaluations: Sequence[int] | np.ndarray) -> Run:
    """One run, recorded after each of the ascending `evaluations`."""
    bits, order = start(stream, len(arcs.out))
    cut = empty_cut(arcs)
    record = np.zeros((len(evaluations), 3), np.int64)  # evaluations, fitness, size
    record[:, 0] = evaluations
    _evolve(arcs, cut, bits, order, law, stream, record)
    return Run(record[:, 1], record[:, 2], cut.table[:, SIDE] < 0)


@kernel(_nrt=False)
def _evolve(
    arcs: Arcs,
    cut: Cut,
    bits: np.ndarray,
    order: np.ndarray,
    law: Sampler,
    stream: np.ndarray,
    record: np.ndarray,
) -> None:
    value, size = fill(arcs, cut, bits), 0
    for bit in bits:
        size += bit
    state, step = rng.load(stream), 0
    for point in range(len(record)):
        last = record[point, 0] - 1
        while step < last:
            count, state = draw_count(state, law, step)
            state = draw_flips(state, order, count)
            step += 1
            if count <= FEW and not may_gain(arcs, cut, order, count):
                continue
            if count == 1 or is_accepted(arcs, cut, order, count):
                for index in range(count):
                    if count > FEW:
                        prefetch_row(arcs, cut, order, index, count)
                    gain, move = flip(arcs, cut, order[np.uint64(index)])
                    value, size = value + gain, size + move
        record[point, 1], record[point, 2] = value, size
    rng.store(state, stream)
