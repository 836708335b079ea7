"""Fronts, costs that are functions, chance constraints and `at_least`, against brute force."""

import math
from itertools import product

import numpy as np
import pytest

from heavytail import HeavytailError, Problem, UniformMatroid, compiled, maximize
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.constraints.scaling import rounded_cost
from heavytail.problems.standalone import load_instance
from heavytail.search.engine import WHOLE_FRONT, Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import algorithm_names, solver
from tests.search.running import small_cut

N = 8
SETS = np.array(list(product((False, True), repeat=N)))
WEIGHTS = np.random.default_rng(3).integers(-4, 9, size=(N, N))
COSTS, VARIANCES = [3, 1, 4, 1, 5, 2, 6, 2], [1, 4, 0, 9, 2, 6, 1, 3]


def front_of(points):
    points = set(points)
    return sorted(p for p in points if not any(q != p and q[0] <= p[0] and q[1] >= p[1] for q in points))


@compiled
def quadratic(bits, weights):
    total = -7
    for i in range(len(bits)):
        for j in range(i + 1):
            total += weights[i, j] if bits[i] and bits[j] else 0
    return total


@compiled
def runs_of_ones(bits, weights):
    """Not monotone."""
    count = 0.5 * int(bits[0])
    for i in range(1, len(bits)):
        count += 0.5 if bits[i] and not bits[i - 1] else 0.0
    return count


def chance(bits):
    return bits @ COSTS + 1.5 * math.sqrt(bits @ VARIANCES)


CHANCE = {"costs": COSTS, "variances": VARIANCES, "kappa": 1.5}
CASES = [  # the constraints, the cost, and whether a set is feasible
    ({}, sum, lambda bits: True),
    ({"k": 3}, sum, lambda bits: sum(bits) <= 3),
    ({"at_least": 3}, sum, lambda bits: sum(bits) >= 3),
    ({"k": 4, "at_least": 4, "required": [1]}, sum, lambda bits: sum(bits) == 4 and bits[1]),
    ({"costs": COSTS}, lambda bits: bits @ COSTS, lambda bits: True),
    (
        {"costs": COSTS, "capacity": 9, "at_least": 2, "forbidden": [3]},
        lambda bits: bits @ COSTS,
        lambda bits: bits @ COSTS <= 9 and sum(bits) >= 2 and not bits[3],
    ),
    (CHANCE | {"capacity": 14, "required": [5]}, chance, lambda bits: chance(bits) <= 14 and bits[5]),
    (
        {"costs": 1, "variances": 0.25, "kappa": 2, "capacity": 6},
        lambda bits: sum(bits) + math.sqrt(sum(bits)),
        lambda bits: sum(bits) <= 4,
    ),
]


def assert_is_the_front(result, cost, is_feasible):
    expected = front_of((cost(bits), quadratic(bits, WEIGHTS)) for bits in SETS if is_feasible(bits))
    assert np.array([point[:2] for point in result.front]) == pytest.approx(np.array(expected))
    for own_cost, value, chosen in result.front:
        bits = np.isin(np.arange(N), list(chosen))
        assert (
            is_feasible(bits) and quadratic(bits, WEIGHTS) == value and cost(bits) == pytest.approx(own_cost)
        )


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize(("constraints", "cost", "is_feasible"), CASES)
def test_a_small_front_is_that_of_all_feasible_sets(constraints, cost, is_feasible, is_compiled):
    def plain(bits, weights):
        assert is_feasible(bits) or constraints.get("at_least", 0) > sum(bits) > 0  # as greedy builds up
        return quadratic(bits, weights)

    function, budget = (quadratic, 100_000) if is_compiled else (plain, 2500)
    options = {"algorithm": "random_search"} if not is_compiled else {"algorithm": "gsemo_pmut_1.5"}
    result = maximize(function, N, data=(WEIGHTS,), front=True, evaluations=budget, **options, **constraints)
    assert_is_the_front(result, cost, is_feasible)


@pytest.mark.parametrize("is_compiled", [False, True])
@pytest.mark.parametrize("limits", [{"capacity": 0.5}, {"capacity": 1, "at_least": 5, "forbidden": [2]}])
def test_a_cost_may_be_any_function(limits, is_compiled):
    cost = runs_of_ones if is_compiled else lambda bits, weights: runs_of_ones(bits, weights)
    problem = Problem(quadratic, N, data=(WEIGHTS,), cost=cost)
    assert (problem.instance().state is not None) == is_compiled
    result = maximize(problem, front=True, algorithm="gsemo_pmut_1.5", evaluations=4000, **limits)
    assert_is_the_front(
        result,
        lambda bits: runs_of_ones(bits, WEIGHTS),
        lambda bits: (
            runs_of_ones(bits, WEIGHTS) <= limits["capacity"]
            and sum(bits) >= limits.get("at_least", 0)
            and not bits[limits.get("forbidden", [])].any()
        ),
    )


def test_a_front_keeps_to_a_matroid():
    problem = Problem(lambda bits: quadratic(bits, WEIGHTS), N, UniformMatroid(3), data=())
    assert_is_the_front(maximize(problem, front=True, evaluations=3000), sum, lambda bits: sum(bits) <= 3)


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_each_algorithm_gets_the_front_of_what_it_evaluated_and_runs_as_without_one(algorithm):
    cut, seen = small_cut(12), []
    noting = cut.in_python()._replace(function=lambda bits: seen.append(bits.copy()) or cut.function(bits))
    kept = Engine(noting, solver(algorithm), [300], keeps_front=True).run(stream(1))
    assert list(zip(*kept.front.points()[1:], strict=True)) == front_of(
        (sum(b), cut.function(b)) for b in seen
    )
    for step, cost, value in zip(*kept.front.changes, strict=True):
        assert (sum(seen[step - 1]), cut.function(seen[step - 1])) == (cost, value)
    plain = Engine(cut.in_python(), solver(algorithm), [300]).run(stream(1))
    assert (plain.final == kept.final).all() and plain.spent == kept.spent


@pytest.mark.parametrize("algorithm", ["pmut_1.5", "gsemo"])
def test_the_cuts_shortcuts_hide_no_set_from_the_front(algorithm):
    chosen = solver(algorithm) if algorithm == "gsemo" else solver(None, algorithm)
    cut = small_cut(100)
    fast, plain = (
        Engine(form, chosen, [3000], keeps_front=True).run(stream(2)) for form in (cut, cut.in_python())
    )
    assert np.array_equal(fast.front.changes, plain.front.changes)
    assert np.array_equal(fast.front.sets, plain.front.sets)


def jump(ones, m):
    return m + ones if ones <= N - m or ones == N else N - ones


OBJECTIVES = {
    "oneminmax": lambda x: (sum(x), N - sum(x)),
    "lotz": lambda x: (np.cumprod(x).sum(), np.cumprod(~x[::-1]).sum()),
    "cocz": lambda x: (sum(x), sum(x[: N // 2]) + sum(~x[N // 2 :])),
    "ojzj": lambda x: (jump(sum(x), 3), jump(N - sum(x), 3)),
}


@pytest.mark.parametrize("name", OBJECTIVES)
def test_a_function_with_two_objectives_has_its_definition_and_a_run_ends_with_its_front(name):
    instance = load_instance(name, {"n": N} | ({"m": 3} if name == "ojzj" else {}))
    first, second = np.array(list(map(OBJECTIVES[name], SETS))).T
    points = list(zip(second.max() - second, first, strict=True))
    assert [(instance.cost(bits), instance.function(bits)) for bits in SETS] == points
    assert instance.front == front_of(points)
    for form in instance, instance.in_python():
        run = Engine(form, solver("gsemo"), [10**6], WHOLE_FRONT).run(stream(1))
        evaluations, *front = run.front.points()
        assert list(zip(*front, strict=True)) == instance.front and run.spent == evaluations.max()


def test_a_chance_constraint_allows_the_sets_that_iohs_does():
    from heavytail.problems import ioh

    theirs, graph = ioh.load("2131"), ioh.peer(2131).graph
    given = {
        "costs": list(graph.constraint_weights),
        "variances": list(graph.constraint_variances),
        "kappa": 1,
    }
    free = theirs._replace(function=np.count_nonzero, least_feasible=-np.inf, cost=None).in_python()
    ours = Constrained(free, Constraints(capacity=theirs.capacity, **given)).instance
    sets = np.random.default_rng(1).random((200, theirs.n)) < 5 / theirs.n
    allowed = [ioh.peer(2131)(bits.astype(int)) >= 0 for bits in sets[:30]]
    assert 0 < sum(allowed) < 30 and [ours.feasible(ours.function(bits)) for bits in sets[:30]] == allowed


@pytest.mark.parametrize("submodular", [False, True])
def test_greedy_selects_forwards_up_to_at_least_also_at_a_loss(submodular):
    worth = {"a": -9, "b": -1, "c": 2, "d": -5, "e": -3}

    def score(chosen):
        assert chosen
        return sum(worth[name] for name in chosen) - 100

    result = maximize(score, worth, algorithm="greedy", at_least=3, submodular=submodular)
    assert (sorted(result.best), result.value) == (["b", "c", "e"], -102)


def test_a_compiled_function_is_not_asked_about_the_empty_set_under_at_least():
    @compiled
    def mean_place(bits):
        return int(np.flatnonzero(bits).sum()) / int(bits.sum())

    assert maximize(mean_place, N, at_least=2, start="empty", operator="pmut_1.5").value == 6.5


def test_a_cost_in_another_unit_changes_no_run():
    def run(unit):
        problem = Problem(lambda s: sum(s) ** 0.5, 12, cost=lambda s: unit * sum(e % 4 + 1 for e in s) ** 2)
        result = maximize(
            problem, capacity=unit * 100, algorithm="sliding_window_gsemo", evaluations=300, front=True
        )
        return [point[1:] for point in result.front], result.trace

    assert run(1) == run(0.01) == run(1000)


def test_rounding_alone_puts_no_set_on_a_front():
    costs = {"a": 0.1, "b": 0.2, "c": 0.3}
    problem = Problem(
        lambda s: 5 * ("c" not in s) * len(s) + ("c" in s) * 6, costs, cost=lambda s: sum(map(costs.get, s))
    )
    assert [value for _, value, _ in maximize(problem, front=True, capacity=0.3).front] == [0, 5, 10]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cost": lambda s: len(s) - 1}, "returned -1 for the empty set; the cost of a set must be"),
        ({"cost": lambda s: None}, "returned None"),
        ({"cost": lambda s: math.nan}, "returned NaN"),
        ({"cost": lambda s: np.random.default_rng().random()}, "may not be noisy"),
        ({"cost": [1, 2, 3]}, "use the constraint costs"),
        ({"cost": runs_of_ones}, "must take the same arguments"),
        ({"front": [(0, 3), (1, 2)]}, "one beats the other"),
        ({"front": [1, 2]}, "must list pairs"),
    ],
)
def test_a_wrong_cost_or_front_is_refused(arguments, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(Problem(len, 3, **arguments), front=True)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ({"at_least": 4}, "can have only 3"),
        ({"at_least": 3, "k": 2}, "k allows 2"),
        ({"at_least": 2, "costs": [2, 3, 4], "capacity": 4}, "cost 5 or more"),
        ({"costs": 1, "capacity": 2, "kappa": 1}, "needs all of"),
        ({"costs": 1, "capacity": 2, "variances": 1}, "needs all of"),
        ({"costs": 1, "capacity": 2, "variances": -1, "kappa": 1}, "variances must be"),
        ({"costs": 1, "capacity": 2, "variances": 1, "kappa": -1}, "kappa must be"),
        ({"costs": 1, "capacity": 2, "variances": [1, 2], "kappa": 1}, "2 variances without labels"),
        ({"capacity": 2}, "capacity needs costs"),
        ({"costs": 1}, "costs needs a capacity"),
    ],
)
def test_constraints_that_do_not_fit_are_refused(constraints, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(len, 3, **constraints)


def test_one_file_may_have_costs_and_variances_but_no_deviations(tmp_path):
    (file := tmp_path / "sites.csv").write_text("name,cost,variance\na,1,9\nb,2,0\n")
    front = maximize(len, "ab", costs=file, variances=file, kappa=1, front=True).front
    assert [point[:2] for point in front] == [(0, 0), (2, 1), (6, 2)]
    (other := tmp_path / "other.csv").write_text("name,sd\na,3\nb,0\n")
    with pytest.raises(HeavytailError, match=r"squares of standard deviations.*variances_read.cost_column"):
        maximize(len, "ab", costs=file, variances=other, kappa=1, front=True)


def test_a_declared_front_that_a_run_beats_is_withdrawn(caplog):
    result = maximize(Problem(len, 4, front=[(0, 0), (2, 1)]), front=True)
    assert len(result.front) == 5 and "beyond the declared front" in caplog.text


def test_an_algorithms_own_kappa_still_reaches_it():
    def algorithm(problem, rng, kappa=1, front=1):
        problem.start(np.arange(problem.n) < kappa + front)

    assert maximize(len, 9, algorithm=algorithm, kappa=3, front=4).value == 7


@pytest.mark.parametrize("algorithm", ["gsemo", "sliding_window_gsemo", "nsga2"])
def test_a_population_is_the_same_for_a_cost_function_in_cents_and_in_euros(algorithm):
    values, cents = np.random.default_rng(0).integers(1, 50, (2, 25)).tolist()

    def trace(unit):
        problem = Problem(
            lambda chosen: sum(values[at] for at in chosen),
            25,
            cost=lambda chosen: sum(cents[at] / unit for at in chosen),
        )
        return maximize(problem, capacity=200 / unit, algorithm=algorithm, evaluations=1200).trace

    assert trace(1) == trace(100) == trace(3)


@pytest.mark.parametrize("power", [-280, -30, -3, 0, 5, 10])
def test_a_cost_keeps_twelve_digits(power):
    for cost in np.random.default_rng(1).uniform(1, 10, 50) * 10.0**power:
        assert rounded_cost(cost) == pytest.approx(float(f"{cost:.12g}"), rel=1e-15, abs=0)


def test_a_large_whole_cost_is_limited_exactly():
    assert maximize(Problem(len, 4, cost=lambda chosen: 10**14 + len(chosen)), capacity=10**14 + 2).value == 2


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_cost_of_32_bit_floats_gets_a_warning(dtype, caplog):
    costs = np.array([0.1, 0.2, 0.3, 0.4], dtype)
    maximize(Problem(len, 4, cost=lambda chosen: costs[list(chosen)].sum()), capacity=0.3, evaluations=10)
    assert ("32-bit floats" in caplog.text) == (dtype is np.float32)


def test_the_ends_of_a_range_of_costs_may_be_rounded():
    def algorithm(problem, rng):
        problem.start(np.array([True, True, False]))
        member = problem.keep()
        assert list(problem.members_between(3 * 0.1, 3 * 0.1)) == [member]

    maximize(len, 3, algorithm=algorithm, costs=[0.1, 0.2, 0.3], capacity=1)


@pytest.mark.parametrize(("exact", "rounded"), [(0.3, 0.1 + 0.2), (0.8, 0.7 + 0.1), (4 / 3, 1 + 1 / 3)])
@pytest.mark.parametrize("is_settled", [False, True])
def test_rounding_of_a_cost_decides_no_dominance(exact, rounded, is_settled):
    def asking(problem, rng):
        problem.start([True])
        problem.keep()
        if is_settled:
            problem.drop_dominated()
        assert [problem.is_dominated(value, rounded) for value in (0, 1, 2)] == [True, False, False]
        assert [problem.is_dominated(1, exact + step) for step in (-1e-9, 1e-9)] == [False, True]
        assert len(problem.members_between(rounded, rounded)) == 1

    maximize(Problem(len, 1, cost=lambda chosen: exact * len(chosen)), algorithm=asking, front=True)
