"""The job that makes the theory's tables. It is apart, so that editing a table repeats no simulation."""

from heavytail.paper.theory.files import read_rows
from heavytail.paper.theory.tables import theory_tables
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def write_tables(job: Job) -> None:
    tables = theory_tables(read_rows(job.input.rows))
    for name, path in vars(job.output).items():
        write_table(tables[name], path)
