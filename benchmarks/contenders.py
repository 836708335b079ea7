"""Ways to run the (1+1) EA. Each returns the CPU seconds that one evaluation takes on average."""

import array
import time
from collections.abc import Callable
from itertools import count
from typing import Any

import numba
import numpy as np

from heavytail.problems.mi.search import run_mi
from heavytail.problems.mi.sweep import Sweep
from heavytail.search import rng
from heavytail.search.ea import run_plain
from heavytail.search.mutation import Sampler, draw_count, draw_flips, mutations, start

LEAST_SECONDS = 0.25
CHOLESKY_EVERY = 25


def timed(run: Callable[[np.ndarray], object], evaluations: int) -> float:
    """Time whole runs, their start included, on streams 0, 1, … until `LEAST_SECONDS` have passed."""
    began = time.process_time()
    for runs in count(1):
        run(rng.stream(runs - 1))
        if (spent := time.process_time() - began) >= LEAST_SECONDS:
            break
    return spent / (runs * evaluations)


@numba.njit(_nrt=False, error_model="numpy")  # type: ignore[call-overload]
def _draw_only(stream: np.ndarray, law: Sampler, order: np.ndarray, steps: int) -> None:
    state = rng.load(stream)
    for step in range(steps):
        flips, state = draw_count(state, law, step)
        state = draw_flips(state, order, flips)
    rng.store(state, stream)


def limit(n: int, law: Sampler, evaluations: int) -> float:
    """Drawing the same flips, with no evaluation."""
    _draw_only(rng.stream(0), law, np.arange(n, dtype=np.uint32), 1)
    return timed(lambda stream: _draw_only(stream, law, start(stream, n)[1], evaluations - 1), evaluations)


def recounting(cut: Callable[[np.ndarray], int], n: int, law: Sampler, evaluations: int) -> float:
    """The plain reference: NumPy counts each offspring's cut from scratch."""
    return timed(lambda stream: run_plain(cut, n, law, stream, [evaluations]), evaluations)


def cholesky(sweep: Sweep, k: int, law: Sampler, evaluations: int) -> float:
    """Two Cholesky factorizations for each feasible offspring.

    The cost changes along a run, so this replays a whole one, and evaluates one in `CHOLESKY_EVERY`.
    """
    trace = run_mi(sweep, k, law, rng.stream(0), np.arange(1, evaluations + 1)).fitness
    fitness, stream = sweep.information.constrained(k), rng.stream(0)
    parent, order = start(stream, sweep.information.n)
    costs = []
    for step, flips in zip(range(1, evaluations), mutations(stream, law, order), strict=False):
        offspring = parent.copy()
        offspring[flips] ^= 1
        if step % CHOLESKY_EVERY == 0:
            began = time.process_time()
            fitness(offspring)
            costs.append(time.process_time() - began)
        if trace[step] > trace[step - 1] or k < offspring.sum() == parent.sum():
            parent = offspring
    return float(np.mean(costs))


def ioh(problem: Any, n: int, law: Sampler, evaluations: int) -> float:
    """IOHexperimenter's C++ function, called on one list that is flipped in place: its fastest use."""

    def run(stream: np.ndarray) -> None:
        problem.reset()
        bits, order = start(stream, n)
        x = bits.tolist()
        best = problem(x)
        for _, flips in zip(range(evaluations - 1), mutations(stream, law, order), strict=False):
            positions = flips.tolist()
            for position in positions:
                x[position] ^= 1
            if (value := problem(x)) >= best:
                best = value
            else:
                for position in positions:
                    x[position] ^= 1

    return timed(run, evaluations)


def deap(cut: Callable[[np.ndarray], int], n: int, law: Sampler, evaluations: int) -> float:
    """DEAP's (μ + λ) algorithm with μ = λ = 1, array individuals, our flips and NumPy's count."""
    from deap import algorithms, base, creator, tools

    if not hasattr(creator, "Bits"):
        creator.create("Cut", base.Fitness, weights=(1.0,))
        creator.create("Bits", array.array, typecode="B", fitness=creator.Cut)

    def run(stream: np.ndarray) -> None:
        bits, order = start(stream, n)
        flips = mutations(stream, law, order)

        def mutate(individual: Any) -> tuple[Any]:
            np.frombuffer(individual, np.uint8)[next(flips)] ^= 1
            return (individual,)

        toolbox = base.Toolbox()
        toolbox.register("mutate", mutate)
        toolbox.register("evaluate", lambda individual: (cut(np.frombuffer(individual, bool)),))
        toolbox.register("select", lambda both, size: tools.selBest(both[::-1], size))  # ties go to the child
        algorithms.eaMuPlusLambda([creator.Bits(bits)], toolbox, 1, 1, 0, 1, evaluations - 1, verbose=False)

    return timed(run, evaluations)
