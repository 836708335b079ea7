"""`geometric_annealing` beside dwave-samplers in equal CPU time. `python -m benchmarks.annealing`."""

import argparse
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import instances
from heavytail.data import gset
from heavytail.data.graph_file import read_weighted_edges
from heavytail.problems.maxcut.state import maxcut_instance
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver

EVALUATIONS = 10**7
SHARE = 0.9  # of the peer's time that we aim at, so that noise in the timing does not favour us


class Edges(NamedTuple):
    n: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray


def ours(instance: Instance, algorithm: str, budget: int, seed: int) -> tuple[float, float]:
    """The cut, and the CPU seconds."""
    engine, began = Engine(instance, solver(algorithm), [budget]), time.process_time()
    run = engine.run(stream(seed))
    seconds = time.process_time() - began
    return engine.checked(run).fitness[-1], seconds


def peer(edges: Edges, instance: Instance, seed: int) -> tuple[float, float]:
    """The same of `SimulatedAnnealingSampler`. What a call with one sweep takes is not charged to it."""
    from dimod import BinaryQuadraticModel
    from dwave.samplers import SimulatedAnnealingSampler

    model = BinaryQuadraticModel.from_numpy_vectors(np.zeros(edges.n), edges[1:], 0, "SPIN")
    clock = [time.process_time()]
    for sweeps in 1, EVALUATIONS // edges.n:
        samples = SimulatedAnnealingSampler().sample(model, num_sweeps=sweeps, seed=seed)
        clock.append(time.process_time())
    spins = samples.first.sample
    return instance.function(np.array([spins[v] > 0 for v in range(edges.n)])), np.diff(clock, 2).item()


def compare(edges: Edges, runs: int, has_peer: bool) -> dict[str, tuple[float, ...]]:
    """Each contender's mean cut and CPU seconds. They take turns."""
    instance, rows = maxcut_instance(*edges), []
    ours(instance, "geometric_annealing", 2, 0), ours(instance, "annealing", 2, 0)  # compiles
    for seed in range(1, runs + 1):
        row = {name: ours(instance, name, EVALUATIONS, seed) for name in ("annealing", "geometric_annealing")}
        if has_peer:
            row["peer"] = peer(edges, instance, seed)
            budget = int(SHARE * EVALUATIONS * row["peer"][1] / row["geometric_annealing"][1])
            row["geometric_annealing in the peer's time"] = ours(
                instance, "geometric_annealing", budget, seed
            )
        rows.append(row)
    return {name: tuple(np.mean([row[name] for row in rows], axis=0)) for name in rows[0]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mirror", type=Path, default=Path("resources"), help="folder with gset/")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    if not (has_peer := bool(find_spec("dwave") and find_spec("dwave.samplers"))):
        instances.note("dwave-samplers is not installed")
    header = ""
    for name, facts in gset.known().items():
        if not (file := gset.file_of(name, arguments.mirror)).is_file():
            instances.note(f"{name} is not in the mirror")
            continue
        means = compare(Edges(*read_weighted_edges(file, format="gset")[:4]), arguments.runs, has_peer)
        if not header:
            print(header := f"Mean cut (CPU seconds).\n| graph | best known | {' | '.join(means)} |")
        cells = (f"{cut:,.1f} ({seconds:.2f})" for cut, seconds in means.values())
        print(f"| {name} | {int(facts['best_known']):,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
