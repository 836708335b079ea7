"""Memory and time for jobs to ask for. The rates are those of docs/performance.md, rounded up."""

import math
from functools import cache
from pathlib import Path

import numpy as np

from heavytail.data import china2019
from heavytail.data.catalog import GraphSource
from heavytail.data.series_sources import DEMO
from heavytail.errors import HeavytailError
from heavytail.search.operators import operator

MARGIN = 3  # for slower and busier machines


def dicut_minutes(graph: GraphSource, spec: str, runs: int, budget: int) -> int:
    """Time limit for all runs of one operator on one graph."""
    n, m = graph.vertices, graph.arcs
    per_flip = 1e-9 * (30 + 200 * min(1, n / 1e6) + 2 * m / n)  # large graphs miss the CPU's cache
    return _minutes(runs * (1e-8 * (n + m) + budget * (1 + mean_flips(spec, n)) * per_flip))


def dicut_megabytes(graph: GraphSource, runs: int) -> int:
    """The mapped graph, the tables over vertices, and three copies of the final sets."""
    return 400 + int((8 * graph.arcs + (100 + 3 * runs / 8) * graph.vertices) / 1e6)


def mi_minutes(stations: int, runs: int, budget: int) -> int:
    """Time limit for all runs of one operator, at the costliest k."""
    return _minutes(runs * (budget + 1000) * (2e-6 + 4e-14 * stations**3))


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


def mean_flips(spec: str, n: int) -> float:
    """Roughly how many bits a mutation flips: extrapolated, as a law for millions of bits takes seconds."""
    at_250, at_1000 = _small_means(spec)
    return min(n, at_1000 * (n / 1000) ** math.log(at_1000 / at_250, 4))


@cache
def _small_means(spec: str) -> list[float]:
    try:
        chosen = operator(spec)
        return [max(1.0, chosen.law(n, chosen.period(n) - 1) @ np.arange(n + 1)) for n in (250, 1000)]
    except HeavytailError:  # if the law fails at the real n too, the job says so
        return [1.0, 1.0]


def _minutes(seconds: float) -> int:
    return 2 + int(MARGIN * seconds / 60)
