"""Runs on instances with a proven optimum, beside the guarantees of §4 and §5."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from heavytail.paper.theory.files import Row, pmut_beta
from heavytail.paper.theory.small_instances import Instance, instances
from heavytail.paper.theory.states import coins, tabulated
from heavytail.search import rng
from heavytail.search.engine import Engine
from heavytail.search.operators import Operator
from heavytail.search.solvers import EA, Solver, solver


@dataclass(frozen=True)
class Trial:
    """The settings `theory.guarantees`, with the number of runs and the seed."""

    n: Sequence[int]
    instances: int
    budget: int
    epsilon: float
    runs: int
    seed: int

    def target(self, instance: Instance) -> float:
        """The ratio that Theorems 4.2 and 5.2 promise."""
        return 1 / 3 - self.epsilon / instance.n


def operator_rows(chosen: Operator, trial: Trial) -> Iterator[Row]:
    """Each run of the EA with one operator."""
    for instance in instances(trial.n, trial.instances, trial.seed):
        yield from _rows(trial, instance, solver(None, chosen))


def baseline_rows(trial: Trial) -> Iterator[Row]:
    """Each run of each baseline, on the problems that it was made for."""
    for instance in instances(trial.n, trial.instances, trial.seed):
        special = ["lee_local_search"] if instance.constrained else ["feige_local_search", "double_greedy"]
        for name in ("random_set", "random_search", "gsemo", *special):
            yield from _rows(trial, instance, solver(name))


def theorem_bound(name: str, n: int, epsilon: float, constrained: bool) -> float | None:
    """The expected evaluations of Theorem 5.2 or 4.2 with a constant of 1, if it covers this operator."""
    one_flip_moves = n**3 / epsilon * math.log(n / epsilon)
    if constrained:
        family, _, parameter = name.partition("_")
        return n * one_flip_moves if family in ("pmut", "fmut", "unif") and parameter[:1].isdigit() else None
    beta = pmut_beta(name)
    with np.errstate(over="ignore"):
        return None if beta is None else one_flip_moves + float(np.float64(n) ** beta)


def _rows(trial: Trial, instance: Instance, chosen: Solver) -> Iterator[Row]:
    engine = Engine(tabulated(instance.fitness), chosen, [trial.budget], goal=instance.optimum)
    is_local = chosen.algorithm.endswith("_local_search")  # these use no chance, so one run tells all
    for index in range(1 if is_local else trial.runs):
        stream = rng.stream(trial.seed, instance.name, chosen.name, index)
        chance = None if chosen.algorithm == EA else coins(stream, instance.n)
        run = engine.checked(engine.run(stream, *([trial.epsilon] if is_local else []), chance=chance))
        steps, values = run.improvements
        reached = steps[values >= trial.target(instance) * instance.optimum].tolist()
        yield _row(trial, instance, chosen.name, index, float(run.fitness[-1]), min(reached, default=None))


def _row(trial: Trial, instance: Instance, name: str, run: int, value: float, reached: int | None) -> Row:
    return {
        "problem": instance.problem,
        "instance": instance.name,
        "operator": name,
        "run": run,
        "value": value,
        "optimum": instance.optimum,
        "ratio": value / instance.optimum,
        "n": instance.n,
        "theorem": "5.2" if instance.constrained else "4.2",
        "target": trial.target(instance),
        "evaluations_to_target": reached,
        "bound": theorem_bound(name, instance.n, trial.epsilon, instance.constrained),
        "budget": trial.budget,
    }
