"""All runs of one operator on one graph."""

from functools import partial

from heavytail.data.prepared import read_graph
from heavytail.jobs.batch import batch_arguments, run_batch, run_settings
from heavytail.jobs.log import job
from heavytail.problems.cut.search import run_cut
from heavytail.problems.cut.table import arcs_of
from heavytail.search.mutation import sampler


def main() -> None:
    parser = batch_arguments(__doc__)
    parser.add_argument("--direction", required=True, choices=["stored", "both"])
    arguments = parser.parse_args()
    with job(arguments.log):
        graph, info = read_graph(arguments.prepared)
        n, direction = graph.vertices, arguments.direction
        run = partial(run_cut, arcs_of(graph, direction), sampler(arguments.operator, n))
        run_batch(
            run, run_settings(arguments, info, problem="dicut", n=n, direction=direction), arguments.output
        )


if __name__ == "__main__":
    main()
