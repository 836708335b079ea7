"""What jobs are to do, and the memory and time to ask for. `benchmarks.stand_ins` tests the rates."""

import json
import math
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.data import china2019
from heavytail.data.catalog import GraphSource
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError
from heavytail.problems.registry import Source
from heavytail.search.operators import operator
from heavytail.search.solvers import EA, Solver

MARGIN = 3  # for slower and busier machines
OTHER_SECONDS = 2e-4  # for each evaluation


class Task(NamedTuple):
    """The runs on one instance: how a job loads it, what it is to do, and what that takes."""

    module: str
    argument: str
    plan: dict[str, Any]
    megabytes: int
    seconds: Callable[[Any], float]  # for one run of the (1+1) EA with an operator
    version: str = ""

    def all_seconds(self, solver: Solver) -> float:
        """For all runs. Of other algorithms than the EA little is known, so they get much more.

        That includes a run for each budget, since only a run shows whether they read it.
        """
        budgets, seconds = self.plan["budgets"], self.seconds(solver.operator or "cmut_1")
        if solver.algorithm != EA:
            seconds = sum(budgets) * (seconds / max(budgets) + OTHER_SECONDS)
        return self.plan["runs"] * seconds

    def minutes(self, solver: Solver) -> int:
        return 2 + int(MARGIN * self.all_seconds(solver) / 60)


def _plan(part: Mapping[str, Any]) -> dict[str, Any]:
    return {"runs": part["runs"], "budgets": part["budgets"]}


def dicut_task(graph: GraphSource, direction: str, dicut: Mapping[str, Any]) -> Task:
    """Memory is for the mapped graph, tables over vertices, a batch with its arcs, and the final sets."""
    n, m, budget = graph.vertices, graph.arcs, max(dicut["budgets"])
    per_flip = 1e-9 * (30 + 200 * min(1, n / 1e6) + 2 * m / n)  # large graphs miss the CPU's cache

    def seconds(spec: Any) -> float:
        return 2e-8 * (n + m) + budget * (1 + mean_flips(spec, n)) * per_flip

    per_arc = 24 if direction == "both" else 16
    megabytes = 400 + int((per_arc * m + (170 + 3 * dicut["runs"] / 8) * n) / 1e6)
    return Task("problems.cut.state", direction, _plan(dicut), megabytes, seconds)


def mi_task(stations: int, k: str, mi: Mapping[str, Any]) -> Task:
    """Time is for the costliest k."""
    seconds = (max(mi["budgets"]) + 1000) * (2e-6 + 4e-14 * stations**3)
    return Task("problems.mi.state", k, _plan(mi), mi_megabytes(stations), lambda spec: seconds)


def suite_task(source: Source, suite: Mapping[str, Any]) -> Task:
    plan, needs = _plan(suite) | {"instance": source.name}, source.needs
    seconds = max(suite["budgets"]) * needs.seconds
    plan |= {"stop": suite["stop"]} if suite["stop"] != "budget" else {}
    return Task(source.module, source.argument, plan, needs.megabytes, lambda spec: seconds, needs.version)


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
