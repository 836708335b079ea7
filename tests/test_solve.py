"""`maximize` with constraints and named instances, and the command over it."""

import csv
import re
import shlex
from itertools import combinations, pairwise

import numpy as np
import pytest

from heavytail import HeavytailError, MutualInformation, Problem, UniformMatroid, cli, maximize
from heavytail.data.graph import from_arcs
from heavytail.problems import standalone
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.cut.state import cut_instance
from heavytail.search import watching
from heavytail.solving.bounds import upper_bound
from tests.docs.examples import code_and_output, solve_page
from tests.problems.test_constraints import CONSTRAINTS, N, all_sets, is_within, under
from tests.search.running import small_cut

ARCS = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d"), ("e", "b"), ("e", "d"), ("d", "f"), ("f", "a")]


def cut(chosen):
    return sum(tail in chosen and head not in chosen for tail, head in ARCS)


@pytest.fixture
def roads(tmp_path):
    (file := tmp_path / "roads.txt").write_text("".join(f"{tail} {head}\n" for tail, head in ARCS))
    return f"dicut:{file}"


def test_the_manuals_examples_print_what_it_says(capsys):
    code, output = code_and_output(solve_page("constraints.md"))
    exec(code, {})
    assert capsys.readouterr().out == output


def test_a_small_limit_on_many_elements_needs_an_empty_start():
    assert maximize(len, 1445, matroid=UniformMatroid(10), start="empty", evaluations=500).value == 10
    assert maximize(len, 1445, k=10, evaluations=500).value == 10
    for limit in {"matroid": UniformMatroid(10)}, {"k": 10, "start": "random"}:
        with pytest.raises(HeavytailError, match='Give start="empty"'):
            maximize(len, 1445, evaluations=100, **limit)


@pytest.mark.parametrize("algorithm", [None, "gsemo", "greedy", "annealing_pmut_1.5", "lee_local_search"])
def test_a_function_sees_feasible_sets_only(algorithm):
    def negative(chosen):
        assert len(chosen) <= 3 and 1 in chosen and 7 not in chosen
        return sum(chosen) - 100

    found = maximize(negative, 8, k=3, required=[1], forbidden=["7"], algorithm=algorithm, submodular=True)
    assert (found.best, found.value, found.bound) == ({1, 5, 6}, -88, -88)


def test_keywords_go_to_the_instance_the_constraints_or_the_algorithm(tmp_path):
    def first(problem, rng, count=1, k=0):
        assert (problem.n, problem.capacity) == (5, 4)
        problem((np.arange(5) >= k) & (np.arange(5) < k + count))

    file = tmp_path / "mine.py"
    file.write_text("from heavytail import Problem\ndef ones(n=3):\n    return Problem(len, n)\n")
    assert maximize(f"{file}:ones", n=5, k=4, algorithm=first, count=2).best == {0, 1}
    assert maximize(f"{file}:ones", n=5, k=4, algorithm={"use": first, "with": {"k": 3}}).best == {3}


def test_a_problem_ends_at_its_optimum_unless_a_constraint_voids_it():
    problem = Problem(len, 10, optimum=10)
    free, limited = maximize(problem), maximize(problem, forbidden=[0], evaluations=900)
    assert (free.value, free.bound, free.evaluations) == (10, 10, free.trace[-1][0])
    assert (limited.value, limited.bound, limited.evaluations) == (9, 10, 900)


def test_a_function_with_data_takes_booleans():
    found = maximize(
        lambda bits, weights: weights @ bits, "abc", data=(np.array([2, -1, 3]),), evaluations=99
    )
    assert (found.best, found.value) == ({"a", "c"}, 5)


def test_a_named_instance_gives_the_files_labels(roads):
    found = maximize(roads, k=2, forbidden=["a"], evaluations=5000)
    assert found.value == cut(found.best) == max(map(cut, combinations("bcdef", 2))) <= found.bound
    assert found.evaluations <= 5000 and found.trace[-1][1] == found.value
    assert all(before[0] < after[0] and before[1] < after[1] for before, after in pairwise(found.trace))


def test_without_a_limit_the_default_solver_finds_the_largest_cut(roads):
    largest = max(cut(chosen) for size in range(7) for chosen in combinations("abcdef", size))
    for start in None, ["b"]:
        found = maximize(roads, start=start, evaluations=5000)
        assert found.value == cut(found.best) == largest
        assert found.trace[0] == (1, cut(start or []))


def test_a_target_between_whole_values_is_not_rounded_down(roads):
    assert [maximize(roads, k=2, target=target).value for target in (2, 2.5)] == [2, 4]


@pytest.mark.parametrize("given", [{}, *CONSTRAINTS])
def test_no_feasible_set_exceeds_the_bound(given):
    sets, gaps = [inside for inside in all_sets(N) if is_within(inside, **given)], []
    for seed in range(10):
        original = small_cut(N, seed)
        values = list(map(original.function, sets))
        for index in 0, len(sets) // 2, np.argmax(values):
            for form in original._replace(structure=None), original._replace(structure=None, state=None):
                bound = upper_bound(CheckedRuns(under(form, **given)), sets[index], values[index])
                gaps += [] if bound is None else [bound - max(values)]
    assert min(gaps) >= 0


def test_the_bound_of_a_directed_path_is_its_optimum():
    path = cut_instance(from_arcs(N, np.arange(N - 1), np.arange(1, N)), "stored")
    assert upper_bound(CheckedRuns(under(path)), np.zeros(N, bool), 0) == N // 2


def test_the_command_prints_the_labels_and_its_progress(roads, capfd, monkeypatch):
    monkeypatch.setattr(watching, "EVERY_SECONDS", 0.001)
    cli.main(["solve", roads, "-k", "2", "--required", "e", "--evaluations", "1e5"])
    labels, said = capfd.readouterr()
    assert labels == "a\ne\n"
    assert "greedy: " in said and said.endswith("value 4; that is optimal.\n")
    with pytest.raises(SystemExit, match="heavytail: required: no element has the label 'z'"):
        cli.main(["solve", roads, "--required", "z"])


@pytest.mark.thorough
def test_stations_are_at_least_as_good_as_greedys():
    stations, found = standalone.load_instance("mi:demo"), maximize("mi:demo", k=8, evaluations=10**4)
    information = stations.function.information
    assert isinstance(information, MutualInformation) and len(found.best) == 8
    assert found.value == information([name in found.best for name in stations.labels])
    assert information.greedy(8)[1][-1] - 1e-9 <= found.value < found.bound


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ([len], {}, "needs its elements"),
        ([len, 3], {"kk": 1}, "Did you mean 'k'"),
        ([len, 3], {"algorithm": "rls", "most": 1}, "rls has no parameter 'most'"),
        ([len, 3], {"algorithm": {"name": "rls"}}, "expected {'use'"),
        ([len, 3], {"read": {"format": "gset"}}, "read is for"),
        ([len, 30], {"k": 1, "algorithm": "random_search", "evaluations": 5}, "Choose an algorithm"),
        ([Problem(len, 3), 3], {}, "elements goes with a function"),
        (["dicut:links-600"], {"matroid": UniformMatroid(1)}, "matroid goes with a function"),
        (["dicot:links-600"], {}, "Did you mean 'dicut'"),
    ],
)
def test_mistakes_are_named(arguments, keywords, message):
    with pytest.raises(HeavytailError, match=re.escape(message)):
        maximize(*arguments, **keywords)


def test_the_options_keep_their_values(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my.py").write_text(
        "from heavytail import Problem\n"
        "def sites(seed=0, doubled=True):\n"
        "    worth = {'1.1': 1, '1.9': seed, '1.10': 50, '2': 90}\n"
        "    return Problem(lambda s: sum(worth[e] for e in s) * (2 if doubled else 1), list(worth))\n"
    )
    (tmp_path / "costs.csv").write_text("site;old;new\n1.1;9;1\n1.9;9;1\n1.10;9;1\n2;1;1.000\n")
    given = "--with seed=4 --with doubled=no --with forbidden=[1.10] --capacity 1e1 --costs costs.csv"
    reading = "--costs-read cost_column=new --costs-read decimal=comma"
    cli.main(["solve", "my.py:sites", *given.split(), *reading.split(), "--evaluations", "99", "--quiet"])
    printed = capsys.readouterr()
    assert printed.out.split() == ["1.1", "1.9"] and "the value 5" in printed.err


def test_a_front_is_printed_as_csv_with_three_columns(tmp_path, capsys):
    (file := tmp_path / "towns.csv").write_text("from,to\nNew York,Rome\nNew York,Oslo\nSan José,Lima\n")
    cli.main(["solve", f"coverage:{file}", "--front", "--algorithm", "greedy", "--quiet"])
    header, *rows = csv.reader(capsys.readouterr().out.splitlines())
    assert header == ["cost", "value", "labels"]
    assert [(cost, value, len(shlex.split(labels))) for cost, value, labels in rows] == [
        ("0", "0", 0),
        ("1", "3", 1),
        ("2", "5", 2),
    ]
    assert shlex.split(rows[1][2]) == ["New York"]
