"""The jobs that give a suite its tables."""

from collections.abc import Iterator

from heavytail.analysis import anytime
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.best_found import best_found_table
from heavytail.analysis.collect import runs_table
from heavytail.analysis.latex import summary_latex
from heavytail.analysis.printed import printed
from heavytail.analysis.summary import summary_tables
from heavytail.analysis.targets import time_tables
from heavytail.core.files import write_text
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


def collect(job: Job) -> None:
    write_table(runs_table(_files(job)), job.output.table)


def find_best(job: Job) -> None:
    write_table(best_found_table(read_table(job.input.runs)), job.output.table)


def summarize(job: Job) -> None:
    summary, tests = summary_tables(read_table(job.input.runs))
    write_table(summary, job.output.summary)
    write_table(tests, job.output.tests)


def typeset(job: Job) -> None:
    summary, appearance = read_table(job.input.summary), Appearance(**job.params.appearance)
    budget = int(getattr(job.wildcards, "budget", summary["evaluations"].max()))
    table = printed(summary, read_table(job.input.tests), budget, appearance)
    write_text(summary_latex(table, job.params.synthetic, appearance), job.output.latex)


def time_targets(job: Job) -> None:
    times, ert = time_tables(_files(job), job.params.targets)
    write_table(times, job.output.times)
    write_table(ert, job.output.ert)


def trace(job: Job) -> None:
    traces = anytime.traces(_files(job), job.params.kind)
    write_table(anytime.convergence_table(traces), job.output.convergence)
    write_table(anytime.ranks_over_budget_table(traces), job.output.ranks)
    write_table(anytime.target_shares_table(traces, job.params.percents), job.output.shares)
