"""The memory and time of the paper's jobs. `benchmarks.stand_ins` tests the rates."""

from collections.abc import Mapping
from typing import Any

from heavytail.data.catalog import GraphSource
from heavytail.problems.cut.optimum_limits import FLOW_SIZE
from heavytail.study.sizing import Effort, mean_flips, mi_megabytes


def cut_effort(graph: GraphSource, direction: str, settings: Mapping[str, Any]) -> Effort:
    """Memory is for the mapped graph, tables over vertices, a batch with its arcs, and the final sets."""
    n, m, budget = graph.vertices, graph.arcs, max(settings["budgets"])
    per_flip = 1e-9 * (30 + 200 * min(1, n / 1e6) + 2 * m / n)  # large graphs miss the CPU's cache

    def seconds(spec: Any) -> float:
        return 2e-8 * (n + m) + budget * (1 + mean_flips(spec, n)) * per_flip

    per_arc = 24 if direction == "both" else 16
    megabytes = 400 + int((per_arc * m + (170 + 3 * settings["runs"] / 8) * n) / 1e6)
    return Effort(settings["runs"], settings["budgets"], megabytes, seconds)


def information_effort(stations: int, settings: Mapping[str, Any]) -> Effort:
    """Time is for the costliest k."""
    seconds = (max(settings["budgets"]) + 1000) * (2e-6 + 4e-14 * stations**3)
    return Effort(settings["runs"], settings["budgets"], mi_megabytes(stations), lambda spec: seconds)


def optimum_megabytes(graph: GraphSource, direction: str) -> float:
    """For the mapped graph and tables over its vertices, and for the flow network of one that may get it."""
    size = graph.vertices + graph.arcs * (2 if direction == "both" else 1)
    return 700 + (8 * graph.arcs + 80 * graph.vertices + 250 * min(size, FLOW_SIZE)) / 1e6
