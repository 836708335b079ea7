from functools import partial

import numpy as np
import pytest

from heavytail.search import set_baselines as baselines
from heavytail.theory.small_instances import instances, subset_sums

N = 8
ALL = list(instances([N], 2, seed=1))
FREE = [each for each in ALL if not each.constrained]
CONSTRAINED = [each for each in ALL if each.constrained]


def endless(table, budget=10**9):
    return baselines.Oracle(table, budget, np.inf, np.inf)


def test_the_oracle_counts_from_one_and_stops_at_the_budget():
    oracle = baselines.Oracle(np.array([0.0, 5, 3, 9]), budget=3, target=4, optimum=9)
    oracle.serve(lambda f: [f(chosen) for chosen in (0, 1, 2, 3)])
    assert (oracle.spent, oracle.best, oracle.reached) == (3, 5, 2)


def test_lee_ends_where_no_removal_addition_or_swap_gains():
    for instance in CONSTRAINED:
        f = instance.fitness
        chosen = baselines.lee_local_search(endless(f), epsilon=0.1)
        near = [s for s in range(2**N) if (s & ~chosen).bit_count() <= 1 and (chosen & ~s).bit_count() <= 1]
        assert f[near].max() <= (1 + 0.1 / N**2) * f[chosen]
        assert f[chosen] >= (1 / 3 - 0.1 / N) * instance.optimum


def test_feige_returns_a_local_optimum_or_its_better_complement():
    for instance in FREE:
        f = instance.fitness
        chosen = baselines.feige_local_search(endless(f), epsilon=0.1)
        sides = (chosen, 2**N - 1 - chosen)
        assert any(f[s ^ 1 << np.arange(N)].max() <= (1 + 0.1 / N**2) * f[s] for s in sides)
        assert f[chosen] >= max(f[sides[1]], (1 / 3 - 0.1 / N) * instance.optimum)


def test_feige_takes_the_complement_when_it_is_better():
    assert baselines.feige_local_search(endless(np.array([0.0, 3, 2, 1, 2, 1, 4, 0])), epsilon=0.1) == 0b110


def test_double_greedy_solves_a_linear_function_in_2n_plus_2_evaluations():
    oracle = endless(subset_sums(np.array([2.0, -1, 3, -4])) + 5)
    assert (baselines.double_greedy(oracle, np.random.default_rng(1)), oracle.spent) == (0b0101, 10)


def test_double_greedy_chooses_in_proportion_to_the_gains():
    random, table = np.random.default_rng(1), np.array([0.0, 3, 1, 0])
    firsts = [baselines.double_greedy(endless(table), random) & 1 for _ in range(2000)]
    assert np.mean(firsts) == pytest.approx(3 / 4, abs=0.04)


def test_a_random_set_is_uniform_on_the_feasible_ones():
    random, table = np.random.default_rng(1), np.array([0.0, 1, 1, -1])
    counts = np.bincount([baselines.random_set(endless(table), random) for _ in range(3000)])
    assert counts == pytest.approx([1000] * 3, abs=100)


@pytest.mark.parametrize("algorithm", [baselines.gsemo, baselines.random_search])
def test_endless_searches_use_the_whole_budget_and_solve_small_instances(algorithm):
    for instance in ALL[::3]:
        oracle = endless(instance.fitness, 10_000)
        oracle.serve(partial(algorithm, random=np.random.default_rng(1)))
        assert (oracle.spent, oracle.best) == (10_000, instance.optimum)


def test_gsemo_keeps_small_sets_and_so_escapes_a_trap():
    # Values rise with the size, away from the optimum: the empty set.
    table = subset_sums(np.ones(18))
    table[0] = 100
    oracle = endless(table, 10_000)
    oracle.serve(partial(baselines.gsemo, random=np.random.default_rng(1)))
    assert oracle.best == 100
