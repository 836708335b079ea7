"""`heavytail check` passes what is right, and each of its checks fails for a mistake."""

import re
from contextlib import suppress
from pathlib import Path

import pytest

from heavytail.cli import main
from heavytail.commands.check import findings
from heavytail.search.algorithms import stagnation_detection

MINE = """
import random
import numpy as np
from heavytail import Problem, UniformMatroid, compiled

def climb(problem, rng, most=1):
    problem.start(problem.first_set())
    while problem.remains():
        flips = problem.positions(rng.integers(1, most + 1))
        if (value := problem.evaluate(flips)) >= problem.fitness():
            problem.move(flips, value)

def guess(problem, rng):
    while True:
        problem(rng.random(problem.n) < 0.5)

def idle(problem, rng):
    problem.start(problem.first_set())
    while problem.remains():
        if problem.cost_after([0]) <= problem.capacity:
            problem.evaluate([0])

def stubborn(problem, rng):
    while True:
        try:
            guess(problem, rng)
        except BaseException:
            pass

def unpaid(problem, rng):
    problem.start(np.zeros(problem.n, bool))
    if problem.capacity == np.inf:
        problem.move(np.arange(problem.n), 0)  # the full set has an empty cut too

def outside(problem, rng):
    problem.start(problem.first_set())
    problem.evaluate([problem.n])

def unseeded(problem, rng):
    guess(problem, np.random.default_rng(random.SystemRandom().getrandbits(64)))

@compiled
def product(problem, rng, large):
    problem.start(problem.first_set())
    if large * problem.n > 0:
        problem.start(problem.first_set())

def few(n, most=2):
    return {k: 1 for k in range(1, most + 1)}

def never(n):
    return {0: 1}

def negative(n):
    return {1: 20 - n, 2: 1}

def drawn(n):
    return {1: random.random(), 2: 1}

def root(n=30, optimum=3):
    return Problem(lambda s: len(s) ** 0.5, n, UniformMatroid(9), submodular=True, optimum=optimum)

def needle():
    return Problem(lambda s: len(s & set(range(20))) - len(s - set(range(20))), 40, optimum=19)

def square():
    return Problem(lambda s: len(s) ** 2, 12, submodular=True)

def shaky(noisy=False):
    return Problem(lambda s: len(s) + np.random.rand(), 12, noisy=noisy)

def unseeded_weights():
    weight = random.SystemRandom().random()
    return Problem(lambda s: weight * len(s), 12)

def broken():
    return Problem(lambda s: 1 / len(s), 12)

def not_a_problem():
    return len

@compiled
def power(bits, base):
    value = 1
    for bit in bits:
        value *= base if bit else 1
    return value

def powers(base):
    return Problem(power, 30, data=(base,))
"""


@pytest.fixture(autouse=True)
def in_a_folder_with_my_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my.py").write_text(MINE)


def verdicts(spec, kind, last="compiled", **given):
    """Later checks would compile more."""
    found = {}
    for finding in findings(spec, kind, given):
        found[finding.check] = finding.verdict
        if finding.check == last:
            break
    return found


def line_of(text):
    return 1 + [text in line for line in MINE.splitlines()].index(True)


@pytest.mark.parametrize(
    ("arguments", "check", "said"),
    [
        ("idle", "budget", "100,000 times without an evaluation"),
        ("stubborn", "budget", "catches the exception"),
        ("unpaid", "budget", f"line {line_of('the full set')}: it moves to a set that it has not evaluated"),
        ("outside", "budget", f"line {line_of('[problem.n]')}: .*not from 0"),
        ("climb --set most=50", "budget", "positions"),
        ("unseeded", "seed", "evaluate different sets"),
        (f"product --set large={2**62}", "compiled", "another run than in Python"),
        ("never", "weights", "never flips"),
        ("negative", "weights", "n = 25: the weight of k = 1 is -5"),
        ("drawn", "seed", "different weights"),
        ("not_a_problem", "values", "not heavytail.Problem"),
        ("broken", "values", f"line {line_of('1 / len')}: ZeroDivisionError"),
        ("shaky", "values", "noisy=True"),
        ("unseeded_weights", "seed", "different values"),
        ("powers --set base=5", "compiled", "and as [0-9]+ in Python"),
        ("root --set optimum=2.9", "optimum", "claims 2.9, but a set scores 3"),
        ("root --set n=4", "optimum", "claims 3.0, but the best set scores 2"),
        ("needle", "optimum", "claims 19, but a set scores 20"),
        ("square", "submodular", "gains 21; .* it gains 23"),
    ],
)
def test_a_mistake_fails_its_check(capsys, arguments, check, said):
    with pytest.raises(SystemExit) as ended:
        main(["check", *f"my.py:{arguments}".split()])
    assert ended.value.code == 1
    assert re.match(rf"FAILED +{check} .*{said}", capsys.readouterr().out.splitlines()[-1])


@pytest.mark.parametrize(
    ("arguments", "kind", "passed"),
    [
        ("guess", "algorithm", ["budget", "seed", "speed"]),
        ("few --set most=3", "operator", ["weights", "seed", "speed"]),
        ("root --as problem", "problem", ["values", "seed", "optimum", "submodular", "speed"]),
        ("shaky --set noisy=true", "problem", ["values", "seed", "speed"]),
    ],
)
def test_what_is_right_passes(capsys, arguments, kind, passed):
    main(["check", *f"my.py:{arguments}".split()])
    out = capsys.readouterr().out
    assert out.startswith(f"Checking the {kind} my.py:")
    assert re.findall(r"^ok +(\w+)", out, re.MULTILINE) == passed


def test_an_algorithm_that_moves_to_its_offspring_passes():
    assert verdicts("my.py:climb", "algorithm", most=3) == {
        "budget": "ok",
        "seed": "ok",
        "compiled": "skipped",
    }


def test_a_copy_of_one_of_our_algorithms_passes():
    Path("copy.py").write_bytes(Path(stagnation_detection.__file__).read_bytes())
    assert verdicts("copy.py:stagnation_detection", "algorithm", last="seed") == {
        "budget": "ok",
        "seed": "ok",
    }


def test_compiled_code_passes_while_its_numbers_fit():
    assert verdicts("my.py:product", "algorithm", large=2)["compiled"] == "ok"
    assert verdicts("my.py:powers", "problem", base=2)["compiled"] == "ok"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("climb", "<file>.py:<function>"),
        ("my.py:clumb", "no function 'clumb'"),
        ("my.py:climb --set mots=2", "no parameter 'mots'"),
        ("my.py:climb --set most", "write name=value"),
    ],
)
def test_a_wrong_command_is_named(arguments, said):
    with pytest.raises(SystemExit, match=said):
        main(["check", *arguments.split()])


@pytest.mark.parametrize(
    "name",
    [
        "one_plus_one",
        pytest.param("stagnation_detection", marks=pytest.mark.thorough),
        "pmut_1.5",
        "jump",
        "onemax --set n=12",
    ],
)
def test_built_in_solvers_and_problems_can_be_checked_too(name, capsys):
    main(["check", *name.split()])
    verdicts = [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:]]
    assert verdicts.count("ok") >= 3 and "FAILED" not in verdicts


def test_a_missing_parameter_is_named(capsys):
    with pytest.raises(SystemExit):
        main(["check", "my.py:powers", "--as", "problem"])
    assert "needs the parameter base" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "kind"), [("gsemo", "algorithm"), ("pmut_2", "operator"), ("jump", "problem")]
)
def test_built_ins_are_checked_by_name(capsys, name, kind):
    with suppress(SystemExit):
        main(["check", name])
    first, *lines = capsys.readouterr().out.splitlines()
    assert first.startswith(f"Checking the {kind} {name}") and lines[-1].split()[:2] == ["ok", "speed"]
