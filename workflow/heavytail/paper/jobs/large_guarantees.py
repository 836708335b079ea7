"""The job that tests the guarantees on large instances."""

from heavytail.paper.theory.large_instances import large_guarantees_table
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def write_guarantees(job: Job) -> None:
    write_table(large_guarantees_table(**vars(job.params)), job.output.table)
