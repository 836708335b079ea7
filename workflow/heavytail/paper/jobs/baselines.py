"""The job that computes what the runs on mutual information are set beside."""

from heavytail.paper.baselines import baseline_tables
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def mi_baselines(job: Job) -> None:
    values, stations = baseline_tables(job.input.sigma, job.params.sizes, job.params.seed)
    write_table(values, job.output.table)
    write_table(stations, job.output.greedy)
