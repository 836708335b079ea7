"""All runs of one operator under one cardinality constraint."""

from functools import partial

from heavytail.data.prepared import read_correlation
from heavytail.jobs.batch import batch_arguments, run_batch, run_settings
from heavytail.jobs.log import job
from heavytail.problems.mi.plain import MutualInformation, check_k
from heavytail.problems.mi.search import run_mi
from heavytail.problems.mi.sweep import Sweep
from heavytail.search.mutation import sampler


def main() -> None:
    parser = batch_arguments(__doc__)
    parser.add_argument("--k", required=True, type=int)
    parser.add_argument("--largest-k", type=int, help="of the whole study: if it is refused, no run starts")
    arguments = parser.parse_args()
    with job(arguments.log):
        sigma, info = read_correlation(arguments.prepared)
        n, k = len(sigma), arguments.k
        check_k(arguments.largest_k or k, n)
        run = partial(run_mi, Sweep(MutualInformation(sigma)), k, sampler(arguments.operator, n))
        run_batch(run, run_settings(arguments, info, problem="mi", n=n, k=k), arguments.output)


if __name__ == "__main__":
    main()
