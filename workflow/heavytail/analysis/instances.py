"""The run files of one instance, and what their values mean when they are seen together."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from heavytail.analysis.rounding import Levels, are_exact
from heavytail.core.runfile import Runs
from heavytail.core.values import exceeds
from heavytail.errors import HeavytailError


def as_measured(fitness: np.ndarray, settings: Mapping[str, Any]) -> np.ndarray:
    """Stored values, to the `decimals` that a run file's settings may name."""
    if fitness.dtype.kind in "iu":
        return fitness.astype(np.int64)
    return (fitness.round(settings["decimals"]) if "decimals" in settings else fitness) + 0.0  # no −0


def name_of(runs: Runs) -> str:
    """The name of the instance in a suite's tables. Instances that differ only in a limit go by that."""
    return f"k={runs.settings['k']}" if "k" in runs.settings else runs.settings["instance"]


class InstanceRuns:
    """All solvers' runs on one instance."""

    def __init__(self, files: Iterable[Runs]) -> None:
        self.files = sorted(files, key=lambda runs: runs.settings["operator"])
        settings = self.files[0].settings
        self.name, self._settings = name_of(self.files[0]), settings
        self.is_noisy = any(runs.settings.get("noisy") for runs in self.files)
        self._check_same_instance()
        declared = None if self.is_noisy else settings.get("optimum")
        self._optimum = [] if declared is None else [self._measured(np.array([declared]))]
        if self._optimum and self._is_beaten(self._optimum[0].item()):
            self._optimum = []

    def _check_same_instance(self) -> None:
        sampled = [runs.settings for runs in self.files if "sample_values" in runs.settings]
        for first, other in pairwise(sampled):
            ours, theirs = first["sample_values"], other["sample_values"]
            if len(ours) != len(theirs) or not np.allclose(ours, theirs, 1e-5, 1e-5 * np.abs(ours).max()):
                raise HeavytailError(
                    f"instance {self.name}: the jobs of {first['operator']} and {other['operator']} gave the "
                    f"same sets different values, {ours} and {theirs}. If its function draws random numbers, "
                    "take them from np.random, which the study's seed decides, and run with --forceall."
                )

    def _is_beaten(self, optimum: Any) -> bool:
        """A declaration that one solver's run refutes holds for no solver. That run's job has warned."""
        ends = [
            end.item()
            for part in self._recorded(feasible=True)
            if len(part)
            for end in (part.min(), part.max())
        ]
        return bool(ends) and exceeds(max(ends), optimum, min(ends))

    def _measured(self, fitness: np.ndarray) -> np.ndarray:
        return as_measured(fitness, self._settings)

    def _recorded(self, feasible: bool) -> list[np.ndarray]:
        records = [record for runs in self.files for record in (runs, runs.at_budgets())]
        return [self._measured(record.fitness[record.feasible == feasible]) for record in records]

    @cached_property
    def levels(self) -> Levels:
        """Of the feasible values."""
        parts = self._recorded(feasible=True) + self._optimum
        histories = (
            self._history(runs, run)[1]
            for runs in self.files
            if self._measured(runs.fitness).dtype.kind == "f"
            for run in range(len(runs.fitness))
        )
        return Levels(np.concatenate(parts), all(map(are_exact, parts)) and all(map(are_exact, histories)))

    @cached_property
    def _penalties(self) -> Levels:
        parts = self._recorded(feasible=False)
        return Levels(np.concatenate(parts), all(map(are_exact, parts)))

    @property
    def optimum(self) -> Any:
        """As tables give it. None if it is not known or is beaten, or if a lucky draw could reach it."""
        return self.levels.tabled(self._optimum[0]).item() if self._optimum else None

    def tabled(self, fitness: np.ndarray, feasible: np.ndarray) -> np.ndarray:
        """Recorded values of these runs as tables give them: equal, if they differ only by rounding."""
        values = self._measured(fitness)
        values[feasible] = self.levels.tabled(values[feasible])
        values[~feasible] = self._penalties.tabled(values[~feasible])
        return values

    def _history(self, runs: Runs, run: int) -> tuple[np.ndarray, np.ndarray]:
        """A run's improvements from its first feasible set on."""
        steps, values = runs.improvements(run)
        first = steps.searchsorted(runs.first_feasible[run] if len(runs.first_feasible) else 1)
        return steps[first:], self._measured(values[first:])

    def hitting_times(self, runs: Runs, run: int, targets: list[float]) -> list[int | None]:
        """For each target, the first stored evaluation with a feasible set of at least that fitness."""
        if self.is_noisy:
            return [None] * len(targets)
        steps, values = self._history(runs, run)
        least = (self.levels.least(target, values) for target in targets)
        # NumPy would compare a large integer with a float as two floats.
        places = (bisect_left(values, value, key=np.generic.item) for value in least)
        return [int(steps[place]) if place < len(steps) else None for place in places]


def by_instance(files: Iterable[Runs]) -> Iterator[InstanceRuns]:
    """Each instance, whose files must come one after the other. Only these are in memory."""
    for _, group in groupby(files, name_of):
        yield InstanceRuns(group)
