"""The job that prepares Σ."""

from heavytail.data.prepared import write_correlation
from heavytail.problems.mi.preparation import prepare_correlation
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def prepare(job: Job) -> None:
    correlation, info = prepare_correlation(files=job.input.series, **vars(job.params))
    write_correlation(correlation.sigma, info, job.output.sigma)
    write_table(correlation.report, job.output.stations)
