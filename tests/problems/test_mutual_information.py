import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail.errors import HeavytailError
from heavytail.problems.mi.baselines import baselines
from heavytail.problems.mi.plain import MutualInformation
from heavytail.problems.mi.pricing import price, workspace
from heavytail.problems.mi.search import run_mi
from heavytail.problems.mi.sweep import Sweep
from heavytail.search.ea import run_plain
from heavytail.search.mutation import sampler
from heavytail.search.rng import stream

seeds = st.integers(0, 1000)


def observations(n, seed):
    generator = np.random.default_rng(seed)
    noise = generator.normal(size=(3 * n + 5, n))
    return (
        noise + np.roll(noise, 1, axis=1) * generator.random(n) * 0.8 + generator.normal(size=(len(noise), 1))
    )


def correlation(n, seed=0):
    return np.corrcoef(observations(n, seed), rowvar=False)


def assert_same_at_every_step(sigma, k, operator, seed, budget):
    information, law, steps = (
        MutualInformation(sigma),
        sampler(operator, len(sigma)),
        np.arange(1, budget + 1),
    )
    fast = run_mi(Sweep(information), k, law, stream(seed), steps)
    plain = run_plain(information.constrained(k), len(sigma), law, stream(seed), steps)
    np.testing.assert_allclose(fast.fitness, plain.fitness, rtol=0, atol=1e-8)
    np.testing.assert_array_equal(fast.size, plain.size)
    np.testing.assert_array_equal(fast.final, plain.final)
    return fast


@given(st.integers(1, 11), seeds)
def test_mi_equals_the_canonical_correlation_formula(size, seed):
    data = observations(12, seed)
    inside = np.random.default_rng(seed).permutation(12) < size
    ours, theirs = (np.linalg.qr((data - data.mean(axis=0))[:, side])[0] for side in (inside, ~inside))
    rho = np.linalg.svd(ours.T @ theirs, compute_uv=False)
    information = MutualInformation(np.corrcoef(data, rowvar=False))
    assert information(inside) == pytest.approx(-0.5 * np.log(1 - rho**2).sum(), abs=1e-10)
    assert information(inside) == information(~inside)


def test_greedy_adds_the_best_station_until_none_gains():
    information = MutualInformation(correlation(14))
    inside, expected = np.zeros(14, bool), []
    for _ in range(14):
        inside = max([inside, *(inside | single for single in np.eye(14, dtype=bool))], key=information)
        expected.append(information(inside))
    assert 0 < inside.sum() < 14
    picks, values = information.greedy(14)
    assert sorted(picks) == list(np.flatnonzero(inside))
    np.testing.assert_allclose(values, expected, atol=1e-10)


@given(st.integers(1, 240), seeds)
def test_swept_matrices_price_any_flips_after_any_updates(count, seed):
    information, generator = MutualInformation(correlation(240)), np.random.default_rng(seed)
    sweep, inside = Sweep(information), generator.random(240) < generator.random()
    assert sweep.reset(inside) == pytest.approx(information(inside), abs=1e-9)
    for size in generator.choice([1, 3, 20, 40, 150], size=8):
        flips = generator.permutation(240)[:size].astype(np.uint32)
        sweep.flip(flips)
        inside[flips] ^= True
    flips = generator.permutation(240)[:count].astype(np.uint32)
    expected = information(inside ^ np.isin(np.arange(240), flips)) - information(inside)
    work = workspace(240)
    assert price(sweep.state, work, flips, -np.inf) == pytest.approx(expected, abs=1e-9)
    assert price(sweep.state, work, flips, np.inf) >= expected - 1e-9


@pytest.mark.parametrize("operator", ["pmut_1.1", "fmut_1.5", "unif_1", "cmut_0.5"])
@given(st.integers(2, 24), st.integers(1, 24), seeds)
def test_incremental_mi_matches_factorizing(operator, n, k, seed):
    assert_same_at_every_step(correlation(n, seed), min(k, n), operator, seed, 100)


@pytest.mark.parametrize("k", [60, 100, 200])
@pytest.mark.parametrize("operator", ["pmut_1.5", "cmut_0.5"])
def test_incremental_mi_matches_factorizing_with_large_mutations(operator, k):
    assert assert_same_at_every_step(correlation(200), k, operator, 1, 2000).fitness[-1] > 0


def test_exact_ties_are_decided_as_the_plain_formula_decides_them():
    assert_same_at_every_step(np.full((30, 30), 0.5) + 0.5 * np.eye(30), 20, "pmut_1.5", 1, 500)


def test_a_matrix_that_is_not_positive_definite_is_refused():
    with pytest.raises(HeavytailError, match="not positive definite"):
        MutualInformation(np.ones((3, 3)))


def test_k_above_the_number_of_stations_is_refused():
    with pytest.raises(HeavytailError, match=r"mi\.k: 9 must be from 1 to 8"):
        baselines(MutualInformation(correlation(8)), [3, 9], seed=1)
