"""Instances on which the ratio of Theorems 4.2, 4.4 and 5.2 is out of reach of uniform guessing.

The elements are of two kinds, and a set's fitness depends on how many it has of each. That gives the
optimum, and the chance that a uniform set has the ratio, exactly.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import binom

from heavytail.library import maximize
from heavytail.paper.theory.guarantees import theorem_bound
from heavytail.search.operators import OperatorLike

MOST_RUNS = 10
BUDGET = 100_000


class LargeInstance(NamedTuple):
    """The first `first` of n elements are of one kind. `fitness` takes both counts, as numbers or arrays."""

    problem: str
    theorem: str
    n: int
    first: int
    fitness: Callable[[Any, Any], Any]

    def landscape(self) -> np.ndarray:
        """The fitness of each pair of counts."""
        return self.fitness(np.arange(self.first + 1)[:, None], np.arange(self.n - self.first + 1))

    def guess_chance(self, enough: float) -> float:
        """The probability that a uniform set has at least this fitness."""
        first, rest = (
            binom.pmf(np.arange(size + 1), size, 0.5) for size in (self.first, self.n - self.first)
        )
        return float(first @ (self.landscape() >= enough) @ rest)

    def evaluations_to(
        self, enough: float, operator: OperatorLike, seed: int, budget: int = BUDGET
    ) -> int | None:
        """When a run of the EA first has this fitness, if it does."""
        kind = frozenset(range(self.first))

        def value(chosen: frozenset[int]) -> float:
            count = len(chosen & kind)
            return float(self.fitness(count, len(chosen) - count))

        result = maximize(value, self.n, evaluations=budget, operator=operator, target=enough, seed=seed)
        return result.evaluations if result.value >= enough else None


def bipartite_digraph(side: int) -> LargeInstance:
    """The directed cut with an arc from each vertex of one side to each of the other."""
    return LargeInstance(
        "bipartite_digraph", "4.2", 2 * side, side, lambda tails, heads: tails * (side - heads)
    )


def hidden_clique(n: int, clique: int, rank: int) -> LargeInstance:
    """The cut of a clique among isolated vertices, under a uniform matroid, with equation (5)'s penalty."""

    def fitness(inside: Any, isolated: Any) -> Any:
        room = rank - inside - isolated
        return (room >= 0) * inside * (clique - inside) + (room < 0) * room

    return LargeInstance("hidden_clique", "5.2", n, clique, fitness)


# A uniform set cuts a quarter of the arcs, and it takes thousands of vertices to keep it from a third.
INSTANCES = (bipartite_digraph(1500), hidden_clique(200, clique=20, rank=10))
_COLUMNS = [
    "problem",
    "n",
    "theorem",
    "optimum",
    "target",
    "guess_chance",
    "budget",
    "operator",
    "bound",
    "run",
]


def large_guarantees_table(operators: Iterable[str], runs: int, epsilon: float, seed: int) -> pd.DataFrame:
    """The table `large_guarantees`, for built-in operators."""
    rows = []
    for instance in INSTANCES:
        optimum, target = instance.landscape().max(), 1 / 3 - epsilon / instance.n
        chance = instance.guess_chance(target * optimum)
        shared = [instance.problem, instance.n, instance.theorem, optimum, target, chance, BUDGET]
        for name in sorted(operators):
            bound = theorem_bound(name, instance.n, epsilon, constrained=instance.theorem == "5.2")
            for run in range(min(runs, MOST_RUNS)):
                needed = instance.evaluations_to(target * optimum, name, seed * MOST_RUNS + run)
                rows.append([*shared, name, bound, run, needed])
    table = pd.DataFrame(rows, columns=[*_COLUMNS, "evaluations_to_target"])
    return table.astype({"evaluations_to_target": "Int64"})
