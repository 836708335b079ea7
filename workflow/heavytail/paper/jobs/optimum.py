"""The job that searches for one graph's largest cut."""

import logging

from heavytail.data.prepared import read_graph
from heavytail.problems.cut.optimum import optimum
from heavytail.problems.cut.optimum_file import write_optimum
from heavytail.runtime.job import Job

logger = logging.getLogger(__name__)


def find(job: Job) -> None:
    graph, info = read_graph(job.input.graph)
    best = optimum(graph, job.wildcards.direction)
    logger.info("the largest cut is at least %d and at most %d", best.value, best.upper_bound)
    write_optimum(best, info["name"], job.output.optimum)
