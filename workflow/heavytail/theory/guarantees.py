"""Runs on instances with a proven optimum, beside the guarantees of §4 and §5."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from heavytail.search import rng, set_baselines
from heavytail.search.mutation import sampler
from heavytail.search.operators import Operator
from heavytail.search.table_ea import run_table
from heavytail.theory.files import Row, pmut_beta
from heavytail.theory.small_instances import Instance, instances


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
    laws = {n: sampler(chosen, n) for n in trial.n}
    for instance in instances(trial.n, trial.instances, trial.seed):
        enough = trial.target(instance) * instance.optimum
        for run in range(trial.runs):
            stream = rng.stream(trial.seed, instance.name, chosen.name, run)
            found = run_table(
                instance.fitness, laws[instance.n], stream, trial.budget, enough, instance.optimum
            )
            yield _row(trial, instance, chosen.name, run, *found)


def baseline_rows(trial: Trial) -> Iterator[Row]:
    """Each run of each baseline, on the problems that it was made for."""
    for instance in instances(trial.n, trial.instances, trial.seed):
        enough = trial.target(instance) * instance.optimum
        for run, algorithm in _baseline_runs(trial, instance):
            oracle = set_baselines.Oracle(instance.fitness, trial.budget, enough, instance.optimum)
            oracle.serve(algorithm)
            yield _row(trial, instance, algorithm.func.__name__, run, oracle.best, oracle.reached)


def theorem_bound(name: str, n: int, epsilon: float, constrained: bool) -> float | None:
    """The expected evaluations of Theorem 5.2 or 4.2 with a constant of 1, if it covers this operator."""
    one_flip_moves = n**3 / epsilon * math.log(n / epsilon)
    if constrained:
        family, _, parameter = name.partition("_")
        return n * one_flip_moves if family in ("pmut", "fmut", "unif") and parameter[:1].isdigit() else None
    beta = pmut_beta(name)
    with np.errstate(over="ignore"):
        return None if beta is None else one_flip_moves + float(np.float64(n) ** beta)


def _baseline_runs(trial: Trial, instance: Instance) -> Iterator[tuple[int, partial[Any]]]:
    randomized: list[Callable[..., Any]] = [
        set_baselines.random_set,
        set_baselines.random_search,
        set_baselines.gsemo,
    ]
    if instance.constrained:
        yield 0, partial(set_baselines.lee_local_search, epsilon=trial.epsilon)
    else:
        yield 0, partial(set_baselines.feige_local_search, epsilon=trial.epsilon)
        randomized.append(set_baselines.double_greedy)
    for algorithm in randomized:
        for run in range(trial.runs):
            random = np.random.default_rng(rng.stream(trial.seed, instance.name, algorithm.__name__, run))
            yield run, partial(algorithm, random=random)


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
