"""The theory's rows for one operator or, without one, for the best static rate and the baselines."""

from collections.abc import Iterable, Mapping
from typing import Any

from heavytail.errors import HeavytailError
from heavytail.paper.theory import guarantees, runtimes
from heavytail.paper.theory.files import BASELINES, BEST_STATIC, Row, write_rows
from heavytail.runtime import user_code
from heavytail.runtime.job import Job
from heavytail.search.operators import operator


def theory_rows(spec: str | None, theory: Mapping[str, Any], seed: int) -> Mapping[str, Iterable[Row]]:
    """The rows of each table, for the settings `theory`."""
    jump_m = theory["jump"]["m"]
    jump_n = theory["jump"]["n"] if jump_m else []
    trial = guarantees.Trial(**theory["guarantees"], runs=theory["runs"], seed=seed)
    if spec is None:
        return {
            "jump_sweep": runtimes.best_static_rows(jump_n),
            "guarantees": guarantees.baseline_rows(trial),
        }
    chosen = operator(spec)
    if chosen.name in (*BASELINES, BEST_STATIC):
        raise HeavytailError(f"operator {spec}: a baseline is named {chosen.name}. Rename the function.")
    try:
        for n in sorted({*theory["onemax"]["n"], *jump_n, *trial.n}):
            chosen.log_law(n)
    except HeavytailError as error:
        raise HeavytailError(
            f"{error}. That n is in the settings theory.onemax.n, theory.jump.n or theory.guarantees.n; "
            "theory: {operators: []} leaves the theory out."
        ) from error
    plan = runtimes.Simulation(theory["runs"], theory["simulation_limit"], seed)
    landscapes = runtimes.landscape_rows(chosen, theory["onemax"]["n"], jump_n, jump_m, plan)
    return {**landscapes, "guarantees": guarantees.operator_rows(chosen, trial)}


def store_rows(job: Job) -> None:
    user_code.begin_job(job.params.seed)
    write_rows(theory_rows(job.params.operator, job.params.theory, job.params.seed), job.output.rows)
