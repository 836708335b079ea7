"""The default of `maximize`, and its limit on time."""

import csv
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from heavytail import HeavytailError, Problem, UniformMatroid, compiled, instance, maximize
from heavytail.problems import kept
from heavytail.problems.standalone import load_instance
from heavytail.solving import default
from tests.docs.examples import code_and_output, solve_page


def knapsack(n, seed):
    values, weights = np.random.default_rng(seed).integers(1, 1000, (2, n)).tolist()
    return lambda chosen: sum(values[at] for at in chosen), weights


@pytest.mark.thorough
def test_the_manuals_examples_print_what_it_says(capsys):
    code, output = code_and_output(solve_page("data.md"))
    exec(code, {})
    assert capsys.readouterr().out == output


@pytest.mark.parametrize("seed", range(3))
def test_under_a_limit_a_function_gets_at_least_greedys_value(seed):
    function, weights = knapsack(60, seed)
    for limit in {"capacity": 900, "costs": weights}, {"matroid": UniformMatroid(5)}, {"k": 7, "at_least": 7}:
        usual, greedy = (
            maximize(function, 60, algorithm=name, evaluations=2000, **limit) for name in (None, "greedy")
        )
        assert usual.value >= greedy.value and usual.evaluations <= 2000


def test_a_greedy_that_cannot_finish_still_ends_in_a_full_set():
    function, _ = knapsack(300, 0)
    best = sorted(range(300), key=lambda at: -function([at]))[:40]
    assert maximize(function, 300, k=40, evaluations=2500).value == function(best)


def test_swaps_end_where_no_swap_gains_and_keep_to_their_budget():
    graph, calls = nx.gnm_random_graph(25, 90, seed=2), []

    def cut(chosen):
        calls.append(chosen)
        return nx.cut_size(graph, chosen)

    found = maximize(cut, 25, k=9, algorithm="greedy_swaps")
    assert found.value > maximize(cut, 25, k=9, algorithm="greedy").value
    assert all(cut(found.best - {old} | {new}) <= found.value for old in found.best for new in graph)
    for budget in range(found.evaluations - 40, found.evaluations, 3):
        calls.clear()
        short = maximize(cut, 25, k=9, algorithm="greedy_swaps", evaluations=budget)
        assert len(calls) <= short.evaluations == budget


def test_annealing_finds_the_largest_cut_with_required_vertices():
    graph, rng = nx.complete_graph(12), np.random.default_rng(3)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(-9, 10)) / 10 for edge in graph.edges}, "weight")
    problem = instance("maxcut", graph)
    sets = [{0, 1, *rest} for size in range(10) for rest in combinations(range(3, 12), size)]
    found, again = (
        maximize(problem, required=[0, 1], forbidden=[2], start=[0], evaluations=10**5) for _ in range(2)
    )
    assert found == again and found.best in sets and found.evaluations <= 10**5
    assert found.value == problem.value(found.best) == max(map(problem.value, sets)) == found.trace[-1][1]
    assert found.value == pytest.approx(nx.cut_size(graph, found.best, weight="weight"))


@pytest.mark.thorough
def test_proven_optima_of_real_graphs_are_found_and_bounded(mirror):
    rows = [row for row in csv.DictReader((mirror / "limited_optima.csv").read_text().splitlines())]
    for row in (row for row in rows if row["constraint"][0] == "k" and "Caltech" not in row["instance"]):
        found = maximize(row["instance"], k=int(row["constraint"][2:]), mirror=str(mirror))
        assert found.value == found.bound == int(row["optimum"])


def test_seconds_end_a_search_that_has_no_other_end():
    found = maximize(lambda chosen: -abs(len(chosen) - 3), 30, seconds=0.2)
    assert found.value == -abs(len(found.best) - 3) and found.trace[-1][0] <= found.evaluations
    compiled = maximize("dicut:links-600", operator="pmut_1.5", seconds=0.2)
    assert compiled.trace[-1][0] <= compiled.evaluations < 10**10


def test_under_seconds_an_algorithm_that_plans_gets_a_budget_that_it_can_spend():
    budgets = []

    def planning(problem, rng):
        budgets.append(problem.budget)
        while problem.remains():
            problem(rng.random(problem.n) < 0.5)

    maximize(len, 30, algorithm=planning, seconds=0.5)
    assert budgets[0] == 10**18 and 0 < budgets[-1] < 10**7


def test_an_algorithms_own_seconds_still_reach_it():
    def algorithm(problem, rng, seconds=1):
        problem.start(np.arange(problem.n) < seconds)

    assert maximize(len, 9, algorithm=algorithm, seconds=4).value == 4


@pytest.mark.parametrize("seconds", [0, -1, float("inf"), "5", float("nan")])
def test_seconds_must_be_a_time(seconds):
    with pytest.raises(HeavytailError, match="seconds must be a"):
        maximize(Problem(len, 3), seconds=seconds)


def test_prepared_data_are_kept_by_content_with_their_warnings(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(kept, "cache_root", lambda: tmp_path)
    file, rows = tmp_path / "air.csv", np.random.default_rng(0).integers(10, 99, (20, 3))

    def information(**read):
        lines = [f"2020-01-{day + 1:02},{a},{b},{c}" for day, (a, b, c) in enumerate(rows)]
        file.write_text("\n".join(["time,a,b,c", *lines, lines[-1], ""]))
        caplog.clear()
        return load_instance(f"mi:{file}", read=read).function(
            np.array([True, False, False])
        ), caplog.messages

    first = information()
    (stored,) = (path for path in (tmp_path / "prepared").iterdir() if not path.suffix)
    inode = stored.stat().st_ino
    assert first[1] and information() == first and stored.stat().st_ino == inode
    stored.write_bytes(stored.read_bytes()[:-8])
    assert information() == first
    assert information(shrinkage=0.5)[0] < first[0]
    rows[3, 0] += 1
    monkeypatch.setattr(kept, "MOST_BYTES", 0)
    assert information()[0] != first[0] and len(list((tmp_path / "prepared").iterdir())) == 2


@pytest.mark.parametrize("limit", [{"k": 2}, {"matroid": UniformMatroid(2)}, {"costs": 1, "capacity": 2}])
def test_an_infeasible_start_is_no_answer(limit):
    found = maximize(lambda chosen: -(2**60) - sum(chosen), 6, start=[1, 2, 3], evaluations=300, **limit)
    assert found.best <= {0} and found.value == found.trace[-1][1] == -(2**60)
    with pytest.raises(HeavytailError, match="set was found in 1 evaluations"):
        maximize(sum, 6, start=[1, 2, 3], evaluations=1, **limit)


def test_a_start_is_on_the_front():
    needle = set(range(10, 20))
    found = maximize(
        lambda chosen: 99 if chosen == needle else 0, 40, start=needle, front=True, evaluations=99
    )
    assert found.front[-1] == (10, 99, needle)


def test_stations_that_a_file_loses_are_named(tmp_path, caplog):
    rows = np.random.default_rng(0).integers(10, 99, (20, 2))
    lines = [f"2020-01-{day + 1:02},{a},{b},7" for day, (a, b) in enumerate(rows)]
    (file := tmp_path / "air.csv").write_text("\n".join(["time,a,b,stuck", *lines, ""]))
    load_instance(f"mi:{file}")
    assert "dropped 'stuck': constant" in caplog.messages


@pytest.mark.thorough
def test_a_bound_allows_for_rounded_weights_and_greedy_gets_its_whole_budget():
    graph = nx.Graph([(0, 1, {"weight": -1e15}), (1, 2, {"weight": 0.4}), (2, 3, {"weight": 0.3})])
    assert maximize(instance("maxcut", graph), required=[2], evaluations=99).bound >= 0.7
    graph, rng = nx.gnm_random_graph(30, 45, seed=7), np.random.default_rng(7)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(-5, 20)) / 10 for edge in graph.edges}, "weight")
    greedy = maximize(problem := instance("maxcut", graph), required=[2], algorithm="greedy")
    assert maximize(problem, required=[2], evaluations=greedy.evaluations).value == greedy.value


@compiled
def tenths(bits, weights):
    return (weights * bits).sum() - 0.1 * bits.sum() ** 2


def in_both_forms(monkeypatch, weights, **arguments):
    for allowed in 0, 10**6:
        monkeypatch.setattr(default, "left_in_python", allowed)
        yield maximize(tenths, len(weights), data=(weights,), **arguments)
    assert default.left_in_python < 10**6


def test_a_short_search_that_spares_compiling_gives_the_compiled_answer(monkeypatch):
    weights = np.random.default_rng(0).integers(-9, 30, 40) / 10
    for first in 2.5, -1e16:  # the second is below the penalties, which a search that rejects it need not see
        weights[0] = first
        fast, plain = in_both_forms(monkeypatch, weights, k=5, evaluations=600)
        assert fast == plain and len(fast.best) == 5


@pytest.mark.thorough
@pytest.mark.parametrize("front", [False, True])
def test_it_does_so_under_every_constraint_and_at_its_largest_budget(front, monkeypatch):
    rng = np.random.default_rng(0)
    weights, costs = rng.integers(-9, 30, 40) / 10, rng.integers(1, 9, 40) / 10
    for limits in (
        {"k": 30, "at_least": 30, "required": [3], "forbidden": [4]},
        {"capacity": 2, "costs": costs, "start": "random"},
        {"capacity": 3, "costs": costs, "variances": 0.01, "kappa": 3, "evaluations": default.SHORT_SEARCH},
    ):
        fast, plain = in_both_forms(monkeypatch, weights, front=front, **limits)
        assert fast == plain
