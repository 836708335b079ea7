"""The (1+1) EA on mutual information under |S| ≤ k, with the same decisions as computing it from scratch."""

import math
from collections.abc import Sequence

import numpy as np

from heavytail.core.compiled import kernel
from heavytail.problems.mi.pricing import Workspace, price, workspace
from heavytail.problems.mi.sweep import Sweep, Swept
from heavytail.search.ea import Run
from heavytail.search.mutation import Sampler, draw, start


def run_mi(
    sweep: Sweep, k: int, law: Sampler, stream: np.ndarray, evaluations: Sequence[int] | np.ndarray
) -> Run:
    """One run, recorded after each of the ascending `evaluations`."""
    bits, order = start(stream, sweep.information.n)
    inside, work = sweep.state.inside, workspace(len(bits))
    inside[:] = bits
    value, step = None, 0  # the matrices are swept only once the set is feasible
    values, sizes = [], []
    for stop in map(int, evaluations):
        if value is None:
            step = _shrink(inside, k, law, stream, order, step, stop - 1)
            if np.count_nonzero(inside) <= k:
                value = sweep.reset(inside)
        while value is not None and step < stop - 1:
            step, count, fitness = _next_candidate(
                sweep.state, work, k, law, stream, order, value, step, stop - 1
            )
            if count:
                value = _select(sweep, order[:count], value, fitness)
        sizes.append(np.count_nonzero(inside))
        values.append(float(k - sizes[-1]) if value is None else max(value, 0.0))
    return Run(np.array(values), np.array(sizes), inside.astype(bool))


def _select(sweep: Sweep, flips: np.ndarray, value: float, fitness: float) -> float:
    """Accept or reject a feasible offspring, and return the survivor's fitness."""
    if math.isnan(fitness):
        fitness = sweep.settle(flips, value, value)
    if fitness < value:
        return value
    sweep.flip(flips)
    return fitness


@kernel(inline="always")
def _growth(inside: np.ndarray, flips: np.ndarray) -> int:
    growth = len(flips)
    for position in flips:
        growth -= 2 * int(inside[position] != 0)
    return growth


@kernel(inline="always")
def _excess(inside: np.ndarray, k: int) -> int:
    excess = -k
    for bit in inside:
        excess += int(bit != 0)
    return excess


@kernel
def _shrink(
    inside: np.ndarray, k: int, law: Sampler, stream: np.ndarray, order: np.ndarray, step: int, last: int
) -> int:
    """Evolve an infeasible set by its size alone, until it is feasible or `last` steps are done."""
    excess = _excess(inside, k)
    while excess > 0 and step < last:
        flips = order[: draw(stream, law, order, step)]
        step += 1
        growth = _growth(inside, flips)
        if growth <= 0:
            excess += growth
            for position in flips:
                inside[position] ^= 1
    return step


@kernel
def _next_candidate(
    swept: Swept,
    work: Workspace,
    k: int,
    law: Sampler,
    stream: np.ndarray,
    order: np.ndarray,
    value: float,
    step: int,
    last: int,
) -> tuple[int, int, float]:
    """Skip offspring that are surely rejected. Return the steps done, and the next one's flips and price.

    The count is 0 once `last` steps are done.
    """
    room = -_excess(swept.inside, k)
    while step < last:
        flips = order[: draw(stream, law, order, step)]
        step += 1
        if len(flips) > 0 and _growth(swept.inside, flips) <= room:
            fitness = price(swept, work, flips, value, value)
            if not fitness < value:
                return step, len(flips), fitness
    return step, 0, 0.0
