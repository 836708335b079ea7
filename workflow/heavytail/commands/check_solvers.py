"""Trying an algorithm or an operator on small cases."""

from collections.abc import Callable
from functools import cache, wraps
from itertools import product
from typing import Any

import numpy as np

from heavytail.commands.check_common import (
    Checks,
    NotApplicable,
    evaluations_a_second,
    hold_against_python,
)
from heavytail.compiling.marking import compiled_part
from heavytail.core.parameters import Parameters
from heavytail.data.graph import from_arcs
from heavytail.errors import HeavytailError
from heavytail.problems.cut.state import cut_instance
from heavytail.search.algorithm_check import check_algorithm
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine, Run
from heavytail.search.operators import Operator, operator, operator_spec
from heavytail.search.rng import stream
from heavytail.search.solvers import Algorithm, Solver, solver

SEEDS = (1, 2, 3)
BUDGET = 1000  # of a run on a small case
LIMIT = 8  # on the size of a set, in the case that has one
IDLE_CALLS = 100_000  # of `problem` without an evaluation, after which an algorithm counts as stuck
SIZES = (10, 25, 100, 1000)  # at which an operator is tried


def algorithm_checks(spec: str, given: Parameters) -> Checks:
    named = solver(spec, given.get("operator"), **{k: v for k, v in given.items() if k != "operator"})
    definition = named.definition()
    chosen = named if isinstance(definition, Algorithm) else named._replace(algorithm=definition)
    return {
        "budget": lambda: _keeps_budget(chosen),
        "seed": lambda: _obeys_seed(chosen),
        "compiled": lambda: _runs_alike_compiled(chosen),
        "speed": lambda: _speed_beside(chosen, solver("rls")),
    }


class _Watched:
    """An algorithm's `problem`, which also notes the evaluated sets. That is too slow for a study."""

    def __init__(self, problem: Any, sets: list[bytes], faults: list[str]) -> None:
        self._problem, self._sets, self._faults = problem, sets, faults
        self._idle_calls, self._is_told_to_end = 0, False

    def __getattr__(self, name: str) -> Any:
        self._idle_calls += 1
        if self._idle_calls > IDLE_CALLS:
            self._fail(f"it used problem {IDLE_CALLS:,} times without an evaluation, and may never end")
        return getattr(self._problem, name)

    def __call__(self, bits: Any) -> Any:
        return self._evaluation(self._problem, bits, lambda bits: np.asarray(bits, bool).tobytes())

    def start(self, bits: Any) -> Any:
        return self._evaluation(self._problem.start, bits, lambda bits: self._after([]))

    def evaluate(self, flips: Any) -> Any:
        return self._evaluation(self._problem.evaluate, flips, self._after)

    def move(self, flips: Any, value: Any) -> None:
        self.__getattr__("move")(flips, value)
        if self._after([]) not in reversed(self._sets):
            self._fail("it moves to a set that it has not evaluated, and so has not paid for")

    def _evaluation(self, method: Callable[[Any], Any], argument: Any, set_of: Callable[[Any], bytes]) -> Any:
        if self._is_told_to_end:  # it would catch one from here too
            self._faults.append("it catches the exception that ends its run, and evaluates again")
        self._is_told_to_end = not self._problem.remains()
        value = method(argument)
        self._sets.append(set_of(argument))
        self._idle_calls = 0
        return value

    def _after(self, flips: Any) -> bytes:
        bits = self._problem.bits.copy()
        bits[np.asarray(flips, int)] ^= True
        return bytes(bits)

    def _fail(self, fault: str) -> None:
        self._faults.append(fault)
        raise HeavytailError(fault)


def _in_python(chosen: Solver, case: Instance, budget: int, seed: int) -> tuple[Run, list[bytes]]:
    """A run without any compiling of the algorithm, and the sets that it evaluated."""
    sets: list[bytes] = []
    faults: list[str] = []
    if chosen.is_built_in:  # it has a walker, which pays for every set

        def noted(bits: np.ndarray) -> Any:
            sets.append(bits.tobytes())
            return case.function(bits)

        return _run(chosen, case.in_python()._replace(function=noted), budget, seed), sets

    @wraps(chosen.algorithm, updated=())
    def watched(problem: Any, rng: Any, **parameters: Any) -> None:
        chosen.algorithm(_Watched(problem, sets, faults), rng, **parameters)

    run = _run(chosen._replace(algorithm=watched), case.in_python(), budget, seed)
    if faults:
        raise HeavytailError(faults[0])
    return run, sets


def _run(chosen: Solver, case: Instance, budget: int, seed: int) -> Run:
    return Engine(case, chosen, np.arange(1, budget + 1)).run(stream(seed))


@cache
def _cut(n: int) -> Instance:
    return cut_instance(from_arcs(n, *np.random.default_rng(n).integers(n, size=(2, 4 * n))), "stored")


def _small_cases() -> list[Instance]:
    cut = _cut(40)

    def limited(bits: np.ndarray) -> int:
        return min(LIMIT - int(bits.sum()), 0) or cut.function(bits)

    return [cut, Instance(cut.n, limited, least_feasible=0, capacity=LIMIT)]


def _keeps_budget(chosen: Solver) -> str:
    for case, budget in product(_small_cases(), (1, 2, 7, BUDGET)):
        run, _ = _in_python(chosen, case, budget, seed=1)
    sentence = (
        f"it pays for every set that it goes to, and ends after {run.spent:,} of {BUDGET:,} evaluations"
    )
    return sentence + ("; it reads the budget, so a study runs it anew for each" if run.read_budget else "")


def _obeys_seed(chosen: Solver) -> str:
    for case in _small_cases():
        first, other, again = (_in_python(chosen, case, BUDGET, seed)[1] for seed in (1, 2, 1))
        if first != again:
            raise HeavytailError(
                "two runs with one seed evaluate different sets. Draw only from rng and problem, and keep "
                "nothing from one run to the next."
            )
    return f"one seed gives one run, and another seed gives {'the same' if other == first else 'another'}"


def _runs_alike_compiled(chosen: Solver) -> str:
    if chosen.is_built_in:
        for seed in SEEDS:
            hold_against_python(_cut(40), chosen, seed, BUDGET)
        return f"{len(SEEDS)} runs are the same as in Python"
    if not compiled_part(chosen.algorithm):
        raise NotApplicable("it is not marked @compiled")
    engine = Engine(_cut(40), chosen, [BUDGET])
    if not all(check_algorithm(engine, stream(seed)) for seed in SEEDS):
        raise NotApplicable("it is not held against its Python form")
    return f"{len(SEEDS)} runs are the same as in Python"


def _speed_beside(chosen: Solver, ours: Solver) -> str:
    theirs, our = (evaluations_a_second(contender, _cut(1000)) for contender in (chosen, ours))
    return (
        f"{theirs:,.0f} evaluations a second on a cut of 1,000 vertices, where {ours.name} makes {our:,.0f}"
    )


def operator_checks(spec: str, given: Parameters) -> Checks:
    chosen = operator(operator_spec(spec, given))
    return {
        "weights": lambda: _flips_something(chosen),
        "seed": lambda: _has_one_law(chosen),
        "speed": lambda: _speed_beside(solver(None, chosen), solver(None, "pmut_1.5")),
    }


def _laws(chosen: Operator, n: int) -> np.ndarray:
    return np.array([chosen.law(n, phase) for phase in range(chosen.period(n))])


def _flips_something(chosen: Operator) -> str:
    means = {n: (_laws(chosen, n) @ np.arange(n + 1)).mean() for n in SIZES}
    if idle := [n for n, mean in means.items() if mean == 0]:
        raise HeavytailError(f"for n = {idle[0]}, it never flips a bit")
    return "its mean number of flips is " + ", ".join(f"{mean:.3g} for n = {n}" for n, mean in means.items())


def _has_one_law(chosen: Operator) -> str:
    for n in SIZES:
        if not np.array_equal(_laws(chosen, n), _laws(chosen, n)):
            raise HeavytailError(
                f"for n = {n}, two calls give different weights. Return the weight of each number of flips; "
                "heavytail draws from them."
            )
    return "its weights depend on n alone, so the seed decides its mutations"
