"""Trying a problem on sampled sets."""

import time
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice, product
from typing import Any

import numpy as np

from heavytail.commands.check_common import (
    SECONDS,
    Checks,
    NotApplicable,
    evaluations_a_second,
    hold_against_python,
)
from heavytail.core.parameters import Parameters
from heavytail.core.values import exceeds
from heavytail.errors import HeavytailError
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.declarations import rising_gain, shown_set
from heavytail.problems.standalone import load_instance
from heavytail.problems.truth_check import TruthCheck
from heavytail.runtime import global_random
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver

SAMPLES = 1000  # sets, unless they take too long
EXHAUSTIVE = 10  # elements, up to which all sets are compared with the optimum
STATE_BUDGET = 20_000
STEPS = 400  # evaluations, over which a state is held against its function


def problem_checks(spec: str, given: Parameters) -> Checks:
    def load() -> Instance:
        global_random.seed(1)
        return load_instance(spec, given)

    loaded = cache(load)
    return {
        "values": lambda: _has_one_value(loaded()),
        "seed": lambda: _loads_alike(load),
        "compiled": lambda: _scores_alike_compiled(loaded()),
        "state": lambda: _state_agrees(loaded()),
        "true_value": lambda: _fits_its_noise(loaded()),
        "optimum": lambda: _has_its_optimum(loaded()),
        "submodular": lambda: _is_submodular(loaded()),
        "speed": lambda: f"{evaluations_a_second(solver(), loaded()):,.0f} evaluations a second",
    }


def _samples(n: int) -> Iterator[np.ndarray]:
    """The empty set, the full set, and then random ones. Half are small, as only those may be feasible."""
    yield from (np.zeros(n, bool), np.ones(n, bool))
    rng, end = np.random.default_rng(1), time.monotonic() + SECONDS
    for index in range(SAMPLES - 2):
        yield rng.random(n) < (rng.random() if index % 2 else n ** -rng.random())
        if time.monotonic() > end:
            return


def _has_one_value(instance: Instance) -> str:
    scored = [(bits, instance.function(bits)) for bits in _samples(instance.n)]
    if instance.noisy:
        return f"it gives a number for each of {len(scored):,} sets"
    for bits, value in reversed(scored):
        if (again := instance.function(bits)) != value:
            raise HeavytailError(
                f"{shown_set(instance, bits)} scores {value} and then {again}. If the function is meant "
                "to vary, give the Problem noisy=True."
            )
    return f"it gives each of {len(scored):,} sets the same number twice"


def _loads_alike(load: Callable[[], Instance]) -> str:
    def values(instance: Instance) -> list[Any]:
        return [instance.function(bits) for bits in islice(_samples(instance.n), 20)]

    if any(first != again for first, again in zip(values(load()), values(load()), strict=False)):
        raise HeavytailError("loaded twice with one seed, it gives different values. Draw from np.random.")
    return "loaded twice with one seed, it gives the same values"


def _scores_alike_compiled(instance: Instance) -> str:
    if instance.state is None:
        raise NotApplicable("it runs in Python")
    if instance.users_function is None:
        for name in "one_plus_one", "annealing_pmut_1.5":  # the second also moves to worse sets
            hold_against_python(instance, solver(name), 1, STEPS)
        return f"its state gives the values of its function in two runs of {STEPS} evaluations"
    if not (checks := instance.users_function.checks):
        raise NotApplicable("its function is not @compiled, or has check=False")
    for check in checks:
        check.try_samples(list(_samples(instance.n)))
    if not (compared := min(check.compared for check in checks)):
        raise NotApplicable("it is not held against its Python form")
    return f"{compared:,} sets score as in Python"


def _state_agrees(instance: Instance) -> str:
    if not (check := instance.users_function and instance.users_function.state_check):
        raise NotApplicable("it has none of its own")
    sets = list(islice(_samples(instance.n), 100))
    check.try_samples(sets[2:] + sets[:2], lambda bits: True)
    runs = CheckedRuns(Constrained(instance, Constraints()))
    for name in "one_plus_one", "annealing_pmut_1.5":
        runs.run(runs.engine(solver(name), [STATE_BUDGET], None), stream(1))
    return f"it gives the function's value for {check.compared:,} sets, and at the end of two runs"


def _fits_its_noise(instance: Instance) -> str:
    if not instance.shown:
        raise NotApplicable("it has none")
    if evidence := TruthCheck(instance).among(sets := list(islice(_samples(instance.n), 100))):
        raise HeavytailError(evidence)
    return f"it lies near the function's draws for {len(sets):,} sets"


def _has_its_optimum(instance: Instance) -> str:
    if (optimum := instance.optimum) is None or instance.noisy:
        raise NotApplicable("it claims none" if optimum is None else "it is noisy")
    if is_small := instance.n <= EXHAUSTIVE:
        best = max(instance.function(np.array(bits)) for bits in product((False, True), repeat=instance.n))
    else:
        values = [instance.function(bits) for bits in _samples(instance.n)]
        search = Engine(instance.in_python(), solver(), [5 * len(values)])
        best = max(*values, search.run(stream(1)).fitness[0])
    if exceeds(best, optimum) or (is_small and exceeds(optimum, best)):
        raise HeavytailError(f"it claims {optimum}, but {'the best' if is_small else 'a'} set scores {best}")
    return f"the best of all sets scores {best}" if is_small else f"a short search finds {best} of {optimum}"


def _is_submodular(instance: Instance) -> str:
    if not instance.submodular or instance.noisy or instance.n < 2:
        raise NotApplicable("it does not claim that" if not instance.submodular else "sampling cannot tell")
    evidence, count = rising_gain(instance, _samples(instance.n))
    if evidence:
        raise HeavytailError(evidence)
    if not count:
        raise NotApplicable("no sampled set with two or more elements is feasible")
    return f"no gain rises in {count:,} trials"
