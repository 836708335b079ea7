"""A user's compiled code is held against its Python form, and is made of what it refers to now."""

import enum
import os
import signal
import subprocess
import sys
import textwrap
import time
from collections import namedtuple
from types import ModuleType

import numba
import numpy as np
import pytest

from heavytail import HeavytailError, Problem, compiled, maximize
from heavytail.compiling import python_form
from heavytail.compiling.frozen import freeze
from heavytail.problems import function_check
from heavytail.runtime.fingerprint import PACKAGE


def binary_value(bits):
    total = 0
    for i in range(len(bits)):
        if bits[i]:
            total += 2**i
    return total


def halving(bits):
    total = 0.0
    for i in range(len(bits)):
        total += bits[i] * 2**-i
    return total


def marked(function, **options):
    """A copy, so that the function itself stays plain."""
    return compiled(**options)(type(function)(function.__code__, function.__globals__))


def check_of(function, n, **options):
    return Problem(function, n, **options).instance().users_function.checks[0]


@pytest.mark.parametrize(
    ("function", "n", "constraints"), [(binary_value, 64, {}), (binary_value, 70, {"k": 5}), (halving, 4, {})]
)
def test_compiled_arithmetic_that_is_not_pythons_is_refused(function, n, constraints):
    with pytest.raises(HeavytailError, match=rf"test_python_form.py, line \d+: {function.__name__} scores"):
        maximize(marked(function), n, algorithm="rls", **constraints)


def test_the_last_size_without_overflow_is_exact():
    assert maximize(marked(binary_value), 63, algorithm="rls").value == 2**63 - 1


def test_check_false_declares_that_the_forms_may_differ():
    assert maximize(marked(halving, check=False), 4, algorithm="rls").value == 1


def test_a_final_set_is_compared_too():
    @compiled
    def wrapped(bits):
        lead = int(bits[:30].sum() - bits[30:].sum())
        return lead + (2 ** (lead + 40) if lead == 30 else 0)

    with pytest.raises(HeavytailError, match="as 30 compiled"):
        maximize(wrapped, 60, algorithm="rls")


@pytest.mark.parametrize("dtype", [np.int8, np.float32])
def test_small_types_that_only_python_overflows_or_rounds_are_accepted(dtype):
    @compiled
    def total(bits, weights):
        value = 0
        for i in range(len(bits)):
            if bits[i]:
                value += weights[i]
        return value

    check = check_of(total, 300, data=(np.full(300, 100.1).astype(dtype),))
    check.try_samples([np.ones(300, bool)])
    assert check.compared == 1


def test_a_noisy_function_is_compared_by_its_draws():
    @compiled
    def noisy(bits):
        total = np.random.random()  # noqa: NPY002
        for i in range(len(bits)):
            total += bits[i] * 100 * 2**-i
        return total

    check = check_of(noisy, 3, noisy=True)
    check.try_set(np.array([True, False, False]))
    with pytest.raises(HeavytailError, match="in Python"):
        check.try_set(np.array([True, True, False]))


def test_a_check_that_takes_long_is_cut_short_and_says_so(monkeypatch, caplog):
    monkeypatch.setattr(function_check, "LINES", 50)
    assert maximize(marked(binary_value), 40, algorithm="rls").value == 2**40 - 1
    assert "cut short after 0 sets" in caplog.text


def test_code_that_only_numba_can_run_gets_a_warning(caplog):
    @compiled
    def steps(bits):
        return abs(bits[0] - bits[1])

    check_of(steps, 2).try_samples([np.ones(2, bool)])
    assert "Python cannot run it" in caplog.text


def test_a_check_leaves_the_global_generators_and_the_output_alone(capsys):
    before = np.random.get_state()[1].copy(), np.random.get_state()[2]  # noqa: NPY002
    with python_form.unnoticed():
        print(np.random.random())  # noqa: NPY002
    assert np.random.get_state()[2] == before[1] and not capsys.readouterr().out  # noqa: NPY002


def test_an_algorithm_that_runs_otherwise_compiled_is_refused():
    def shrinking(problem, rng):
        problem.start(problem.first_set())
        while problem.remains():
            flips = problem.positions(1 + int(problem.n * 2 ** -(1 + int(problem.spent()) % 5)))
            value = problem.evaluate(flips)
            if value >= problem.fitness():
                problem.move(flips, value)

    with pytest.raises(HeavytailError, match=r"line \d+: compiled, it makes another run than in Python"):
        maximize("onemax", n=50, algorithm=marked(shrinking), evaluations=500)
    assert maximize("onemax", n=50, algorithm=marked(shrinking, check=False), evaluations=5000).value == 50


def user_function(source, **names):
    exec(textwrap.dedent(source), names)
    return compiled(names["score"])


def module_with(**names):
    module = ModuleType("settings")
    vars(module).update(names)
    return module


def jitted(weight, **options):
    exec("def weight(): return WEIGHT", names := {"WEIGHT": weight})
    return numba.njit(**options)(names["weight"])


@pytest.mark.parametrize(
    ("expression", "make"),
    [
        ("X", lambda value: value),
        ("X.ONE.value", lambda value: enum.IntEnum("Reward", {"ONE": value})),
        ("X.value", lambda value: enum.Enum("Reward", {"ONE": value}).ONE),
        ("X(1, 7).a", lambda value: namedtuple("Pair", "a b" if value == 1 else "b a")),
        ("X.inner.weight", lambda value: module_with(inner=module_with(weight=value))),
        ("X()", jitted),
        ("X[0][399, 399]", lambda value: (np.full((400, 400), value),)),
    ],
)
def test_a_kernel_has_the_values_that_its_function_refers_to(expression, make):
    def key_and_value(value):
        function = user_function(f"def score(bits): return {expression}", X=make(value))
        return freeze(function).cache_key, Problem(function, 1).instance().function(np.ones(1, bool))

    (first, one), (second, seven), again = map(key_and_value, (1, 7, 1))
    assert (one, seven) == (1, 7) and first != second and again == (first, 1) and first is not None


def test_the_options_of_a_jitted_helper_and_the_fields_of_the_data_count():
    keys = [
        freeze(user_function("def score(bits): return X()", X=jitted(1, **options))).key
        for options in ({}, {"fastmath": True})
    ]
    assert keys[0] != keys[1]
    score = user_function("def score(bits, pair): return pair.a")
    for fields, expected in ("a b", 1), ("b a", 7):
        problem = Problem(score, 1, data=(namedtuple("Pair", fields)(1, 7),))
        assert problem.instance().function(np.ones(1, bool)) == expected


def test_what_cannot_be_described_stays_off_the_disk():
    helper = numba.vectorize(lambda value: value + 1)
    assert freeze(user_function("def score(bits): return X(1)", X=helper)).cache_key is None


ENDLESS = """
from heavytail import compiled, maximize

@compiled
def walk(problem, rng):
    problem.start(problem.first_set())
    while True:
        problem.evaluate((0,))

for options in {}, {"algorithm": walk}:
    maximize("jump", n=200, m=50, operator="unif_1", evaluations=10, **options)
    try:
        print("begins", flush=True)
        maximize("jump", n=200, m=50, operator="unif_1", evaluations=1e14, **options)
    except KeyboardInterrupt:
        print("interrupted", flush=True)
"""


def test_ctrl_c_ends_a_compiled_run():
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with subprocess.Popen(
        [sys.executable, "-c", restore + ENDLESS], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            for _ in range(2):
                assert process.stdout.readline() == "begins\n"
                time.sleep(1.5)
                os.kill(process.pid, signal.SIGINT)
                assert process.stdout.readline() == "interrupted\n"
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((len, 5), {"evaluations": 1e30}, "evaluations must be at most"),
        ((len, 10**10), {}, "10,000,000,000 elements are too many"),
        ((len, range(10**30)), {}, "elements are too many"),
        pytest.param(
            ("onemax",),
            {"n": 1000, "algorithm": "umda", "lam": 10**13},
            "more memory than this machine has",
            marks=pytest.mark.thorough,
        ),
    ],
)
def test_what_cannot_fit_is_refused_at_once(arguments, options, message):
    with pytest.raises(HeavytailError, match=message):
        maximize(*arguments, **options)


def test_values_near_the_limit_of_64_bits_get_a_warning_as_numpy_overflows_in_both_forms(caplog):
    @compiled
    def powers(bits):
        return (bits * 2 ** np.arange(len(bits))).sum()

    check_of(powers, 100).try_samples([np.arange(100) == 63])
    assert "may overflow" in caplog.text


def test_undeclared_noise_in_compiled_code_is_named():
    function = user_function("def score(bits): return np.random.random()", np=np)
    with pytest.raises(HeavytailError, match="noisy=True"):
        check_of(function, 3).try_set(np.ones(3, bool))


def test_a_large_constant_hides_no_difference(caplog):
    @compiled
    def offset(bits):
        total = 1e9
        for i in range(len(bits)):
            total += bits[i] * 2 ** -(i + 1)
        return total

    maximize(offset, 6, algorithm="rls", evaluations=20)
    assert "much beside the differences between sets" in caplog.text


def test_the_python_form_may_make_the_first_call_of_an_arrays_method_in_its_process():
    program = """
        import numpy as np
        from heavytail import compiled
        from heavytail.compiling.frozen import freeze
        print(freeze(compiled(lambda values: values.std() + values.var())).function(np.array([0.0, 4.0])))
    """
    done = subprocess.run([sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True)
    assert done.stdout == "6.0\n", done.stderr


def test_an_edit_of_a_compiled_function_inside_the_package_is_not_hidden_by_the_cache():
    file = PACKAGE / "search" / "algorithms" / "edited.py"
    for factor in 2, 3:
        names = {"compiled": compiled}
        exec(compile(f"@compiled(check=False)\ndef f(bits): return {factor} * bits[0]", file, "exec"), names)
        assert Problem(names["f"], 1).instance().function(np.ones(1, bool)) == factor
