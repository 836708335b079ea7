"""The algorithms of the form `(problem, rng)`, by their definitions and their known run times. In Python."""

import ast
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from heavytail import HeavytailError, UniformMatroid, jump, maximize
from heavytail.problems.interface import Instance
from heavytail.runtime.fingerprint import PACKAGE, sources
from heavytail.search.algorithms.geometric_annealing import geometric_annealing
from heavytail.search.algorithms.one_plus_lambda_lambda import best_offspring, one_plus_lambda_lambda
from heavytail.search.algorithms.sliding_window_gsemo import sliding_window_gsemo
from heavytail.search.algorithms.stagnation_detection import stagnation_detection
from heavytail.search.algorithms.umda import umda
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver

ALGORITHMS = [geometric_annealing, one_plus_lambda_lambda, sliding_window_gsemo, stagnation_detection, umda]


def ones(bits):
    return int(np.count_nonzero(bits))


def run(instance, algorithm, budget, seed=1, goal=None, **parameters):
    return Engine(instance, solver(algorithm, **parameters), [budget], goal).run(stream(seed))


def mean_time(instance, algorithm, optimum, runs, **parameters):
    found = [run(instance, algorithm, 10**5, seed, optimum, **parameters) for seed in range(runs)]
    assert all(each.fitness[0] == optimum for each in found)
    return np.mean([each.spent for each in found])


class Noting:
    """A `problem` that notes the parent and the flips of each evaluation, and the size of each mutation."""

    def __init__(self, problem):
        self.problem, self.parents, self.flips, self.sizes = problem, [], [], []

    def __getattr__(self, name):
        return getattr(self.problem, name)

    def positions(self, k):
        self.sizes.append(k)
        return self.problem.positions(k)

    def evaluate(self, flips):
        value = self.problem.evaluate(flips)
        self.parents.append(self.problem.bits.copy())
        self.flips.append(list(flips))
        return value


def noted(instance, algorithm, budget, **parameters):
    notes = []

    def noting(problem, rng):
        notes.append(Noting(problem))
        algorithm(notes[0], rng, **parameters)

    run(instance, noting, budget)
    return notes[0]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_it_goes_by_its_name(algorithm):
    assert solver(algorithm.__name__).definition() is algorithm


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_it_takes_an_operator_only_if_that_changes_its_run(algorithm):
    def final(operator):
        chosen = solver(algorithm.__name__)._replace(operator=operator)
        return Engine(Instance(30, ones), chosen, [20]).run(stream(1)).final.tolist()

    if final("cmut_1") == final("unif_10"):
        with pytest.raises(HeavytailError, match=f"{algorithm.__name__} takes no operator"):
            solver(f"{algorithm.__name__}_pmut_1.5")
    else:
        assert solver(f"{algorithm.__name__}_pmut_1.5").operator == "pmut_1.5"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_file_can_be_copied_and_rests_on_no_reader_or_plot(algorithm):
    file = Path(algorithm.__code__.co_filename)
    tree = ast.parse(file.read_text(encoding="utf-8"))
    imports = {ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)}
    assert imports == {"from typing import Any", "import numpy as np", "from heavytail import compiled"}
    assert {each.relative_to(PACKAGE).parts[0] for each in sources(file) - {file}} == {
        "compiling",
        "errors.py",
    }


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_smallest_problems_are_solved(algorithm, n):
    assert run(Instance(n, ones), algorithm, 200).fitness[0] == n


@pytest.mark.parametrize(
    ("algorithm", "parameters"),
    [
        (umda, {"mu": 51}),
        (umda, {"mu": 0}),
        (geometric_annealing, {"cold": 0}),
        (one_plus_lambda_lambda, {"max_lambda": 0}),
        (one_plus_lambda_lambda, {"log_cap": 0}),
    ],
)
def test_a_parameter_out_of_range_is_named(algorithm, parameters):
    with pytest.raises(HeavytailError, match=f"{next(iter(parameters))} must be"):
        run(Instance(5, ones), algorithm, 10, **parameters)


def test_self_adjusting_lambda_needs_linear_time_on_onemax():
    # From n = 50 to 1,000, a time of order n log n would grow by a further factor of 1.77.
    small, large = (
        mean_time(Instance(n, ones), one_plus_lambda_lambda, n, runs) / n for n, runs in ((50, 30), (1000, 3))
    )
    assert large < 1.4 * small


def test_with_lambda_1_the_ga_is_the_ea_that_skips_empty_mutations():
    # On LeadingOnes that EA leaves level i after (1 − q^n) / (q^i / n) evaluations, and visits half of them.
    n, q = 20, 1 - 1 / 20
    instance = Instance(n, lambda bits: int(np.argmin(np.append(bits, False))))
    expected = 1 + sum((1 - q**n) * n / q**level for level in range(n)) / 2
    assert mean_time(instance, one_plus_lambda_lambda, n, 100, max_lambda=1) == pytest.approx(
        expected, rel=0.1
    )


@pytest.mark.parametrize("cap", [{"max_lambda": 20.0}, {"log_cap": 4.5}])  # 4.5 ln 101 is 20.8
def test_without_success_lambda_grows_by_the_factor_in_four_iterations(cap):
    class Counting:
        """Its binomial is 0 and the number of the iteration in turn, and crossover keeps every flip."""

        calls = 0

        def binomial(self, n, p):
            self.calls += 1
            return 0 if self.calls % 2 else self.calls // 2

        def random(self):
            return 0.0

    def counted(problem, rng):
        one_plus_lambda_lambda(problem, Counting(), factor=16.0, **cap)

    sizes = noted(Instance(100, lambda bits: 0), counted, 72).sizes
    assert list(np.bincount(sizes)) == [0, 1, 2, 4, 8, 16, 20, 20]


def test_crossover_draws_an_empty_offspring_again_and_the_mutant_wins_ties():
    # With λ = 4, an offspring keeps one of two flips with probability 6/16, and both with 1/16.
    evaluated, rng, mutant = [], np.random.default_rng(1), np.array([3, 5])
    problem = SimpleNamespace(evaluate=lambda flips: evaluated.append(len(flips)) or 7)
    for _ in range(1000):
        flips, value = best_offspring(problem, rng, mutant, 7, 4.0)
        assert (list(flips), value) == ([3, 5], 7)
    assert set(evaluated) == {1} and len(evaluated) / 4000 == pytest.approx(6 / 7, abs=0.02)


def test_heavy_tailed_lambda_follows_its_power_law():
    rates = []

    class Rates:
        def __init__(self, rng):
            self.random = rng.random

        def binomial(self, n, p):
            rates.append(round(n * p))
            return 1

    def drawing(problem, rng):
        one_plus_lambda_lambda(problem, Rates(rng), beta=2.0, max_lambda=3.0)

    run(Instance(10, ones), drawing, 6000)
    assert np.bincount(rates)[1:] / len(rates) == pytest.approx(np.array([36, 9, 4]) / 49, abs=0.02)


def test_stagnation_detection_raises_its_strength_at_the_published_thresholds():
    # 2 (en/r)^r ln(n²) is 250.4 and 1,701.4 for n = 10.
    flips = noted(Instance(10, lambda bits: 0), stagnation_detection, 3000).sizes
    means = [np.mean(flips[start:end]) for start, end in pairwise([0, 251, 1953, 2999])]
    assert means == pytest.approx([1, 2, 3], abs=0.15)


def test_stagnation_detection_walks_on_a_plateau_only_at_strength_1():
    parents = np.array(noted(Instance(10, lambda bits: 0), stagnation_detection, 400).parents)
    last_move = np.flatnonzero((parents[1:] != parents[:-1]).any(axis=1))[-1]
    assert 245 < last_move < 251


def test_stagnation_detection_crosses_a_gap_in_the_time_of_its_strengths():
    n, m, expected, unsolved = 10, 3, 1.0, 1.0
    for strength in range(1, 6):
        chance = (strength / n) ** m * (1 - strength / n) ** (n - m)
        fails = (1 - chance) ** (4 * (np.e * n / strength) ** strength * np.log(n))
        expected, unsolved = expected + unsolved * (1 - fails) / chance, unsolved * fails
    levels = jump(m, n)
    instance = Instance(n, lambda bits: int(levels[ones(bits)]), first_set=np.arange(n) >= m)
    assert mean_time(instance, stagnation_detection, n + m, 60) == pytest.approx(expected, rel=0.3)


def test_umda_solves_onemax_in_the_order_of_sqrt_n_generations():
    assert mean_time(Instance(49, ones), umda, 49, 3) < 2 * np.sqrt(49) * 50


def test_umda_samples_from_the_best_of_the_last_generation_within_the_margins():
    n, seen = 10, []
    run(Instance(n, lambda bits: seen.append(bits) or ones(bits)), umda, 2000, mu=1, lam=20)
    generations = np.reshape(seen, (100, 20, n))
    best = generations[np.arange(100), generations.sum(axis=2).argmax(axis=1)]
    assert generations[0].mean() == pytest.approx(0.5, abs=0.1)
    assert (generations[1:] != best[:-1, None]).mean() == pytest.approx(1 / n, abs=0.01)


def limited(weights, k):
    return Instance(len(weights), lambda bits: min(k - ones(bits), 0) or int(weights @ bits), capacity=k)


def test_the_window_slides_from_the_empty_set_to_the_capacity():
    sizes = np.sum(noted(limited(np.ones(30), 5), sliding_window_gsemo, 1001).parents, axis=1)
    centres = 5 * np.arange(1, 1001) / 1000
    assert set(zip(np.ceil(centres), sizes, strict=True)) == {(c, c - d) for c in range(1, 6) for d in (0, 1)}


def test_the_sliding_window_finds_the_heaviest_elements_within_its_proven_time():
    # Each size gets 2en ln n evaluations, in which greedy's next pick is missed with probability about 1/n.
    n, k = 30, 4
    found = run(limited(np.arange(n), k), sliding_window_gsemo, int(2 * np.e * k * n * np.log(n)))
    assert list(np.flatnonzero(found.final)) == [26, 27, 28, 29]


def test_an_empty_window_takes_any_member_and_no_member_is_too_costly():
    instance = Instance(6, ones, cost=lambda bits: 10.0 * ones(bits), capacity=35)
    sizes = np.sum(noted(instance, sliding_window_gsemo, 1000).parents, axis=1)
    assert set(sizes[900:]) == {0, 1, 2, 3}


def test_annealing_sweeps_in_order_and_accepts_losses_as_its_schedule_says():
    # Every loss on OneMax is 1, so the temperature falls from `hot` to `cold` themselves.
    n, sweeps, hot, cold = 100, 60, 2.0, 0.4
    notes = noted(Instance(n, ones), geometric_annealing, 1 + (3 + sweeps + 2) * n, hot=hot, cold=cold)
    assert notes.flips == [[element] for _ in range(3 + sweeps + 2) for element in range(n)]
    sets = np.array(notes.parents[::n])  # before each sweep
    assert sets[1:4].all() and sets[-1].all()
    inside, dropped = sets[3:-2].sum(axis=1), (sets[3:-2] & ~sets[4:-1]).sum(axis=1)
    chances = np.exp(-1 / np.geomspace(hot, cold, sweeps + 1)[:-1])
    for third in np.split(np.arange(sweeps), 3):
        assert dropped[third].sum() == pytest.approx(inside[third] @ chances[third], rel=0.12)


def test_annealing_leaves_a_local_optimum_that_holds_a_hill_climber():
    # On a ring whose edges weigh 1 and 2 in turn, the set 0011… cuts the heavy ones, and every flip loses.
    weights = np.tile([1, 2], 8)
    instance = Instance(16, lambda bits: int(weights @ (bits != np.roll(bits, -1))))
    instance = instance._replace(first_set=np.arange(16) % 4 > 1)
    assert run(instance, "rls", 3000).fitness[0] == 16
    assert run(instance, geometric_annealing, 3000, hot=1.0).fitness[0] == 24


@pytest.mark.parametrize(
    "constraints", [{"k": 4}, {"k": 4, "start": "random"}, {"matroid": UniformMatroid(4)}]
)
def test_annealing_swaps_its_way_to_the_heaviest_elements(constraints):
    # No temperature of the schedule would drop an element that weighs over 1,000.
    found = maximize(sum, range(1000, 1030), algorithm="geometric_annealing", evaluations=4000, **constraints)
    assert found.best == {1026, 1027, 1028, 1029}
