import math
import re
import subprocess
import sys
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest

import heavytail
from heavytail import GraphicMatroid, HeavytailError, UniformMatroid, maximize
from heavytail.search import rng
from heavytail.search.mutation import sampler
from heavytail.search.reference import run_plain

MANUAL = (Path(__file__).parents[1] / "docs" / "library.md").read_text(encoding="utf-8")


def test_the_manuals_examples_print_what_it_says(snakemake, tmp_path, monkeypatch, capsys):
    code = "\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL))
    run_file = re.search(r'read_runs\("(.*)"\)', code)[1]
    snakemake(tmp_path, run_file, config={"dicut": {"runs": 1, "budgets": [100]}})
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)$", code, re.MULTILINE)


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
    assert maximize(sum, 30, evaluations=500, matroid=UniformMatroid(4), seed=5).trace == expected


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
        ({"matroid": Independence()}, "Independence.rank returned False"),
        ({"matroid": UniformMatroid(0), "evaluations": 2}, "no independent set"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(**{"function": len, "elements": 40} | arguments)
