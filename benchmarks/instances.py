"""What the benchmark runs on. An instance that is not at hand is left out, with a note."""

import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.generated import road_arcs, skewed_arcs
from heavytail.data import china2019
from heavytail.data.catalog import resolve_graphs
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.graph_file import read_graph_file
from heavytail.data.graph_file.kernels import build_graph
from heavytail.problems.cut.plain import cut_function
from heavytail.problems.mi.preparation import prepare_correlation

REAL = ("ca-netscience", "socfb-Amherst41", "soc-brightkite", "socfb-Cornell5")
GENERATED = (
    ("skewed", skewed_arcs, 10_000, 100_000),
    ("skewed", skewed_arcs, 100_000, 1_000_000),
    ("skewed", skewed_arcs, 1_000_000, 10_000_000),
    ("road", road_arcs, 6_700_000, 7_000_000),
    ("skewed", skewed_arcs, 1_100_000, 56_000_000),
)


class CutInstance(NamedTuple):
    name: str
    graph: Graph
    direction: str = "stored"
    ioh_problem: Any = None


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def graphs(mirror: Path, most_arcs: float) -> Iterator[CutInstance]:
    """The peer's own graph, real graphs, and generated ones."""
    if find_spec("ioh"):
        yield _ioh_graph()
    else:
        note("ioh is not installed: pip install ioh")
    for source in resolve_graphs(REAL, mirror).values():
        if source.path:
            yield CutInstance(source.name, read_graph_file(source.path).graph)
        else:
            note(f"{source.name} is not in {mirror}: name a mirror with --mirror")
    for family, generate, vertices, arcs in GENERATED:
        if arcs <= most_arcs:
            ends = np.stack(generate(vertices, arcs, 1), axis=1)
            yield CutInstance(f"{family}-{arcs / 1e6:g}M", build_graph(vertices, ends))


def real_sigma(mirror: Path) -> np.ndarray | None:
    """Σ of `china2019`, if the mirror has its files."""
    files = [file for name in china2019.checksums() if (file := china2019.in_mirror(name, mirror))]
    if len(files) < len(china2019.checksums()):
        note(f"china2019 is not in {mirror}: name a mirror with --mirror")
        return None
    return prepare_correlation(china2019.NAME, files, 0, {}, 0.8, 0)[0].sigma


def _ioh_graph() -> CutInstance:
    import ioh

    problem = ioh.get_problem(2000, problem_class=ioh.ProblemClass.GRAPH)
    file = Path(ioh.__file__).parent / "static" / "example_graphs" / "G1"
    graph = from_arcs(problem.meta_data.n_variables, *np.loadtxt(file, int, skiprows=1).T - 1)
    trial = np.random.default_rng(1).random(graph.vertices) < 0.5
    if problem(trial.astype(int)) != cut_function(graph, "both")(trial):
        raise RuntimeError("ioh's MaxCut 2000 is not the undirected cut of its file G1")
    return CutInstance("G1 (both)", graph, "both", problem)
