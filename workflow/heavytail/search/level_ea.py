"""The (1+1) EA on a function of the number of ones, until the optimum. `ea.parents` is its reference."""

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.search import rng
from heavytail.search.mutation import Sampler, draw_count, draw_flips, start


def optimization_time(landscape: np.ndarray, law: Sampler, stream: np.ndarray) -> int:
    """Evaluations of one run until it has the largest of the n + 1 values, the start included."""
    bits, order = start(stream, len(landscape) - 1)
    return _climb(landscape, landscape.max(), law, stream, bits, int(bits.sum()), order)


@kernel
def _climb(
    landscape: np.ndarray,
    optimum: int,
    law: Sampler,
    stream: np.ndarray,
    bits: np.ndarray,
    ones: int,
    order: np.ndarray,
) -> int:
    state, step = rng.load(stream), 0
    while landscape[ones] < optimum:
        count, state = draw_count(state, law, step)
        state = draw_flips(state, order, count)
        offspring = ones + count
        for index in range(count):
            offspring -= 2 * np.int64(bits[order[index]])
        if landscape[offspring] >= landscape[ones]:
            ones = offspring
            for index in range(count):
                bits[order[index]] ^= 1
        step += 1
    return step + 1
