"""The jobs for all runs of one solver on one instance, in any suite."""

from collections.abc import Callable
from typing import Any, NamedTuple

from heavytail.problems.constraints.given import AMOUNTS, Constraints, by_text
from heavytail.reporting.time_left import Planned
from heavytail.search.solvers import EA, Solver
from heavytail.study.calls import Caller, Directive, Wildcards, needing, optional
from heavytail.study.suite import Suite, Task

COMPILING_FIRST = 40  # the priority of a job that compiles for others


def run_modules(problem: str, solver: Solver) -> list[str]:
    """Those that a solver's runs on a problem's module start from."""
    return ["jobs.runs", problem, *([f"search.algorithms.{solver.algorithm}"] if solver.is_built_in else [])]


class RunJobs(NamedTuple):
    """Their wildcards are `operator`, and those by which a suite finds its instance."""

    suite: Callable[[Wildcards], Suite]

    def task(self, wildcards: Wildcards) -> Task:
        return self.suite(wildcards).task(wildcards)

    def solver(self, wildcards: Wildcards) -> Solver:
        return self.suite(wildcards).study.solver(wildcards.operator)

    def inputs(self, wildcards: Wildcards) -> dict[str, Any]:
        task = self.task(wildcards)
        constraints = Constraints(**task.source.constraints)
        return {"file": optional(task.file)} | {name: optional(constraints.file_of(name)) for name in AMOUNTS}

    def priority(self, wildcards: Wildcards) -> int:
        """One job of each algorithm starts early and compiles it, so that the others need not wait."""
        suite, algorithm = self.suite(wildcards), self.solver(wildcards).algorithm
        alike = (name for name in suite.solver_slugs if suite.study.solver(name).algorithm == algorithm)
        compiles = self.task(wildcards).is_first and wildcards.operator == next(alike, None)
        return COMPILING_FIRST if compiles else suite.priority

    def resources(self) -> Directive:
        return needing(
            lambda wildcards: self.task(wildcards).effort.megabytes,
            lambda wildcards: self.task(wildcards).effort.minutes(self.solver(wildcards)),
        )

    def params(self, call: Caller) -> Directive:
        return call(
            "jobs.runs:run",
            uses=lambda wildcards: run_modules(self.task(wildcards).source.module, self.solver(wildcards)),
            untracked={"checks": lambda wildcards: self.task(wildcards).checks},
            instance=self._instance,
            solver=lambda wildcards: list(self.solver(wildcards)),
            seed=lambda wildcards: self.suite(wildcards).study.settings["seed"],
            runs=lambda wildcards: self.task(wildcards).effort.runs,
            budgets=lambda wildcards: self.suite(wildcards).budgets,
            header=lambda wildcards: self.task(wildcards).header,
        )

    def feature_params(self, call: Caller) -> Directive:
        """Of the job that measures an instance. It has no wildcard `operator`."""
        return call(
            "jobs.features:measure",
            uses=lambda wildcards: [self.task(wildcards).source.module],
            instance=self._instance,
            defaults=self._numeric_defaults,
            name=lambda wildcards: self.task(wildcards).source.name,
            seed=lambda wildcards: self.suite(wildcards).study.settings["seed"],
        )

    def _numeric_defaults(self, wildcards: Wildcards) -> dict[str, float]:
        defaults = self.task(wildcards).source.needs.parameters
        return {name: default for name, default in defaults.items() if isinstance(default, int | float)}

    def feature_resources(self) -> Directive:
        return needing(lambda wildcards: self.task(wildcards).effort.megabytes, 15)

    def _instance(self, wildcards: Wildcards) -> dict[str, Any]:
        study, source = self.suite(wildcards).study, self.task(wildcards).source
        reading = {"read": study.reading(source.needs.graph)} if source.needs.graph else {}
        return {
            "module": source.module,
            "argument": source.argument,
            "options": {**source.parameters, **reading},
            "constraints": by_text(source.constraints),
            "version": source.needs.version,
        }

    def is_predictable(self, wildcards: Wildcards) -> bool:
        """Only the (1+1) EA on a built-in problem has been timed, and only over its whole budget."""
        task = self.task(wildcards)
        is_timed = self.solver(wildcards).algorithm == EA and not task.source.needs.is_slow
        return is_timed and "stop" not in task.header

    def planned(self, wildcards: Wildcards) -> Planned:
        """A job's kind and weight in the estimate of the time left."""
        task = self.task(wildcards)
        kind: tuple[str, ...] = self.suite(wildcards).name, task.source.module, wildcards.operator
        if "stop" in task.header:  # its runs end before the budget, so no other instance tells their time
            kind += (task.source.name,)
        return Planned(kind, 1 + task.effort.all_seconds(self.solver(wildcards)))
