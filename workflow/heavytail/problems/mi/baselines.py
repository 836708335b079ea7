"""What the EA's mutual information is set beside: greedy selection, and chance."""

import numpy as np
import pandas as pd

from heavytail.problems.mi.plain import MutualInformation, check_k

RANDOM_SETS = 20


def baselines(information: MutualInformation, sizes: list[int], seed: int) -> pd.DataFrame:
    """For each k, the MI of the greedy set of at most k, and the mean MI of uniform sets of exactly k."""
    check_k(max(sizes, default=1), information.n)
    _, greedy = information.greedy(max(sizes, default=0))
    rows = []
    for k in sorted(sizes):
        generator = np.random.default_rng([seed, k])
        chance = np.mean([information(generator.permutation(information.n) < k) for _ in range(RANDOM_SETS)])
        rows += [(k, "greedy", greedy[k - 1]), (k, "random", chance)]
    return pd.DataFrame(rows, columns=["k", "method", "fitness"]).round(9)


def greedy_stations(information: MutualInformation, sizes: list[int], stations: list[str]) -> pd.DataFrame:
    """The stations of the greedy set for each k, by name."""
    picks, _ = information.greedy(max(sizes, default=0))
    rows = sorted((k, stations[pick]) for k in sizes for pick in picks[:k])
    return pd.DataFrame(rows, columns=["k", "station"])
