"""The measurement behind the default solver of `maximize`: python -m benchmarks.default_solver <mirror>"""

import sys
import time
from statistics import mean
from typing import Any

from heavytail.library import default_budget, runs_in_turn
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.standalone import load_instance
from heavytail.search.solvers import solver

CASES = [
    ("mi:china2019", 20),
    ("dicut:socfb-Caltech36", 100),
    ("dicut:ca-GrQc", 500),
    ("coverage:ca-GrQc", 100),
    ("dicut:ca-GrQc", None),
    ("dicut:inf-openflights", None),
    ("maxcut:G14", None),
    ("maxcut:G27", None),
]
CANDIDATES = [
    "greedy",
    "one_plus_one",
    "greedy one_plus_one",
    "greedy annealing_pmut_1.5",
    "greedy geometric_annealing",
    "greedy geometric_annealing annealing_pmut_1.5",
]
SEEDS = range(1, 4)


def main(mirror: str) -> None:
    print("instance, k, solvers, mean value, CPU seconds of the fastest run")
    for name, k in CASES:
        constraints = Constraints() if k is None else Constraints(k, start="empty")
        checks = CheckedRuns(Constrained(load_instance(name, mirror=mirror), constraints))
        for candidate in CANDIDATES:
            values: list[Any] = []
            seconds = []
            for seed in SEEDS:
                began = time.process_time()
                runs = runs_in_turn(
                    checks, list(map(solver, candidate.split())), default_budget(checks.instance), seed=seed
                )
                seconds.append(time.process_time() - began)
                values.append(float(max(run.fitness[-1] for run in runs)))
            print(f"{name}, {k}, {candidate}, {mean(values):.6g}, {min(seconds):.2f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
