"""Ways to run the (1+1) EA. Each returns the CPU seconds that one evaluation takes on average."""

import array
import time
from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.problems.interface import Instance
from heavytail.search import rng
from heavytail.search.engine import Engine
from heavytail.search.mutation import Sampler, draw_count, draw_flips, new_chance
from heavytail.search.reference import run_plain
from heavytail.search.solvers import solver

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


@kernel(allocates=False)
def _draw_only(stream: np.ndarray, law: Sampler, permutation: np.ndarray, steps: int) -> None:
    state = rng.load(stream)
    for step in range(steps):
        flips, state = draw_count(state, law, step)
        state = draw_flips(state, permutation, flips)
    rng.store(state, stream)


def ours(instance: Instance, operator: str, evaluations: int) -> float:
    """The engine, after a first run has set up what a job's runs share."""
    engine = Engine(instance, solver(None, operator), [evaluations])
    engine.run(rng.stream(0))
    return timed(engine.run, evaluations)


def check(instance: Instance) -> float:
    """Scoring a set from scratch, as a job does once after each run."""
    inside = np.random.default_rng(1).random(instance.n) < 0.5
    instance.function(inside)
    return timed(lambda stream: instance.function(inside), 1)


def limit(n: int, law: Sampler, evaluations: int) -> float:
    """Drawing the same flips, with no evaluation."""
    _draw_only(rng.stream(0), law, np.arange(n, dtype=np.uint32), 1)

    def run(stream: np.ndarray) -> None:
        chance = new_chance(stream, law, n)
        chance.random_set()
        _draw_only(stream, law, chance.permutation, evaluations - 1)

    return timed(run, evaluations)


def recounting(cut: Callable[[np.ndarray], int], n: int, law: Sampler, evaluations: int) -> float:
    """The plain reference: NumPy counts each offspring's cut from scratch."""
    return timed(lambda stream: run_plain(cut, n, law, stream, [evaluations]), evaluations)


def cholesky(instance: Instance, k: int, operator: str, evaluations: int) -> float:
    """Two Cholesky factorizations for each feasible offspring.

    The cost changes along a run, so this replays a whole one, and evaluates one in `CHOLESKY_EVERY`.
    """
    engine = Engine(instance, solver(None, operator), np.arange(1, evaluations + 1))
    trace, chance = engine.run(rng.stream(0)).fitness, new_chance(rng.stream(0), engine.law, instance.n)
    parent, costs = chance.random_set(), []
    for step in range(1, evaluations):
        offspring = parent.copy()
        offspring[chance.mutation()] ^= 1
        if step % CHOLESKY_EVERY == 0:
            began = time.process_time()
            instance.function(offspring)
            costs.append(time.process_time() - began)
        if trace[step] > trace[step - 1] or k < offspring.sum() == parent.sum():
            parent = offspring
    return float(np.mean(costs))


def ioh(problem: Any, n: int, law: Sampler, evaluations: int) -> float:
    """IOHexperimenter's C++ function, called on one list that is flipped in place: its fastest use."""

    def run(stream: np.ndarray) -> None:
        problem.reset()
        chance = new_chance(stream, law, n)
        x = chance.random_set().tolist()
        best = problem(x)
        for _ in range(evaluations - 1):
            positions = chance.mutation().tolist()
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
        chance = new_chance(stream, law, n)
        bits = chance.random_set()

        def mutate(individual: Any) -> tuple[Any]:
            np.frombuffer(individual, np.uint8)[chance.mutation()] ^= 1
            return (individual,)

        toolbox = base.Toolbox()
        toolbox.register("mutate", mutate)
        toolbox.register("evaluate", lambda individual: (cut(np.frombuffer(individual, bool)),))
        toolbox.register("select", lambda both, size: tools.selBest(both[::-1], size))  # ties go to the child
        algorithms.eaMuPlusLambda([creator.Bits(bits)], toolbox, 1, 1, 0, 1, evaluations - 1, verbose=False)

    return timed(run, evaluations)
