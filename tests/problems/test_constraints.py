"""Constraints against their definitions, and their state against their plain function."""

import math
import re
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest

from heavytail import HeavytailError, MutualInformation, PartitionMatroid, Problem, maximize
from heavytail.problems.constraints.costs import read_costs
from heavytail.problems.constraints.given import Constraints, split_constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.coverage.chance import Constraint, coverage_instance
from heavytail.problems.interface import Instance
from heavytail.problems.maxcut.state import maxcut_instance
from heavytail.problems.mi.state import mi_instance
from heavytail.problems.registry import source
from tests.problems.test_maxcut import graph
from tests.problems.test_mutual_information import correlation
from tests.search.running import assert_same_as_in_python, small_cut

N = 9
COSTS = dict(enumerate(["0.1", "0.2", "0", "0.3", "0.05", "7", "0.1", "0.25", "0.2"]))
CONSTRAINTS = [
    {"k": 0},
    {"k": 3},
    {"k": 100},
    {"capacity": 0.3, "costs": COSTS},
    {"capacity": 0, "costs": COSTS},
    {"required": [1, 8], "forbidden": [0]},
    {"k": 4, "capacity": 0.6, "costs": COSTS, "required": [3], "forbidden": [4, 8]},
]


def under(instance, **given):
    return Constrained(instance, Constraints(**split_constraints(given, {}, "it")[1]))


class Linear(NamedTuple):
    """Keeps its own copy of the set, so that it notices a flip that it is not told of."""

    weights: np.ndarray
    inside: np.ndarray
    largest: np.ndarray  # [1]: the size of the largest set that it has met

    def reset(self, bits):
        self.inside[:] = bits
        self.largest[0] = max(self.largest[0], bits.sum())
        return self.weights @ bits

    def price(self, bits, flips, value, floor):
        assert (bits == self.inside).all() and len(set(flips)) == len(flips)
        signs = 1 - 2 * bits[flips].astype(int)
        self.largest[0] = max(self.largest[0], bits.sum() + signs.sum())
        value += self.weights[flips] @ signs
        return value if value >= floor else floor - abs(floor) - 1

    def flip(self, bits, flips):
        self.inside[flips] ^= 1


def linear(weights, **fields):
    def state():
        return Linear(weights, np.zeros(len(weights), np.uint8), np.zeros(1))

    return Instance(len(weights), lambda inside: weights @ inside, state, weights.dtype.type, **fields)


def negative(chosen):
    return -1000 - sum(chosen)


WEIGHTS = np.array([5, -70, 3, -2, 9, 40, -8, 1, 6])
INSTANCES = {
    "whole": lambda: linear(WEIGHTS),
    "floats": lambda: linear(WEIGHTS / 4),
    "declared": lambda: linear(WEIGHTS, least_value=-80),
    "huge": lambda: linear(WEIGHTS * 2.0**70, least_value=-80 * 2.0**70),
    "weighted cut": lambda: maxcut_instance(*graph("signs", 1, N, 20)),
    "own limit": lambda: coverage_instance(
        np.arange(N), np.arange(N) // 2, Constraint(np.arange(N) + 1.0, np.ones(N), 1.0, 15.0)
    ),
    "python": lambda: Problem(negative, N).instance(),
    "matroid": lambda: Problem(negative, N, PartitionMatroid({e: e % 3 for e in range(N)})).instance(),
}


def all_sets(n):
    return [np.array(bits) for bits in product([False, True], repeat=n)]


def cost_of(whole):
    return sum(Fraction(COSTS[element]) for element in np.flatnonzero(whole))


def is_within(whole, k=N, capacity=100, costs=None, required=(), forbidden=()):
    has_all = all(whole[element] for element in required) and not any(whole[element] for element in forbidden)
    return has_all and whole.sum() <= k and cost_of(whole) <= Fraction(str(capacity))


@pytest.mark.parametrize("given", CONSTRAINTS)
@pytest.mark.parametrize("name", INSTANCES)
def test_exactly_the_allowed_sets_keep_their_values_and_beat_all_others(name, given):
    original = INSTANCES[name]()
    constrained = under(original, **given)
    instance = constrained.instance
    fitness = {tuple(constrained.whole_set(s)): instance.function(s) for s in all_sets(instance.n)}
    values = {tuple(s): original.function(s) for s in all_sets(N) if is_within(s, **given)}
    allowed = {whole: value for whole, value in values.items() if original.feasible(value)}
    assert {whole: value for whole, value in fitness.items() if instance.feasible(value)} == allowed
    penalties = {whole: value for whole, value in fitness.items() if whole not in allowed}
    assert all(penalty < min(fitness[whole] for whole in allowed) for penalty in penalties.values())
    for whole, penalty in penalties.items():  # no infeasible set is a trap
        smaller = [(*whole[:e], False, *whole[e + 1 :]) for e in np.flatnonzero(whole & constrained.is_free)]
        assert max(fitness[each] for each in smaller) > penalty


@pytest.mark.parametrize("given", CONSTRAINTS)
@pytest.mark.parametrize("name", [name for name in INSTANCES if name not in ("python", "matroid")])
def test_the_state_agrees_with_the_function_on_any_walk(name, given):
    instance, random = under(INSTANCES[name](), **given).instance, np.random.default_rng(1)
    state, n = instance.state(), instance.n
    for step in range(300):
        if step % 30 == 0:
            bits = (random.random(n) < random.random()).astype(np.uint8)
            value = state.reset(bits)
        assert abs(value - instance.function(bits == 1)) <= instance.tolerance
        offspring = random.random(n) < random.choice([0.1, 0.5])
        flips = random.permutation(np.flatnonzero(offspring != bits)).astype(np.uint32)
        true, floor = instance.function(offspring), random.choice([-np.inf, value])
        if random.random() < 0.7:  # else it moves to a set that it has not priced, as GSEMO does
            priced = state.price(bits, flips, value, floor)
            assert abs(priced - true) <= instance.tolerance or max(priced, true) < floor
        assert state.cost(bits, flips, int(bits.sum())) == instance.cost(offspring)
        if random.random() < 0.5:
            state.flip(bits, flips)
            bits, value = offspring.astype(np.uint8), true


def test_the_inner_state_never_meets_a_set_beyond_the_limit():
    instance = under(linear(np.arange(60)), k=4).instance
    state, bits = instance.state(), np.ones(60, np.uint8)
    value = state.reset(bits)
    for element in range(60):
        flips = np.array([element], np.uint32)
        value = state.price(bits, flips, value, -np.inf)
        state.flip(bits, flips)
        bits[element] = 0
    assert (value, state.inner.largest[0]) == (0, 4)


@pytest.mark.parametrize("start", ["random", "empty"])
@pytest.mark.parametrize("name", ["cut", pytest.param("information", marks=pytest.mark.thorough)])
def test_a_compiled_run_is_the_plain_one(name, start):
    costs = {element: element % 7 / 10 for element in range(40)}
    given = {"k": 9, "capacity": 2.5, "costs": costs, "required": [3], "forbidden": [0, 39], "start": start}
    for seed in range(5):
        original = (
            small_cut(seed=seed) if name == "cut" else mi_instance(MutualInformation(correlation(40)), 40)
        )
        assert_same_as_in_python(
            under(original._replace(least_value=0), **given).instance, "one_plus_one", seed
        )


def test_the_state_lists_the_free_elements_that_gain_from_a_pick():
    constrained = under(maxcut_instance(*graph("signs", 1)), k=8, required=[5], forbidden=[0, 7])
    instance, state = constrained.instance, constrained.instance.state()
    singles, raised = np.eye(instance.n, dtype=bool), np.zeros(instance.n, np.int64)
    for pick, picked in enumerate(singles):
        empty = state.reset(nothing := np.zeros(instance.n, np.uint8))
        state.flip(nothing, np.array([pick], np.uint32))
        gains = [instance.function(picked | single) - instance.function(picked) for single in singles]
        risen = {e for e, gain in enumerate(gains) if gain > instance.function(singles[e]) - empty}
        assert set(raised[: state.raised_by(pick, raised)]) == risen - {pick}


def test_solvers_see_the_costs_the_capacity_and_no_optimum():
    original = linear(WEIGHTS, optimum=64)
    by_size = under(original, k=3, required=[1]).instance
    assert (by_size.n, by_size.capacity, by_size.optimum, by_size.cost(np.ones(8, bool))) == (8, 3, None, 9)
    by_cost = under(original, capacity=0.5, costs=COSTS, required=[1], forbidden=[5]).instance
    assert (by_cost.capacity, by_cost.cost(np.ones(7, bool))) == (0.5, 1.2)


def test_start_alone_changes_only_the_first_set():
    original = linear(WEIGHTS, optimum=64, labels="abcdefghi")
    instance = under(original, start=["c", "a"]).instance
    assert np.flatnonzero(instance.first_set).tolist() == [0, 2]
    assert (instance.state, instance.optimum) == (original.state, 64)
    assert under(original, start="empty", required="b").instance.first_set.tolist() == [False] * 8


@pytest.mark.parametrize("name", ["whole", "floats", "declared"])
def test_tables_show_a_penalty_as_the_limit_less_the_size_or_cost(name):
    doubled = {element: 2 * element for element in range(N)}
    for given, penalty in (
        ({"k": 2}, 2 - N),
        ({"capacity": 20, "costs": doubled}, (20 - 72) / 2),
    ):  # in steps of 2
        constrained = under(INSTANCES[name](), **given)
        fitness = np.array([constrained.instance.function(s) for s in (np.ones(N, bool), np.arange(N) == 1)])
        assert constrained.readable(fitness).tolist() == [
            penalty,
            INSTANCES[name]().function(np.arange(N) == 1),
        ]


def test_a_value_below_the_penalties_is_an_error():
    instance = under(linear(WEIGHTS, least_value=-3), k=2).instance
    state, nothing, second = instance.state(), np.zeros(N, np.uint8), (np.arange(N) == 1).astype(np.uint8)
    for call in (
        lambda: instance.function(second == 1),
        lambda: state.reset(second),
        lambda: state.price(nothing, np.array([1], np.uint32), state.reset(nothing), -50),
    ):
        with pytest.raises(HeavytailError, match="least_value"):
            call()


def test_costs_with_many_digits_lose_no_feasible_set():
    instance = under(linear(np.ones(3000)), capacity=2, costs=dict.fromkeys(range(3000), 2 / 3)).instance
    assert [instance.feasible(instance.function(np.arange(3000) < size)) for size in (3, 4)] == [True, False]


@pytest.mark.parametrize(
    "content",
    [
        b"a,1.5\nb b,2\n",
        b'\xef\xbb\xbfstation,cost\r\n"a", 1.5\r\n\r\nb b,2e0\r\n,\r\n',
        b"# prices\nname;price\na;1,5\nb b;2",
        b'  a   1.5\n"b b" 2 \n',
        "a\t1.50\nb b\t2\n".encode("utf-16"),
    ],
)
def test_files_of_costs(tmp_path, content):
    (tmp_path / "costs").write_bytes(content)
    read = read_costs(tmp_path / "costs")
    assert (read.amounts, read.labels) == ([1.5, 2], ["a", "b b"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a,1\nb,-2", "line 2: the cost of 'b' must be a finite number, 0 or more, not '-2'"),
        (b"a,-1", "line 1: the cost of 'a'"),
        (b"id,cost\na,", "line 2: the cost of 'a'"),
        (b"a,1\nb,nan", "line 2: the cost of 'b'"),
        (b"a,1\n\na,1", "line 3: 'a' has a cost already"),
        (b"a,1,5", "line 1: which column has the costs?"),
        (b"a,1\nB,2", "no cost for 'b' and 1 more; 1 of its labels name no element, such as 'B'"),
        (b"", "there are no costs"),
        (b"\xe4,1", "set costs_read.encoding"),
    ],
)
def test_a_wrong_file_of_costs_is_named(tmp_path, content, message):
    (file := tmp_path / "prices.csv").write_bytes(content)
    with pytest.raises(HeavytailError, match=f"prices.csv.*{re.escape(message)}"):
        under(Problem(len, "abc").instance(), capacity=1, costs=file)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k": -1}, "k must be a whole number"),
        ({"k": 1.5}, "k must be a whole number"),
        ({"k": True}, "k must be a whole number"),
        ({"kk": 1}, "no parameter 'kk'. Did you mean 'k'"),
        ({"capacity": 3}, "capacity needs costs"),
        ({"capacity": math.nan, "costs": COSTS}, "capacity must be a finite number"),
        ({"capacity": 1, "costs": [1, 2]}, "2 costs without labels, but 9 elements"),
        ({"capacity": 1, "costs": "absent.csv"}, "absent.csv: cannot be read"),
        ({"capacity": 1, "costs": COSTS | {2: None}}, "the cost of 2 must be"),
        ({"capacity": 1, "costs": COSTS | {"2": 1}}, "'2' has a cost already"),
        ({"capacity": 1, "costs": COSTS | {2: 1e30}}, "forbid the most expensive"),
        ({"capacity": 1, "costs": COSTS, "required": [5, 0]}, "required costs 7.1 in all, and capacity is 1"),
        ({"k": 1, "required": [1, 2]}, "required has 2 elements, and k allows 1"),
        ({"k": 1, "required": [1, 1.0, 2]}, "and k allows 1"),
        ({"required": [1], "forbidden": ["1"]}, "required has 1, which is forbidden"),
        ({"start": [1], "forbidden": [1]}, "start has 1, which is forbidden"),
        ({"required": [9]}, "required: no element has the label 9. The 9 labels start with 0, 1, 2"),
        ({"start": ["x"]}, "start: no element"),
        ({"start": "emtpy"}, "start must be random, empty or a list"),
        ({"forbidden": range(N)}, "nothing to choose from"),
        ({"required": [0, 3]}, "the required elements alone break"),
    ],
)
def test_mistakes_are_named(given, message):
    with pytest.raises(HeavytailError, match=message):
        under(INSTANCES["matroid"](), **given)


def test_costs_need_a_capacity_or_a_front():
    with pytest.raises(HeavytailError, match="costs needs a capacity"):
        maximize(len, N, costs=COSTS)


def test_a_name_shows_the_constraints_that_differ_from_their_defaults():
    given = {"start": "random", "required": [], "forbidden": [7], "k": "3", "direction": "both"}
    assert (
        source("dicut:links-600", None, given).name == "dicut:links-600(direction=both, k=3, forbidden=[7])"
    )


def test_an_instances_own_parameter_goes_first():
    assert split_constraints({"k": -1, "required": 2}, {"k": 0}, "it") == ({"k": -1}, {"required": [2]})
