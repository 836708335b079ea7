"""The job that prepares one graph."""

from heavytail.data.prepared import write_graph
from heavytail.problems.graph_preparation import generate_graph, prepare_graph
from heavytail.runtime.job import Job


def prepare(job: Job) -> None:
    """A demo graph has no file."""
    file, recipe = job.input.file, job.params.recipe
    graph, info = prepare_graph(file, show=job.params.show, **recipe) if file else generate_graph(**recipe)
    write_graph(graph, info, job.output.graph)
