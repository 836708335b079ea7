"""All runs of one operator under one cardinality constraint."""

from functools import partial
from pathlib import Path

from heavytail.data.prepared import read_correlation
from heavytail.jobs.batch import run_batch, run_settings
from heavytail.problems.mi.plain import MutualInformation, check_k
from heavytail.problems.mi.search import run_mi
from heavytail.problems.mi.sweep import Sweep
from heavytail.search.mutation import sampler


def run(
    prepared: str,
    spec: str,
    k: int,
    largest_k: int,
    seed: int,
    runs: int,
    budgets: list[int],
    code: str,
    path: str,
) -> None:
    sigma, info = read_correlation(prepared)
    n, plan = len(sigma), {"seed": seed, "runs": runs, "budgets": budgets, "code": code}
    check_k(max(k, largest_k), n)
    settings = run_settings(info, spec, problem="mi", n=n, k=k, **plan)
    run_batch(partial(run_mi, Sweep(MutualInformation(sigma)), k, sampler(spec, n)), settings, Path(path))
