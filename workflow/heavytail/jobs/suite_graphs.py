"""The job that prepares one graph of a suite."""

from heavytail.problems import graphs
from heavytail.runtime.job import Job


def prepare(job: Job) -> None:
    graphs.prepare(job.input.file or None, job.output.graph, show=job.params.show, **job.params.recipe)
