"""The job that sets a suite's results beside its swept parameters."""

from heavytail.analysis.by_parameter import by_parameter_table
from heavytail.analysis.exact_times import exact_times
from heavytail.runtime import user_code
from heavytail.runtime.job import Job
from heavytail.search.solvers import Solver
from heavytail.tables import read_table, write_table


def by_parameter(job: Job) -> None:
    user_code.begin_job(job.params.seed)  # a user's operator is loaded for its exact times
    exact = exact_times(job.params.exact["instances"], [Solver(*row) for row in job.params.exact["solvers"]])
    write_table(by_parameter_table(read_table(job.input.summary), job.params.points, exact), job.output.table)
