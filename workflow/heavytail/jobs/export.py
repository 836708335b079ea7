"""The job that exports a suite's runs."""

from heavytail.analysis.iohanalyzer import export_runs
from heavytail.runtime.job import Job


def export_iohanalyzer(job: Job) -> None:
    export_runs(job.input.runs, job.wildcards.suite, job.output.archive, job.params.algorithms)
