"""The checks around all runs on one instance, in a study's job and in `maximize` alike."""

import logging
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from heavytail.compiling.python_form import unnoticed
from heavytail.core.fronts import Points
from heavytail.core.values import lowered
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.declarations import NoiseWatch, above_optimum, below_least, beyond_front, rising_gain
from heavytail.problems.doubts import cancelled_terms, rounded_front, rounded_optimum
from heavytail.problems.drift import without_drift
from heavytail.problems.interface import Instance
from heavytail.problems.truth_check import TruthCheck
from heavytail.problems.users_function import UsersFunction
from heavytail.search.engine import VARIES, Engine, NotSubmodular, Run
from heavytail.search.solvers import Algorithm, Solver

log = logging.getLogger(__name__)

SAMPLES = 16  # sets on which a compiled function and its Python form are compared, beside the final ones


class CheckedRuns:
    """Compiled code that differs from its Python form is an error. A declaration that a run refutes gets a
    warning, and is withdrawn from `instance`, so that nothing rests on it from then on.
    """

    def __init__(self, constrained: Constrained, name: str = "") -> None:
        self.constrained, self.instance = constrained, constrained.instance
        self._prefix = f"instance {name}: " if name else ""
        self._users = constrained.original.users_function or UsersFunction()
        self._is_users = constrained.original.users_function is not None
        self._noise: NoiseWatch | None = None
        if self.instance.noisy:  # a lucky draw would reach it
            self.instance = self.instance._replace(optimum=None, front=None)
        elif self.instance.state is None:
            self._noise = NoiseWatch(self._labelled)
            self.instance = self.instance._replace(function=self._noise)
        self._is_sampled, self.withdrawn = False, set[str]()
        for check in self._users.checks:
            check.try_samples(self._samples)
        if state_check := self._users.state_check:
            state_check.try_samples(self._samples, constrained.allows)
            self.instance = self.instance._replace(tolerance=state_check.tolerance)
        self._doubted, self._truth = set[str](), None
        if self._users.has_true_value:
            self._truth = TruthCheck(self._labelled)
            self._doubt("true_value", self._truth.among(self._free_samples))

    @property
    def _labelled(self) -> Instance:
        return self.constrained.instance._replace(labels=self.constrained.free_labels)

    @property
    def _free_samples(self) -> list[np.ndarray]:
        return [whole[self.constrained.is_free] for whole in self._samples]

    @cached_property
    def _samples(self) -> list[np.ndarray]:
        return self.constrained.samples(SAMPLES)

    @property
    def optimum_goal(self) -> Any:
        """The fitness at which a run has the optimum, up to rounding; None if there is no optimum."""
        optimum, tolerance = self.instance.optimum, self.instance.tolerance
        return None if optimum is None else lowered(optimum - tolerance if tolerance else optimum)

    def engine(
        self,
        solver: Solver,
        evaluations: Sequence[int] | np.ndarray,
        goal: Any,
        keeps_front: bool = False,
        in_python: bool = False,
    ) -> Engine:
        algorithm = solver.definition() if solver.is_built_in else None
        traits, instance = algorithm if isinstance(algorithm, Algorithm) else Algorithm(id), self.instance
        if traits.builds_up and instance.at_least:
            instance = instance._replace(shown=self.constrained.with_small_sets)
        if traits.trusts_submodular and not self.is_submodular():
            instance = _not_submodular(instance)
        if traits.weighs_penalties and instance.has_penalties and self.constrained.original.users_function:
            log.warning(
                "%s%s weighs penalties against values, so its result depends on the values' unit. "
                "geometric_annealing does not.",
                self._prefix,
                solver.name,
            )
        return Engine(instance.in_python() if in_python else instance, solver, evaluations, goal, keeps_front)

    def run(self, engine: Engine, stream: np.ndarray, rescores: bool = True) -> Run:
        """One run. Unless it `rescores`, a function in Python is called for no further set."""
        try:
            run = engine.run(stream)
        except NotSubmodular as evidence:
            self.withdraw("submodular", str(evidence))
            engine.instance = _not_submodular(engine.instance)
            run = engine.run(stream)
        if rescores or self.instance.state:
            engine.checked(run)
        for check in self._users.checks if self.instance.feasible(run.fitness[-1]) else ():
            check.try_set(self.constrained.whole_set(run.final))
        if self._users.state_check and self.instance.feasible(run.fitness[-1]):
            self._users.state_check.try_set(self.constrained.whole_set(run.final))
            run = without_drift(run, engine, self._users.state_check.maker.has_cost)
        if self._truth and "true_value" not in self._doubted:
            self._doubt("true_value", self._truth.at(run.final))
        self._hold_against_declarations(run, noise_is_error=rescores or self._users.has_true_value)
        return run

    def sample_values(self) -> list[float]:
        """They show whether the jobs of several solvers had the same instance."""
        if self.instance.noisy:
            return []
        with unnoticed(), suppress(Exception):  # no run need come to these sets
            values = [float(self.constrained.instance.function(bits)) for bits in self._free_samples[1:4:2]]
            return list(filter(math.isfinite, values))
        return []

    def warn_if_unfinished(self, solver: Solver, run: Run, budgets: Sequence[int]) -> None:
        short = [budget for budget in budgets if budget < run.spent or not run.finished]
        if run.finished is not None and short:
            log.warning(
                "%s%s has not finished after %s evaluations, so its set may be poor. %s",
                self._prefix,
                solver.name,
                f"{max(short):,}",
                f"It needs {run.spent:,}." if run.finished else "Allow more evaluations.",
            )

    def is_submodular(self) -> bool:
        """Whether that is declared, and holds in some samples if it is a user who declares it."""
        if self.instance.submodular and self._users.claims_submodular and not self._is_sampled:
            self._is_sampled = True
            sets = [] if self.instance.noisy else self._free_samples
            with unnoticed():
                evidence, _ = rising_gain(self._labelled, sets, above=0)  # nothing rests on a loss
            self.withdraw("submodular", evidence)
        return self.instance.submodular

    def withdraw(self, declaration: str, evidence: str) -> None:
        """Nothing happens without evidence."""
        if evidence:
            value, consequence = _WITHDRAWN[declaration]
            log.warning("%s%s. %s", self._prefix, evidence, consequence)
            self.instance = self.instance._replace(**{declaration: value})
            self.withdrawn.add(declaration)

    def look_for_rounding(self, front: Points) -> None:
        if self._is_users and not self.instance.noisy:
            self._doubt("cancelling", cancelled_terms(front))

    def _doubt(self, subject: str, sign: str) -> None:
        """One warning for each subject."""
        if sign and subject not in self._doubted:
            log.warning("%s%s", self._prefix, sign)
            self._doubted.add(subject)

    def _hold_against_declarations(self, run: Run, noise_is_error: bool) -> None:
        if self._noise and self._noise.evidence and not self.instance.noisy:
            if noise_is_error:
                raise HeavytailError(f"{self._prefix}{self._noise.evidence}. {self._users.drift_cause}.")
            self.withdraw("noisy", self._noise.evidence)
        if not self.instance.noisy:
            self.withdraw("optimum", above_optimum(self.instance, run))
            self.withdraw("front", beyond_front(self.instance, run))
            self.withdraw("least_value", below_least(self.instance, run))
        if self._is_users and not self.instance.noisy:
            self._doubt("optimum", rounded_optimum(self.instance, run, self.optimum_goal))
            self._doubt("front", rounded_front(self.instance, run))
            if run.front:
                self.look_for_rounding(run.front.points())


def _not_submodular(instance: Instance) -> Instance:
    return instance._replace(submodular=False, shown=instance.shown and _not_submodular(instance.shown))


_WITHDRAWN: dict[str, tuple[Any, str]] = {
    "noisy": (True, f"The value that is reported is therefore a lucky draw. {VARIES}."),
    "optimum": (None, "The optimum therefore counts as unknown. Correct it, or leave it out."),
    "front": (None, "The front therefore counts as unknown. Correct it, or leave it out."),
    "least_value": (None, "Correct it, or leave it out."),
    "submodular": (False, "So the function is not submodular, and nothing is made to rest on that claim."),
}
