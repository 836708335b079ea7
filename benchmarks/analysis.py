"""The time and memory of the jobs that analyse a suite, at the field study's size and with more runs.

The runs are made up, so that nothing but the analysis is measured.
"""

import argparse
import os
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from heavytail.core.runfile import Runs, pack_improvements, recorded_evaluations, write_runs
from heavytail.jobs import ranks, suites
from heavytail.runtime.job import Job

BUDGETS = [10_000, 100_000]
IMPROVEMENTS = 1000


def made_up(instance: int, solver: int, count: int) -> Runs:
    """Fractional values, which cost the most. On every other instance, all runs reach the known optimum."""
    random, evaluations = np.random.default_rng([instance, solver]), recorded_evaluations(BUDGETS)
    steps = np.cumsum(random.integers(1, 30 + 10 * solver, (count, IMPROVEMENTS)), axis=1)
    steps[:, 0] = 1
    values = np.cumsum(random.random((count, IMPROVEMENTS)), axis=1)
    settings = {"problem": "own", "instance": f"made-{instance}", "operator": f"solver_{solver}", "n": 8}
    settings |= {"runs": count, "budgets": BUDGETS}
    if instance % 2:
        values[:, -1] = settings["optimum"] = IMPROVEMENTS
    fitness = np.array(
        [
            reached[at.searchsorted(evaluations, "right") - 1]
            for at, reached in zip(steps, values, strict=True)
        ]
    )
    packed, sets = list(map(pack_improvements, steps, values)), np.zeros((count, 1), np.uint8)
    history = np.concatenate(packed), np.cumsum(list(map(len, packed)))
    return Runs(settings, evaluations, fitness, np.zeros(fitness.shape, np.int64), sets, *history)


def measured(function: Callable[[Job], None], *parts: dict[str, Any]) -> dict[str, float]:
    """In a process of its own, as a job runs."""
    if not (child := os.fork()):
        try:
            function(Job._make([*(SimpleNamespace(**part) for part in (*parts, {})), 1]))
        except Exception:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    _, status, usage = os.wait4(child, 0)
    assert status == 0
    return {"seconds": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss / 1024}


def all_jobs(folder: Path, instances: int, solvers: int, count: int) -> pd.DataFrame:
    files = {
        folder / f"{at}-{solver_number}.npz": (at, solver_number)
        for at in range(instances)
        for solver_number in range(solvers)
    }
    for path, keys in files.items():
        write_runs(made_up(*keys, count), path)

    def tables(*names: str) -> dict[str, Path]:
        return {name: folder / name for name in names}

    runs, table = {"runs": list(files), "optima": []}, {"runs": folder / "table"}
    traced = {"kind": "instance", "percents": [80, 90, 95, 99, 100]}
    jobs: dict[str, Any] = {
        "collect_suite_runs": (suites.collect, runs, tables("table"), {}),
        "rank_suite": (
            ranks.rank,
            table,
            tables("average_ranks", "friedman", "nemenyi", "wilcoxon"),
            {},
        ),
        "summarize_suite": (suites.summarize, table, tables("summary", "tests"), {}),
        "time_suite": (suites.time_targets, runs, tables("times", "ert"), {"targets": []}),
        "trace_suite": (suites.trace, runs, tables("convergence", "ranks", "shares"), traced),
    }
    return pd.DataFrame({name: measured(*job) for name, job in jobs.items()}).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=63)
    parser.add_argument("--solvers", type=int, default=13)
    parser.add_argument("--runs", type=int, nargs="+", default=[30, 300])
    given, parts = parser.parse_args(), {}
    for count in given.runs:
        with tempfile.TemporaryDirectory() as folder:
            parts[f"{count} runs"] = all_jobs(Path(folder), given.instances, given.solvers, count)
    print(pd.concat(parts, axis="columns").round(1).to_string())


if __name__ == "__main__":
    main()
