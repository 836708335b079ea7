"""Runs in turn on one instance, each from the best set so far, within one budget and one limit on time."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from heavytail.compiling import clock
from heavytail.compiling.numba_internals import generators_restored
from heavytail.core.values import Penalized, lowered, number_of
from heavytail.errors import HeavytailError
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.runtime import global_random
from heavytail.search import rng
from heavytail.search.algorithm_check import check_algorithm
from heavytail.search.engine import MOST_EVALUATIONS, WHOLE_FRONT, Engine, Run
from heavytail.search.solvers import Solver
from heavytail.search.watching import Watch

# An algorithm that plans by its budget needs a number of evaluations. Under a limit on time, its first run is
# cut short, and gives the pace for the second, as that does for the third. These are shares of the time left.
PLANNED_SHARES = (0.02, 0.1, 0.9)


@dataclass
class Search:
    checks: CheckedRuns
    seed: int
    evaluations: int = MOST_EVALUATIONS  # those that are left
    seconds: float = math.inf  # likewise
    target: Any = None
    keeps_front: bool = False
    shows_progress: bool = False
    bound: Any = math.inf  # no feasible set exceeds it
    in_python: bool = False  # whether the algorithms run there, although the function is compiled
    runs: list[Run] = field(default_factory=list)

    @property
    def goal(self) -> Any:
        """At which the search ends, if there is one."""
        instance, goals = self.checks.instance, []
        if self.keeps_front and self.target is None:
            return WHOLE_FRONT if instance.front else None
        if (target := self.target) is not None:
            target = Penalized(0, target) if isinstance(instance.least_feasible, Penalized) else target
            goals.append(max(lowered(target), instance.least_feasible))
        if not self.keeps_front:
            goals += [self.checks.optimum_goal, lowered(self.bound) if self.bound < math.inf else None]
        return min((goal for goal in goals if goal is not None), default=None)

    @property
    def best(self) -> Run:
        """The latest, of equals."""
        return max(reversed(self.runs), key=lambda run: run.fitness[-1])

    @property
    def value(self) -> Any:
        """That of the best feasible set so far, or −∞."""
        fitness = self.best.fitness[-1] if self.runs else None
        return (
            -math.inf if fitness is None or not self.checks.instance.feasible(fitness) else number_of(fitness)
        )

    @property
    def goes_on(self) -> bool:
        if not self.runs:
            return True
        goal = self.goal
        if goal is WHOLE_FRONT:
            return self._has_means and not self.runs[-1].has_reached_goal
        return self._has_means and not (goal is not None and self.best.fitness[-1] >= goal)

    @property
    def _has_means(self) -> bool:
        return self.evaluations > 0 and self.seconds > 0

    def run(self, solver: Solver, evaluations: int = MOST_EVALUATIONS, time_share: float = 1.0) -> Run | None:
        """If the search goes on: with at most so many evaluations, and this share of the time left."""
        if not self.goes_on:
            return None
        kept, number = self.seconds * (1 - time_share) if self.seconds < math.inf else 0, len(self.runs)
        fewest = self.evaluations - max(evaluations, 1)
        budget, run = self.evaluations - max(fewest, 0), None
        for share, next_share in zip(PLANNED_SHARES, (*PLANNED_SHARES[1:], 0), strict=True):
            seconds = self.seconds - kept
            watch = Watch(
                solver.name, seconds, share * seconds if run is None else seconds, self.shows_progress
            )
            run = self._run(solver, budget, watch, len(self.runs) - number)
            left = self.evaluations - max(fewest, 0)
            if not (run.read_budget and self.seconds < math.inf and self.goes_on and left):
                break
            budget = min(int(run.spent / watch.seconds_used * next_share * (self.seconds - kept)), left)
            if budget < 1:
                break
        return run

    def _run(self, solver: Solver, budget: int, watch: Watch, repeat: int) -> Run:
        engine: Engine = self.checks.engine(solver, [budget], self.goal, self.keeps_front, self.in_python)
        if self.runs:
            engine.instance = engine.instance._replace(first_set=self.best.final)
        check_algorithm(engine, stream := rng.stream(self.seed, "library", solver.name, repeat))
        if self.shows_progress or self.seconds < math.inf:
            engine.watch = watch
        try:
            with self._seeding_noise():
                self.add(run := self.checks.run(engine, stream, rescores=False))
        except HeavytailError:
            if not self.in_python:
                raise
            self.in_python = False  # compiled code may reject a faulty set before its value is known
            return self._run(solver, budget, watch, repeat)
        self.seconds -= watch.seconds_used
        return run

    def warn_if_unfinished(self, solver: Solver, run: Run) -> None:
        self.checks.warn_if_unfinished(solver, run, [run.spent])

    def in_turn(self, solvers: list[Solver]) -> None:
        """Each may spend an equal share of what is left."""
        for number, chosen in enumerate(solvers):
            left = len(solvers) - number
            if run := self.run(chosen, self.evaluations // left, 1 / left):
                self.warn_if_unfinished(chosen, run)

    def first_set(self) -> np.ndarray:
        """The instance's own, or else a uniform one."""
        instance = self.checks.instance
        drawn = np.random.default_rng(self.seed).random(instance.n) < 0.5
        return drawn if instance.first_set is None else instance.first_set

    def offer(self, inside: np.ndarray) -> None:
        """Evaluate one set of free elements."""
        if self.goes_on:
            instance, size = self.checks.instance, np.array([inside.sum()])
            fitness: np.ndarray = np.array([instance.function(inside)], instance.dtype or object)
            self.add(Run(fitness, size, inside, (np.array([1]), fitness), spent=1))

    def add(self, run: Run) -> None:
        self.runs.append(run)
        self.evaluations -= run.spent

    @contextmanager
    def timed(self, share: float) -> Iterator[float]:
        """For other work than runs. It gives the `clock.now()` at which this share is used up."""
        began = clock.now()
        yield began + share * self.seconds
        self.seconds -= clock.now() - began

    @contextmanager
    def _seeding_noise(self) -> Iterator[None]:
        """The seed decides what a noisy function draws. The caller's own random numbers go on as before."""
        if not self.checks.instance.shows_noise:
            yield
            return
        with global_random.restored(), generators_restored():
            global_random.seed(self.seed, len(self.runs))
            yield
