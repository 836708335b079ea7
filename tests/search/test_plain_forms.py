"""Every algorithm and every problem makes the same run compiled as in Python on the plain function.

The package is searched for both, so a new one is tested without an entry here. Compiling all pairs would take
too long: each algorithm runs on one problem, and each problem under the (1+1) EA.
"""

import pkgutil
from functools import cache
from importlib import import_module

import numpy as np
import pytest

import heavytail
from heavytail import MutualInformation, problems
from heavytail.compiling.decorators import classes_in, methods
from heavytail.paper.theory.states import tabulated
from heavytail.problems.constraints.state import Limited, LimitedWithOwnCost
from heavytail.problems.maxcut.state import maxcut_instance
from heavytail.problems.mi.state import mi_instance
from heavytail.problems.registry import examples as declared_examples
from heavytail.problems.registry import kinds
from heavytail.problems.standalone import load_instance
from heavytail.search.solvers import algorithm_names, solver
from tests.problems.test_maxcut import graph
from tests.problems.test_mutual_information import correlation
from tests.search.running import assert_same_as_in_python, runnable, small_cut

MODULES = {
    found.name.removeprefix("heavytail.problems."): import_module(found.name)
    for found in pkgutil.walk_packages(problems.__path__, "heavytail.problems.")
}
LOADABLE = kinds()


@cache
def examples(problem):
    if problem == "maxcut":  # its instances need files
        return [maxcut_instance(*graph(kind, 1)) for kind in ("signs", "tenths")]
    if problem == "facility":
        return [heavytail.instance("facility", np.random.default_rng(1).normal(size=(30, 11))).instance()]
    assert declared_examples(problem), f"give problems/{problem} its EXAMPLES"
    return [load_instance(*example) for example in declared_examples(problem)]


@pytest.mark.parametrize("algorithm", list(filter(callable, map(runnable, algorithm_names()))))
@pytest.mark.thorough
def test_each_algorithm_of_problem_and_rng(algorithm):
    # With a table, these compile in a third of the time that they take with the cut.
    instance = tabulated(np.random.default_rng(1).integers(500, size=2**16).astype(float))
    for seed in range(3):
        assert_same_as_in_python(instance, algorithm, seed)


@pytest.mark.parametrize("algorithm", [name for name in algorithm_names() if runnable(name) == name])
def test_each_algorithm(algorithm):
    for name in [algorithm, *([f"{algorithm}_pmut_1.5"] if solver(algorithm).operator else [])]:
        for seed in range(5):
            assert_same_as_in_python(small_cut(seed=seed), name, seed)


@pytest.mark.parametrize("problem", LOADABLE)
def test_each_problem(problem):
    for instance in examples(problem):
        jumps = instance.tableless_state or instance.cost  # which the EA does not use
        for algorithm in ["one_plus_one", *(["gsemo_pmut_1.5"] if jumps else [])]:
            for seed in range(5):
                assert_same_as_in_python(instance, algorithm, seed)


def test_the_examples_have_every_state():
    users = "compiled_function", "users_state"  # these need a user's code
    modules = [module for name, module in MODULES.items() if name not in users]
    defined = [each for module in modules for each in vars(module).values() if isinstance(each, type)]
    defined = [cls for cls in defined if cls.__module__.startswith("heavytail.problems.")]
    makers = [
        make for name in LOADABLE for each in examples(name) for make in (each.state, each.tableless_state)
    ]
    used = {cls for make in makers if make for cls in classes_in(make())}
    used |= {Limited, LimitedWithOwnCost}  # they wrap any other, and have their own tests
    assert {cls for cls in defined if issubclass(cls, tuple) and "price" in methods(cls)} <= used


@pytest.mark.parametrize("algorithm", ["annealing_pmut_1.5", "double_greedy"])
def test_mutual_information_also_through_infeasible_sets(algorithm):
    for k in (3, 12, 30):
        assert_same_as_in_python(mi_instance(MutualInformation(correlation(30)), k), algorithm, k)


def test_rounded_weights_also_with_floors_between_their_multiples():
    for seed in range(5):
        assert_same_as_in_python(maxcut_instance(*graph("tenths", seed)), "annealing_pmut_1.5", seed)


def test_a_parameter_reaches_a_built_in_kernel():
    values = [
        heavytail.maximize("dicut:cliques-300", algorithm="feige_local_search", epsilon=epsilon).value
        for epsilon in (0.1, 1e9)
    ]
    assert values[0] > values[1]
