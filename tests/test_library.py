import math
import os
import re
import subprocess
import sys
from itertools import combinations, pairwise, product
from pathlib import Path

import numpy as np
import pytest

import heavytail
from heavytail import (
    GraphicMatroid,
    HeavytailError,
    MutualInformation,
    Problem,
    UniformMatroid,
    cut_function,
    maximize,
)
from heavytail.data.graph import from_arcs
from heavytail.search import rng
from heavytail.search.mutation import sampler
from heavytail.search.reference import run_plain
from tests.docs.examples import code_and_output, solve_page
from tests.problems.test_mutual_information import correlation

MANUAL = solve_page("library.md")


def test_the_manuals_examples_print_what_it_says(snakemake, tmp_path, monkeypatch, capsys):
    code, output = code_and_output(MANUAL)
    run_file = re.search(r'read_runs\("(.*)"\)', code)[1]
    snakemake(tmp_path, run_file, config={"dicut": {"runs": 1, "budgets": [100]}})
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out == output


def test_every_public_name_exists_and_is_in_the_manual():
    for name in heavytail.__all__:
        assert getattr(heavytail, name).__name__ == name
        assert re.search(rf"`{name}\b", MANUAL)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, heavytail; print({'numpy', 'numba'} & set(sys.modules))"
    folder = Path(heavytail.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True) == "set()\n"


def test_the_trace_is_each_improvement_of_equation_5():
    def penalized(bits):
        return np.flatnonzero(bits).sum() if bits.sum() <= 4 else 4 - bits.sum()

    stream = rng.stream(5, "library", "pmut_1.5", 0)
    values = run_plain(penalized, 30, sampler("pmut_1.5", 30), stream, range(1, 501)).fitness
    expected = [(t, now) for t, (before, now) in enumerate(pairwise(values), 2) if now > before and now >= 0]
    assert (
        maximize(sum, 30, evaluations=500, matroid=UniformMatroid(4), operator="pmut_1.5", seed=5).trace
        == expected
    )


def test_the_budget_counts_calls_and_a_target_ends_the_run():
    calls = []
    assert (
        maximize(lambda chosen: calls.append(chosen) or 0, 5, evaluations=1e2).evaluations
        == len(calls)
        == 100
    )
    result = maximize(len, 20, target=20)
    assert (result.best, result.trace[-1]) == (set(range(20)), (result.evaluations, 20))


def test_the_heaviest_forest_is_found_also_with_negative_values():
    edges = list(combinations(range(5), 2))
    result = maximize(lambda chosen: sum(v - u for u, v in chosen) - 100, edges, matroid=GraphicMatroid())
    assert result.value == 4 + 3 + 3 + 2 - 100


def test_a_set_of_elements_is_taken_in_a_fixed_order():
    letters = "abcdefghijkl"
    assert maximize(len, set(letters), evaluations=3) == maximize(len, letters, evaluations=3)


def test_text_elements_give_one_run_in_every_process():
    code = """
from heavytail import maximize
weights = {(f"e{i}", i): (-1) ** i / (i + 3) for i in range(40)}
for elements in weights, {name: weight for (name, _), weight in weights.items()}:
    print(maximize(lambda S: sum(elements[e] for e in S - {"e1"}), elements, evaluations=300).trace)
"""
    first, second = (
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second


def test_numbers_come_in_the_order_of_a_plain_frozenset():
    elements = [100, 3.5, (2, 1), 7, 64, 0]
    assert list(Problem(len, elements).members(np.ones(6, bool))) == list(frozenset(elements))


ARCS = np.random.default_rng(1).integers(8, size=(2, 20))
CUT, INFORMATION = cut_function(from_arcs(8, *ARCS)), MutualInformation(correlation(8))
OF_BOOLEANS = [CUT, INFORMATION, INFORMATION.constrained(2)]


@pytest.mark.parametrize("function", OF_BOOLEANS)
@pytest.mark.parametrize("elements", [range(8), "hgfedcba"])
@pytest.mark.parametrize("most", [1, 3, None])
def test_the_packages_functions_of_booleans_can_be_maximized(function, elements, most):
    found = maximize(function, elements, matroid=most and UniformMatroid(most), evaluations=3000)
    allowed = [bits for bits in product([False, True], repeat=8) if sum(bits) <= (most or 8)]
    assert found.value == function([name in found.best for name in elements]) == max(map(function, allowed))
    assert found.trace[0][1] >= 0


@pytest.mark.parametrize("function", [*OF_BOOLEANS, Problem(len, 8).fitness])
@pytest.mark.parametrize(
    "wrong", [[0, 1], np.arange(8), {0, 1}, frozenset(range(8)), [[1], []], 3, [True] * 9]
)
def test_indices_and_sets_are_not_taken_for_booleans(function, wrong):
    with pytest.raises(HeavytailError, match="takes 8 booleans"):
        function(wrong)


class Independence:
    def rank(self, chosen):
        return len(chosen) < 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": lambda chosen: math.nan}, "<lambda> returned NaN for the set {"),
        ({"function": lambda chosen: np.float32("nan")}, "returned NaN"),
        ({"function": lambda chosen: None}, "returned None"),
        ({"function": lambda chosen: np.ones(2)}, "one number"),
        ({"function": lambda chosen: "3"}, "one number"),
        ({"function": lambda chosen: np.complex128(1j)}, "one number"),
        ({"function": CUT}, "takes 8 booleans, so elements must be 8"),
        ({"function": CUT, "elements": set(range(8))}, "a list with a name for each"),
        ({"function": INFORMATION.constrained(0), "elements": 8, "evaluations": 1}, "no independent set"),
        ({"function": 3}, "must be a function"),
        ({"elements": []}, "elements is empty"),
        ({"elements": 0}, "elements must be a whole number"),
        ({"elements": "aba"}, "has 'a' 2 times"),
        ({"elements": [[1, 2]]}, "hashable"),
        ({"evaluations": 0}, "evaluations must be"),
        ({"evaluations": math.inf}, "evaluations must be"),
        ({"target": math.nan}, "target must be"),
        ({"operator": lambda n: {1: -1}}, "not negative"),
        ({"operator": lambda n: {}}, "empty"),
        ({"operator": "pmut1.5"}, "Did you mean 'pmut_1.5'"),
        ({"matroid": 3}, "method rank"),
        ({"matroid": GraphicMatroid}, "method rank"),
        ({"matroid": Independence()}, "Independence.rank returned True"),
        ({"matroid": UniformMatroid(0), "evaluations": 2}, "no independent set"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(**{"function": len, "elements": 40} | arguments)
