"""All runs of one operator on one graph."""

from functools import partial
from pathlib import Path

from heavytail.data.prepared import read_graph
from heavytail.jobs.batch import run_batch, run_settings
from heavytail.problems.cut.search import run_cut
from heavytail.problems.cut.table import arcs_of
from heavytail.search.mutation import sampler


def run(
    prepared: str, spec: str, direction: str, seed: int, runs: int, budgets: list[int], code: str, path: str
) -> None:
    graph, info = read_graph(prepared)
    n, plan = graph.vertices, {"seed": seed, "runs": runs, "budgets": budgets, "code": code}
    settings = run_settings(info, spec, problem="dicut", n=n, direction=direction, **plan)
    run_batch(partial(run_cut, arcs_of(graph, direction), sampler(spec, n)), settings, Path(path))
