"""The memory and time that jobs ask for."""

import json
import math
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.data import china2019
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError
from heavytail.problems.registry import Needs
from heavytail.search.operators import operator
from heavytail.search.solvers import EA, Solver

MARGIN = 3  # for slower and busier machines
OTHER_SECONDS = 2e-4  # for each evaluation


class Effort(NamedTuple):
    """The runs on one instance, and what they take."""

    runs: int
    budgets: list[int]
    megabytes: int
    seconds: Callable[[Any], float]  # for one run of the (1+1) EA with an operator

    def all_seconds(self, solver: Solver) -> float:
        """For all runs. Of other algorithms than the EA little is known, so they get much more.

        That includes a run for each budget, since only a run shows whether they read it.
        """
        seconds = self.seconds(solver.operator or "cmut_1")
        if solver.algorithm != EA:
            seconds = sum(self.budgets) * (seconds / max(self.budgets) + OTHER_SECONDS)
        return self.runs * seconds

    def minutes(self, solver: Solver) -> int:
        return 2 + int(MARGIN * self.all_seconds(solver) / 60)


def effort(needs: Needs, settings: Mapping[str, Any]) -> Effort:
    """`settings` are those of the instance's suite."""
    seconds = max(settings["budgets"]) * needs.seconds
    return Effort(settings["runs"], settings["budgets"], needs.megabytes, lambda spec: seconds)


def stations(sigma: str) -> int:
    """From the size of Σ's file; until it is there, as many as china2019 has."""
    return math.isqrt(Path(sigma).stat().st_size // 8) if Path(sigma).exists() else 1500


def mi_megabytes(stations: int) -> int:
    """Σ and its inverse, their swept copies, and what factorizing them takes."""
    return 400 + int(64 * stations**2 / 1e6)


def series_megabytes(data: str, files: list[Path]) -> int:
    """Roughly what preparing `data` needs, on the high side."""
    if data in (DEMO, china2019.NAME):
        return 1500
    plain = (".csv", ".tsv", ".tab", ".txt", ".dat")
    size = sum(file.stat().st_size * (1 if file.suffix.lower() in plain else 6) for file in files)
    return min(1500 + 25 * size // 10**6, 12000)


def mean_flips(spec: Any, n: int) -> float:
    """Roughly how many bits a mutation flips: extrapolated, as a law for millions of bits takes seconds."""
    at_250, at_1000 = _small_means(json.dumps(spec))
    return min(n, at_1000 * (n / 1000) ** math.log(at_1000 / at_250, 4))


@cache
def _small_means(spec: str) -> list[float]:
    try:
        chosen = operator(json.loads(spec))
        return [max(1.0, chosen.law(n, chosen.period(n) - 1) @ np.arange(n + 1)) for n in (250, 1000)]
    except HeavytailError:  # if the law fails at the real n too, the job says so
        return [1.0, 1.0]
