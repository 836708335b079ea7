"""The jobs that give a suite its tables."""

from collections.abc import Iterator

import pandas as pd

from heavytail.analysis import anytime
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.basis import FITNESS, HYPERVOLUME, basis_of, marked
from heavytail.analysis.best_found import best_found_table
from heavytail.analysis.collect import runs_table
from heavytail.analysis.latex import summary_latex
from heavytail.analysis.printed import printed
from heavytail.analysis.recorded import recorded_table
from heavytail.analysis.summary import summary_tables
from heavytail.analysis.targets import time_tables
from heavytail.core.files import write_text
from heavytail.core.measure import Measure
from heavytail.core.runfile import Runs, read_runs
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def _files(job: Job) -> Iterator[Runs]:
    """The run files, one at a time. A suite may have a table of optima, found apart from its runs."""
    proven = read_table(job.input.optima).query("proven").set_index("graph") if job.input.optima else None
    for runs in map(read_runs, job.input.runs):
        if proven is not None and (graph := runs.settings["instance"]) in proven.index:
            runs.settings["optimum"] = int(proven.loc[graph, "best_found"])
        yield runs


def _measured(job: Job) -> Iterator[Runs]:
    """The run files, with the values that the suite compares as their fitness."""
    if not (measure := Measure(*job.params.measure)).is_hypervolume:
        return _files(job)
    from heavytail.analysis.hypervolume import in_hypervolumes  # numba is slow to import

    return (in_hypervolumes(runs, measure) for runs in _files(job))


def _write_measured(job: Job, table: pd.DataFrame, path: str) -> None:
    write_table(marked(table, HYPERVOLUME if Measure(*job.params.measure).is_hypervolume else FITNESS), path)


def collect(job: Job) -> None:
    measure = Measure(*job.params.measure)
    table = runs_table(_measured(job), measure=measure.name)
    if measure.is_hypervolume:
        volumes = table["fitness"].where(table["feasible"], 0)
        table = table.assign(fitness=runs_table(_files(job))["fitness"], hypervolume=volumes)
    _write_measured(job, table, job.output.table)


def collect_fronts(job: Job) -> None:
    from heavytail.analysis.fronts import front_tables

    paths = job.output.fronts, job.output.hypervolume, job.output.reference
    for table, path in zip(front_tables(_files(job), Measure(*job.params.measure)), paths, strict=True):
        write_table(table, path)


def collect_recorded(job: Job) -> None:
    write_table(recorded_table(_files(job)), job.output.table)


def find_best(job: Job) -> None:
    write_table(best_found_table(read_table(job.input.runs)), job.output.table)


def summarize(job: Job) -> None:
    summary, tests = summary_tables(runs := read_table(job.input.runs))
    write_table(marked(summary, basis_of(runs)), job.output.summary)
    write_table(marked(tests, basis_of(runs)), job.output.tests)


def typeset(job: Job) -> None:
    summary, appearance = read_table(job.input.summary), Appearance(**job.params.appearance)
    budget = int(getattr(job.wildcards, "budget", summary["evaluations"].max()))
    tables = printed(summary, read_table(job.input.tests), budget, appearance)
    write_text(summary_latex(tables, job.params.synthetic, appearance), job.output.latex)


def time_targets(job: Job) -> None:
    times, ert = time_tables(_measured(job), job.params.targets)
    _write_measured(job, times, job.output.times)
    _write_measured(job, ert, job.output.ert)


def trace(job: Job) -> None:
    traces = anytime.traces(_measured(job), job.params.kind)
    _write_measured(job, anytime.convergence_table(traces), job.output.convergence)
    _write_measured(job, anytime.ranks_over_budget_table(traces), job.output.ranks)
    _write_measured(job, anytime.target_shares_table(traces, job.params.percents), job.output.shares)
