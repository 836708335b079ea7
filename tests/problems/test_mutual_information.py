import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heavytail.errors import HeavytailError
from heavytail.problems.mi.plain import MutualInformation, check_k
from heavytail.problems.mi.pricing import price, workspace
from heavytail.problems.mi.state import mi_instance
from heavytail.problems.mi.sweep import Sweep, error
from heavytail.search.mutation import sampler
from heavytail.search.reference import run_plain
from heavytail.search.rng import stream
from tests.problems.ill_conditioned import KINDS, ill_conditioned, precise_mi
from tests.search.running import run_ea

seeds = st.integers(0, 1000)
conditions = st.sampled_from([1e8, 1e7, 1e6, 1e4, 1e2, 10, 1])
operators = st.sampled_from(["pmut_1.5", "fmut_1.5", "pmut_3.5", "unif_1", "cmut_0.5"])


def observations(n, seed):
    generator = np.random.default_rng(seed)
    noise = generator.normal(size=(3 * n + 5, n))
    return (
        noise + np.roll(noise, 1, axis=1) * generator.random(n) * 0.8 + generator.normal(size=(len(noise), 1))
    )


def correlation(n, seed=0):
    return np.corrcoef(observations(n, seed), rowvar=False)


def assert_same_at_every_step(sigma, k, operator, seed, budget, tolerance=1e-8):
    information, law, steps = (
        MutualInformation(sigma),
        sampler(operator, len(sigma)),
        np.arange(1, budget + 1),
    )
    fast = run_ea(mi_instance(information, k), operator, stream(seed), steps)
    plain = run_plain(information.constrained(k), len(sigma), law, stream(seed), steps)
    np.testing.assert_allclose(fast.fitness, plain.fitness, rtol=0, atol=tolerance)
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
    value, expected = information(inside), information(inside ^ np.isin(np.arange(240), flips))
    work = workspace(240)
    assert price(sweep.state, work, flips, value, -np.inf) == pytest.approx(expected, abs=1e-9)
    assert price(sweep.state, work, flips, value, np.inf) >= expected - 1e-9
    # An error in the running value is not handed on.
    assert price(sweep.state, work, flips, value + 1e-6, -np.inf) == pytest.approx(expected, abs=1e-9)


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


def random_flips(generator, n):
    return generator.permutation(n)[: int(generator.random() ** -2)].astype(np.uint32)


def assert_true_on_a_walk(sigma, seed, steps):
    """Take every offspring, also a worse one, and price it against floors near and far."""
    information, generator, n = MutualInformation(sigma), np.random.default_rng(seed), len(sigma)
    sweep, work, inside = Sweep(information), workspace(n), generator.random(n) < generator.random()

    def priced(floor):
        fitness = price(sweep.state, work, flips, value, floor)
        return sweep.settle(flips, value, floor) if np.isnan(fitness) else fitness

    value = sweep.reset(inside)
    for _ in range(steps):
        parent, flips = information(inside), random_flips(generator, n)
        inside[flips] ^= True
        expected, margin = information(inside), generator.choice([-1, 1]) * 10 ** generator.uniform(-10, 1)
        floor = value + (expected - parent) + margin
        assert (priced(floor) < floor) == (margin > 0)
        value = priced(-np.inf)
        assert abs(value - expected) < 1e-6
        sweep.flip(flips)


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="needs extended precision")
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=10)
@given(st.integers(4, 80), conditions, seeds)
def test_the_plain_formula_and_greedy_agree_with_extended_precision(kind, n, condition, seed):
    sigma = ill_conditioned(kind, n, condition, seed)
    information, inside = MutualInformation(sigma), np.random.default_rng(seed).random(n) < 0.5
    picks, values = information.greedy(n)
    assert np.linalg.cond(sigma) == pytest.approx(condition, rel=1e-3)
    assert information(inside) == pytest.approx(precise_mi(sigma, inside), abs=1e-7)
    assert values[-1] == pytest.approx(precise_mi(sigma, np.isin(np.arange(n), picks)), abs=1e-7)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=15)
@given(st.integers(4, 60), st.integers(1, 60), conditions, operators, seeds)
def test_runs_match_factorizing_at_any_condition(kind, n, k, condition, operator, seed):
    sigma = ill_conditioned(kind, n, condition, seed)
    assert_same_at_every_step(sigma, min(k, n), operator, seed, 300, tolerance=1e-6)


@pytest.mark.parametrize(
    ("kind", "condition", "operator"),
    [("twins", 1e8, "pmut_1.5"), ("twins", 7e6, "fmut_1.5"), ("sums", 1e8, "fmut_1.5")],
)
def test_long_runs_do_not_drift(kind, condition, operator):
    sigma = ill_conditioned(kind, 80, condition, 1)
    assert_same_at_every_step(sigma, 40, operator, 1, 20_000, tolerance=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(st.sampled_from([30, 5, 120]), conditions, seeds)
def test_prices_hold_on_any_walk_and_against_any_floor(kind, n, condition, seed):
    assert_true_on_a_walk(ill_conditioned(kind, n, condition, seed), seed, 100)


@pytest.mark.parametrize("condition", [1e6, 1e8])
def test_prices_hold_on_a_long_walk(condition):
    assert_true_on_a_walk(ill_conditioned("twins", 40, condition, 1), 1, 3000)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(st.sampled_from([30, 5, 120]), conditions, seeds)
def test_the_swept_matrices_err_by_less_than_their_estimate(kind, n, condition, seed):
    information = MutualInformation(ill_conditioned(kind, n, condition, seed))
    sweep, generator = Sweep(information), np.random.default_rng(seed)
    sweep.reset(generator.random(n) < 0.5)
    for _ in range(100):
        sweep.flip(random_flips(generator, n))
        assert abs(sweep.state.level[0] - information(sweep.state.inside)) <= error(sweep.state, 1)


def test_the_units_of_a_covariance_matrix_do_not_matter():
    units = 10 ** np.linspace(-6, 6, 30)
    assert_same_at_every_step(correlation(30) * np.outer(units, units), 15, "pmut_1.5", 1, 1000)


def test_a_slightly_asymmetric_matrix_is_read_from_one_triangle():
    sigma, inside = ill_conditioned("twins", 20, 1e8, 1), np.arange(20) < 9
    assert MutualInformation(sigma - 1e-9 * np.tri(20, k=-1).T)(inside) == MutualInformation(sigma)(inside)


def test_a_matrix_that_is_not_positive_definite_is_refused():
    with pytest.raises(HeavytailError, match="not positive definite"):
        MutualInformation(np.ones((3, 3)))


def test_k_above_the_number_of_stations_is_refused():
    with pytest.raises(HeavytailError, match=r"mi\.k: 9 must be from 1 to 8"):
        check_k(9, 8)
