"""Evaluations a second of the (1+1) EA on the field's problems: our kernels, and `ioh` called from Python."""

import numpy as np
import pandas as pd

from benchmarks import contenders
from benchmarks.__main__ import CUT_BUDGET, OPERATORS, show
from heavytail.problems import ioh
from heavytail.problems.interface import Instance
from heavytail.problems.maxcut.state import maxcut_instance
from heavytail.search.mutation import sampler

COVERAGE = (2100, 2111, 2116, 2131, 2137)  # each kind of cost, and the smallest and the largest graph
PEER_BUDGET = 3000


def compare(number: int, instances: dict[str, Instance]) -> pd.DataFrame:
    """The operators together: from the mean of their seconds an evaluation."""
    peer = ioh.peer(number)
    n = peer.meta_data.n_variables
    theirs = np.mean([contenders.ioh(peer, n, sampler(operator, n), PEER_BUDGET) for operator in OPERATORS])
    ours = np.mean(
        [
            [contenders.ours(instance, operator, CUT_BUDGET) for instance in instances.values()]
            for operator in OPERATORS
        ],
        0,
    )
    return pd.DataFrame(
        {"instance": list(instances), "ours": 1 / ours, "ioh": 1 / theirs, "ratio": theirs / ours}
    )


def main() -> None:
    plain = ioh.load("2000")
    tails, heads, weights = np.array(ioh.peer(2000).graph.edges, np.int64).T
    doubled = maxcut_instance(
        plain.n, tails, heads, 2 * weights
    )  # the same runs, on the kernel for any weights
    tables = [compare(2000, {"G1": plain, "G1, weights doubled": doubled})]
    tables += [compare(number, {f"ioh:{number}": ioh.load(str(number))}) for number in COVERAGE]
    show(pd.concat(tables))


if __name__ == "__main__":
    main()
