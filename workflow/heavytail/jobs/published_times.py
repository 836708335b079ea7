"""The job that sets a suite's run times beside published ones."""

from heavytail.analysis.basis import basis_of, marked
from heavytail.analysis.exact_times import exact_times
from heavytail.analysis.published_times import published_times_table
from heavytail.data.published_times import matched_samples
from heavytail.runtime import user_code
from heavytail.runtime.job import Job
from heavytail.search.solvers import Solver
from heavytail.tables import read_table, write_table


def compare_times(job: Job) -> None:
    user_code.begin_job(job.params.seed)  # a user's operator is loaded for its exact times
    samples = matched_samples(job.input.published, **job.params.matching)
    exact = exact_times(job.params.exact["instances"], [Solver(*row) for row in job.params.exact["solvers"]])
    table = published_times_table(times := read_table(job.input.times), samples, exact)
    write_table(marked(table, basis_of(times)), job.output.table)
