"""How fast a researcher's own state is, and what recording costs. `python -m benchmarks.states <mirror>`."""

import runpy
import sys
from typing import Any, NamedTuple

import numpy as np

from benchmarks.own_code import nanoseconds, own_rls
from heavytail import Problem, compiled
from heavytail.bundle import ROOT
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.standalone import load_instance


class Covers(NamedTuple):
    starts: np.ndarray
    neighbours: np.ndarray  # each vertex is among its own
    covers: np.ndarray

    def reset(self, bits: np.ndarray) -> int:
        self.covers[:] = 0
        for vertex in range(len(bits)):
            if bits[vertex]:
                self.move(vertex, 1)
        return int(np.count_nonzero(self.covers))

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        if len(flips) == 0:
            return value
        for vertex in flips[:-1]:
            value += self.move(vertex, -1 if bits[vertex] else 1)
        last = flips[-1]
        for other in self.neighbours[self.starts[last] : self.starts[last + 1]]:
            value += (-1 if bits[last] else 1) * (self.covers[other] == bits[last])
        for vertex in flips[:-1]:
            self.move(vertex, 1 if bits[vertex] else -1)
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        for vertex in flips:
            self.move(vertex, -1 if bits[vertex] else 1)

    def move(self, vertex: int, step: int) -> int:
        changed = 0
        for other in self.neighbours[self.starts[vertex] : self.starts[vertex + 1]]:
            changed += self.covers[other] == (step < 0)
            self.covers[other] += step
        return step * changed


def own_coverage(built_in: Any) -> Problem:
    items, n = built_in.state().items, built_in.n
    rows = [
        np.append(items.listed[first:][:degree], vertex)
        for vertex, first, degree in zip(range(n), items.offsets, items.lengths, strict=False)
    ]
    tables = np.cumsum([0, *map(len, rows)]), np.concatenate(rows).astype(np.uint32)
    return Problem(built_in.function, n, data=(), state=lambda: Covers(*tables, np.zeros(n, np.int32)))


@compiled
def satisfied(
    bits: np.ndarray, starts: np.ndarray, clauses: np.ndarray, signs: np.ndarray, count: int
) -> int:
    holds = np.zeros(count, np.bool_)
    for variable in range(len(bits)):
        for at in range(starts[variable], starts[variable + 1]):
            holds[clauses[at]] |= (signs[at] > 0) == bits[variable]
    return int(np.count_nonzero(holds))


@compiled
def recording_rls(problem: Any, rng: np.random.Generator) -> None:
    problem.start(problem.first_set())
    while problem.remains():
        flips = problem.positions(1)
        value = problem.evaluate(flips)
        problem.record("offspring", value)
        if value >= problem.fitness():
            problem.move(flips, value)


def main() -> None:
    mirror, limited = sys.argv[1], Constraints(k=100, start="empty")
    for graph in "ca-GrQc", "socfb-Amherst41":
        built_in = load_instance(f"coverage:{graph}", mirror=mirror)
        for name, constraints in ("no limit", Constraints()), ("k = 100", limited):
            forms = (
                Constrained(form, constraints).instance
                for form in (built_in, own_coverage(built_in).instance())
            )
            ours, own = nanoseconds(*((form, "one_plus_one_unif_1", 10**5) for form in forms))
            print(
                f"Coverage of {graph}, {name}: built in {ours:.0f} ns, a user's state {own:.0f} ns "
                f"({own / ours:.2f}×)."
            )
    planted = runpy.run_path(str(ROOT / "config" / "max3sat.py"))["planted"](2**14)
    *tables, counts = planted.state()
    scratch = Problem(satisfied, 2**14, data=(*tables, len(counts))).instance()
    fast, slow = nanoseconds(
        (planted.instance(), "one_plus_one_unif_1", 10**5), (scratch, "one_plus_one_unif_1", 50)
    )
    print(
        f"MAX-3SAT, n = 2¹⁴: {fast:,.0f} ns with its state, {slow:,.0f} compiled from scratch "
        f"({slow / fast:,.0f}×)."
    )
    cut = load_instance("dicut:ca-netscience", mirror=mirror)
    plain, recording = nanoseconds((cut, own_rls, 10**6), (cut, recording_rls, 10**6))
    print(
        f"RLS on ca-netscience: {plain:.1f} ns, and {recording:.1f} with a record ({recording / plain:.2f}×)."
    )


if __name__ == "__main__":
    main()
