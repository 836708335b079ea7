"""The default of `maximize` beside its rivals: python -m benchmarks.default_solver <mirror> [part …]

The parts are `limits`, `gset`, `stations` and `facility`. Times are CPU times, and absent peers are left out.
"""

import csv
import logging
import sys
import time
from collections.abc import Callable
from functools import partial
from heapq import heapify, heappop, heappush
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, milp
from scipy.spatial.distance import cdist

from heavytail import instance, maximize
from heavytail.data.graph_file import read_graph_file, read_weighted_edges
from heavytail.problems.standalone import load_instance
from heavytail.problems.structure import CutForm


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    began = time.process_time()
    return work(), time.process_time() - began


def by_highs(name: str, mirror: Path, costs: np.ndarray, capacity: int) -> int:
    """The usual integer program, with a variable for each element and each item or edge."""
    form = load_instance(name, mirror=str(mirror)).structure()  # type: ignore[misc]
    cover = form.cover if isinstance(form, CutForm) else form
    items, n = cover.covered_by.shape
    rows = sparse.block_array(
        [[sparse.csr_array(costs[None]), None], [-cover.covered_by, sparse.eye_array(items)]]
    )
    solved = milp(
        -np.r_[cover.gains, cover.weights],
        constraints=LinearConstraint(rows, ub=np.r_[capacity, np.zeros(items)]),
        integrality=np.arange(n + items) < n,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    return round(-solved.fun)


def limits(mirror: Path) -> None:
    totals = np.zeros(2)
    for row in csv.DictReader((mirror / "limited_optima.csv").read_text().splitlines()):
        name, (kind, amount) = row["instance"], row["constraint"].split(";")[0].split("=")
        degree = read_graph_file(next(mirror.glob(f"graphs/{name.split(':')[1]}.*"))).graph.degree
        costs = np.ones(len(degree)) if kind == "k" else np.ceil(np.sqrt(1 + degree))
        given: dict[str, Any] = {kind: int(amount)} | ({} if kind == "k" else {"costs": costs})
        solve = partial(maximize, name, mirror=str(mirror), **given)
        solve()  # compiles and prepares
        (found, ours), (optimum, theirs) = (
            timed(solve),
            timed(partial(by_highs, name, mirror, costs, int(amount))),
        )
        totals += ours, theirs
        print(
            f"{name}, {kind} = {amount}: {found.value} with the bound {found.bound} in {ours:.2f} s; "
            f"HiGHS proves {optimum} in {theirs:.2f} s",
            flush=True,
        )
    print("In all, {:.1f} s against {:.1f} s.".format(*totals))


def by_dwave(file: Path) -> int:
    from dwave.samplers import SimulatedAnnealingSampler

    _, tails, heads, weights, _ = read_weighted_edges(file, format="gset")
    couplings = dict(zip(zip(tails.tolist(), heads.tolist(), strict=True), weights.tolist(), strict=True))
    samples = SimulatedAnnealingSampler().sample_ising({}, couplings, num_sweeps=30_000, seed=1)
    return round((weights.sum() - samples.first.energy) / 2)


def gset(mirror: Path) -> None:
    maximize("maxcut:G11", mirror=str(mirror)), maximize("maxcut:G14", mirror=str(mirror))
    rows: dict[str, list[tuple[float, float]]] = {}
    for row in csv.DictReader((mirror / "gset/best_known.csv").read_text().splitlines()):
        graph, best = row["graph"], int(row["best_known"])
        contenders = {"the default": lambda name=graph: maximize(f"maxcut:{name}", mirror=str(mirror)).value}
        if find_spec("dwave"):
            contenders["dwave-samplers"] = partial(by_dwave, next(mirror.glob(f"gset/{graph}.txt*")))
        for contender, solve in contenders.items():
            value, seconds = timed(solve)
            rows.setdefault(contender, []).append((100 * (1 - value / best), seconds))
    for contender, results in rows.items():
        print("Gset, {}: a mean gap of {:.2f}% in {:.2f} s".format(contender, *np.mean(results, axis=0)))


def stations(mirror: Path) -> None:
    for k, algorithm in (5, None), (200, "greedy"), (200, None):
        found, seconds = timed(
            partial(maximize, "mi:china2019", k=k, algorithm=algorithm, mirror=str(mirror))
        )
        print(f"mi:china2019, k = {k}, {algorithm or 'the default'}: {found.value:.3f} in {seconds:.2f} s")


def lazy_greedy(matrix: np.ndarray, k: int) -> list[int]:
    served, chosen = np.zeros(matrix.shape[1]), list[int]()
    heapify(queue := [(-gain, row, 0) for row, gain in enumerate(matrix.sum(axis=1))])
    while len(chosen) < k:
        _, row, size = heappop(queue)
        if size == len(chosen):
            served = np.maximum(served, matrix[row])
            chosen.append(row)
        else:
            heappush(queue, (-np.maximum(matrix[row] - served, 0).sum(), row, len(chosen)))
    return chosen


def by_apricot(matrix: np.ndarray, k: int) -> list[int]:
    from apricot import FacilityLocationSelection

    return list(FacilityLocationSelection(k, metric="precomputed").fit(matrix).ranking)


def by_submodlib(matrix: np.ndarray, k: int) -> list[int]:
    from submodlib import FacilityLocationFunction

    function = FacilityLocationFunction(n=len(matrix), mode="dense", sijs=matrix, separate_rep=False)
    return [row for row, _ in function.maximize(k, "LazyGreedy", show_progress=False)]


def by_ours(matrix: np.ndarray, k: int) -> list[int]:
    return list(maximize(instance("facility", matrix), k=k, algorithm="greedy").best)


def facility(mirror: Path, k: int = 100) -> None:
    peers = {"apricot": by_apricot, "submodlib": by_submodlib}
    contenders = {"ours": by_ours, "NumPy": lazy_greedy} | {
        name: peers[name] for name in peers if find_spec(name)
    }
    for n in 200, 2000, 6000, 20_000:  # the first compiles
        points = np.random.default_rng(n).normal(size=(n, 10))
        matrix = cdist(points, points)
        np.subtract(matrix.max(), matrix, out=matrix)
        cells = []
        for name, solve in contenders.items():
            if name != "submodlib" or n <= 6000:  # it copies the matrix into lists of Python's
                rows, seconds = timed(partial(solve, matrix, k))
                cells.append(f"{name} {matrix[rows].max(axis=0).sum():.1f} in {seconds:.2f} s")
        print(f"Facility location, {n:,} rows: {'; '.join(cells)}", flush=True)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    parts: dict[str, Any] = {part.__name__: part for part in (limits, gset, stations, facility)}
    for name in sys.argv[2:] or parts:
        parts[name](Path(sys.argv[1]))
