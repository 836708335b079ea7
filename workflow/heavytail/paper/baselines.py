"""What the EA's mutual information is set beside: greedy selection, and chance."""

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike
from heavytail.data.prepared import read_correlation
from heavytail.problems.mi.plain import MutualInformation, check_k

RANDOM_SETS = 20


def baseline_tables(prepared: PathLike, sizes: list[int], seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For each k: the MI of the greedy set of at most k, and the mean MI of uniform sets of exactly k; and
    the greedy set's stations, by name.
    """
    sigma, info = read_correlation(prepared)
    information = MutualInformation(sigma)
    check_k(max(sizes, default=1), information.n)
    picks, greedy = information.greedy(max(sizes, default=0))
    rows = []
    for k in sorted(sizes):
        generator = np.random.default_rng([seed, k])
        chance = np.mean([information(generator.permutation(information.n) < k) for _ in range(RANDOM_SETS)])
        rows += [(k, "greedy", greedy[k - 1]), (k, "random", chance)]
    stations = sorted((k, info["stations"][pick]) for k in sizes for pick in picks[:k])
    values = pd.DataFrame(rows, columns=["k", "method", "fitness"]).round(9)
    return values, pd.DataFrame(stations, columns=["k", "station"])
