"""The population that an algorithm `(problem, rng)` can keep."""

import numpy as np
import pytest

from heavytail import HeavytailError, compiled, maximize
from heavytail.problems.standalone import load_instance
from heavytail.search import population
from heavytail.search.algorithms import nsga2
from heavytail.search.engine import WHOLE_FRONT, Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver
from tests.search.running import run, small_cut


def dominates(first, second):
    return first[0] >= second[0] and first[1] <= second[1] and first[:2] != second[:2]


def against_a_dict(problem, rng):
    kept = {}
    problem.start(problem.first_set())
    while problem.remains():
        action, members = rng.integers(10), list(kept)
        if action < 5:
            flips = problem.positions(rng.integers(4))
            problem.move(flips, problem.evaluate(flips))
            kept[problem.keep()] = problem.fitness(), problem.cost_after([]), problem.bits.copy()
        elif action == 5:
            problem.start(rng.random(problem.n) < rng.random())
        elif action == 6 and kept:
            problem.drop(member := rng.choice(members))
            del kept[member]
        elif action == 7 and kept:
            problem.go_to(member := rng.choice(members))
            assert problem.fitness() == kept[member][0] and (problem.bits == kept[member][2]).all()
        elif action == 8 and rng.random() < 0.3:
            problem.drop_dominated()
            kept = {
                name: own
                for name, own in kept.items()
                if not any(
                    dominates(rival, own) or (rival[:2] == own[:2] and at > name)
                    for at, rival in kept.items()
                )
            }
        assert list(problem.members()) == list(kept)
        low, high = rng.integers(problem.n, size=2)
        assert list(problem.members_between(low, high)) == [at for at in kept if low <= kept[at][1] <= high]
        point = problem.fitness() + rng.integers(-1, 2), problem.cost_after([])
        assert problem.is_dominated(*point) == any(dominates(own, point) for own in kept.values())
        for member in list(kept)[-2:]:
            value, cost, bits = kept[member]
            assert (problem.fitness_of(member), problem.cost_of(member)) == (value, cost)
            assert (problem.bits_of(member) == bits).all()
            assert list(problem.differences(member)) == list(np.flatnonzero(bits != problem.bits))


@pytest.mark.parametrize("instance", [small_cut(9).in_python(), small_cut(70)])
def test_a_population_behaves_as_a_dict_of_its_members(instance):
    assert run(instance, against_a_dict, [800]).spent == 800


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda problem, member: problem.go_to(0), "not an index"),
        (lambda problem, member: problem.go_to(1.5), "a number that problem.keep"),
        (lambda problem, member: problem.go_to(member + 1), "never kept"),
        (lambda problem, member: [problem.drop(member), problem.keep(), problem.cost_of(member)], "dropped"),
    ],
)
def test_a_wrong_member_is_an_error_with_the_users_line(mistake, message):
    def algorithm(problem, rng):
        problem.start(problem.first_set())
        mistake(problem, problem.keep())

    with pytest.raises(HeavytailError, match=f"test_population.py, line .*{message}"):
        maximize(len, 5, algorithm=algorithm)


def test_a_population_and_a_front_have_a_stated_limit(monkeypatch):
    def hoard(problem, rng):
        problem.start(problem.first_set())
        while True:
            problem.keep()

    monkeypatch.setattr(population, "MOST_BYTES", 400)
    with pytest.raises(HeavytailError, match="no room to keep a further set"):
        maximize(len, 30, algorithm=hoard)
    with pytest.raises(HeavytailError, match="no room to keep a further set"):
        maximize(len, 30, algorithm="greedy", front=True)


@compiled
def own_gsemo(problem, rng):
    problem.start(problem.first_set())
    problem.keep()
    while problem.remains():
        members = problem.members()
        problem.go_to(members[rng.integers(0, len(members))])
        flips = problem.mutation()
        problem.move(flips, problem.evaluate(flips))
        problem.keep()
        problem.drop_dominated()


@pytest.mark.thorough
def test_a_users_gsemo_covers_oneminmax_in_the_time_of_a_plain_simulation():
    n, rng = 12, np.random.default_rng(1)

    def simulated():
        seen, spent = {rng.binomial(n, 0.5)}, 1
        while len(seen) <= n:
            ones = rng.choice(list(seen))
            lost, won = rng.binomial([ones, n - ones], 1 / n)
            seen, spent = seen | {ones - lost + won}, spent + bool(lost + won)
        return spent

    engine = Engine(load_instance("oneminmax", {"n": n}), solver(own_gsemo), [10**6], WHOLE_FRONT)
    ours, plain = [engine.run(stream(seed)).spent for seed in range(1000)], [simulated() for _ in range(200)]
    assert np.mean(ours) == pytest.approx(np.mean(plain), abs=3 * np.std(plain) / np.sqrt(150))


@pytest.mark.parametrize("seed", range(10))
def test_nsga2_sorts_into_the_layers_that_peeling_gives(seed):
    values, costs = np.random.default_rng(seed).integers(8, size=(2, 40)).astype(float)
    points, expected = dict(enumerate(zip(values, costs, strict=True))), np.zeros(40)
    while points := {
        at: own for at, own in points.items() if any(dominates(p, own) for p in points.values())
    }:
        expected[list(points)] += 1
    order = np.lexsort((-values, costs))
    assert list(nsga2.layers_of(values, costs, np.ones(40, bool), order)) == list(expected)


def test_nsga2_measures_crowding_between_neighbours():
    values, costs = np.array([0.0, 1, 5, 10]), np.array([0.0, 2, 3, 4])
    distances = nsga2.crowding(values, costs, np.zeros(4, int), np.arange(4)) / 2**32
    assert distances == pytest.approx([np.inf, 5 / 10 + 3 / 4, 9 / 10 + 2 / 4, np.inf])
