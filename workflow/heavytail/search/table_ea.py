"""The (1+1) EA on a function that is tabulated for all 2ⁿ sets. `ea.parents` is its reference."""

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.search import rng
from heavytail.search.mutation import Sampler, draw_count, draw_flips, start


def run_table(
    table: np.ndarray, law: Sampler, stream: np.ndarray, budget: int, target: float, optimum: float
) -> tuple[float, int | None]:
    """The best value within the budget, and the first evaluation that reached `target`, if any did.

    Bit v of an index into the table says whether v is in the set. The run ends early at the optimum.
    """
    bits, order = start(stream, len(table).bit_length() - 1)
    parent = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
    best, reached = _search(table, law, stream, parent, order, budget, target, optimum)
    return best, reached or None


@kernel
def _search(
    table: np.ndarray,
    law: Sampler,
    stream: np.ndarray,
    parent: int,
    order: np.ndarray,
    budget: int,
    target: float,
    optimum: float,
) -> tuple[float, int]:
    state, spent, reached = rng.load(stream), 1, 0
    while True:
        if reached == 0 and table[parent] >= target:
            reached = spent
        if spent == budget or table[parent] >= optimum:
            return table[parent], reached
        count, state = draw_count(state, law, spent - 1)
        state = draw_flips(state, order, count)
        offspring = parent
        for index in range(count):
            offspring ^= 1 << int(np.int64(order[index]))
        if table[offspring] >= table[parent]:
            parent = offspring
        spent += 1
