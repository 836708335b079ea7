"""`heavytail check`: trying a user's algorithm, operator or problem on small cases.

Each check returns what it found, or raises `HeavytailError`. A later check rests on the earlier ones.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import cache, wraps
from itertools import islice, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.marking import compiled_part
from heavytail.core.parameters import REQUIRED, Parameters, checked, declared_by
from heavytail.core.values import exceeds
from heavytail.core.written import read_assignment
from heavytail.data.graph import from_arcs
from heavytail.errors import HeavytailError
from heavytail.problems.cut.state import cut_instance
from heavytail.problems.declarations import rising_gain, shown_set
from heavytail.problems.set_function import Problem
from heavytail.runtime import global_random, user_code
from heavytail.search.algorithm_check import check_algorithm
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine, Run
from heavytail.search.operators import Operator, operator, operator_spec
from heavytail.search.rng import stream
from heavytail.search.solvers import Solver, solver

SEEDS = (1, 2, 3)
BUDGET = 1000  # of a run on a small case
LIMIT = 8  # on the size of a set, in the case that has one
IDLE_CALLS = 100_000  # of `problem` without an evaluation, after which an algorithm counts as stuck
SIZES = (10, 25, 100, 1000)  # at which an operator is tried
SAMPLES, SECONDS = 1000, 2.0  # a check of a problem ends at the first of these
EXHAUSTIVE = 10  # elements, up to which all sets are compared with the optimum

Checks = dict[str, Callable[[], str]]


class NotApplicable(Exception):
    """Says why a check is left out."""


class Finding(NamedTuple):
    verdict: str  # "ok", "skipped" or "FAILED"
    check: str
    detail: str


def report(spec: str, kind: str | None = None, assignments: Sequence[str] = ()) -> bool:
    """Print a line for each check as it ends, and return whether all passed."""
    given = dict(read_assignment(assignment, "--set") for assignment in assignments)
    file, name = user_code.split_spec(spec)
    if file is None:
        raise HeavytailError(f"name a function as file.py:function, not as {spec!r}")
    kind = kind or _kind_of(user_code.load(file, name, "function", Operator), given, spec)
    print(f"Checking the {kind} {spec}", flush=True)
    for finding in findings(spec, kind, given):
        print(f"{finding.verdict:9}{finding.check:13}{finding.detail}", flush=True)
    return finding.verdict != "FAILED"


def findings(spec: str, kind: str, given: Parameters) -> Iterator[Finding]:
    """Up to the first failure."""
    checks_of = {"algorithm": _algorithm_checks, "operator": _operator_checks, "problem": _problem_checks}
    for name, check in checks_of[kind](spec, given).items():
        try:
            yield Finding("ok", name, check())
        except NotApplicable as reason:
            yield Finding("skipped", name, str(reason))
        except (Exception, SystemExit) as error:
            said = error if isinstance(error, HeavytailError) else user_code.describe(error, _file(spec))
            yield Finding("FAILED", name, str(said))
            return


def _file(spec: str) -> str:
    return str(user_code.split_spec(spec)[0])


def _kind_of(found: Any, given: Parameters, spec: str) -> str:
    """By the arguments left to supply: none to a problem, n to an operator, and two to an algorithm."""
    if isinstance(found, Operator):
        return "operator"
    needed = [
        name for name, default in declared_by(found).items() if default is REQUIRED and name not in given
    ]
    if len(needed) > 2:
        raise HeavytailError(
            f"{spec} needs {', '.join(needed)}. Give its parameters with --set, or say what it is with --as."
        )
    return ("problem", "operator", "algorithm")[len(needed)]


def _algorithm_checks(spec: str, given: Parameters) -> Checks:
    named = solver(spec, given.get("operator"), **{k: v for k, v in given.items() if k != "operator"})
    chosen = named._replace(algorithm=named.definition())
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

    @wraps(chosen.algorithm, updated=())
    def watched(problem: Any, rng: Any, **parameters: Any) -> None:
        chosen.algorithm(_Watched(problem, sets, faults), rng, **parameters)

    run = _run(chosen._replace(algorithm=watched), _without_state(case), budget, seed)
    if faults:
        raise HeavytailError(faults[0])
    return run, sets


def _without_state(instance: Instance) -> Instance:
    return instance._replace(state=None, tableless_state=None, dtype=None)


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
    found = f"it pays for every set that it goes to, and ends after {run.spent:,} of {BUDGET:,} evaluations"
    return found + ("; it reads the budget, so a study runs it anew for each" if run.read_budget else "")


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
    if not compiled_part(chosen.algorithm):
        raise NotApplicable("it is not marked @compiled")
    engine = Engine(_cut(40), chosen, [BUDGET])
    if not all(check_algorithm(engine, stream(seed)) for seed in SEEDS):
        raise NotApplicable("it is not held against its Python form")
    return f"{len(SEEDS)} runs are the same as in Python"


def _speed_beside(chosen: Solver, ours: Solver) -> str:
    its, our = (_evaluations_a_second(each, _cut(1000)) for each in (chosen, ours))
    return f"{its:,.0f} evaluations a second on a cut of 1,000 vertices, where {ours.name} makes {our:,.0f}"


def _evaluations_a_second(chosen: Solver, case: Instance) -> float:
    """In CPU time, from a run that is long enough to measure."""
    Engine(case, chosen, [2]).run(stream(1))  # compiles
    budget, end = 4, time.monotonic() + SECONDS
    while True:
        engine, began = Engine(case, chosen, [budget]), time.process_time()
        spent = engine.run(stream(1)).spent
        seconds = max(time.process_time() - began, 1e-6)
        if seconds > 0.1 or spent < budget or time.monotonic() > end:
            return float(f"{spent / seconds:.2g}")
        budget *= 4


def _operator_checks(spec: str, given: Parameters) -> Checks:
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


def _problem_checks(spec: str, given: Parameters) -> Checks:
    file, name = Path(_file(spec)), user_code.split_spec(spec)[1]
    parameters = checked(given, declared_by(user_code.load(file, name, "problem")), spec)

    def load() -> Instance:
        global_random.seed(1)
        problem = user_code.load(file, name, "problem")(**parameters)
        if not isinstance(problem, Problem):
            raise HeavytailError(f"it must return heavytail.Problem(function, elements), not {problem!r:.60}")
        instance = problem.instance()
        return instance._replace(function=user_code.from_file(file, instance.function))

    loaded = cache(load)
    return {
        "values": lambda: _has_one_value(loaded()),
        "seed": lambda: _loads_alike(load),
        "compiled": lambda: _scores_alike_compiled(loaded()),
        "optimum": lambda: _has_its_optimum(loaded()),
        "submodular": lambda: _is_submodular(loaded()),
        "speed": lambda: f"{_evaluations_a_second(solver(), loaded()):,.0f} evaluations a second",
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
    if not (check := instance.users_function.check):
        raise NotApplicable("it has check=False" if instance.state else "it runs in Python")
    check.try_samples(list(_samples(instance.n)))
    if not check.compared:
        raise NotApplicable("it is not held against its Python form")
    return f"{check.compared:,} sets score as in Python"


def _has_its_optimum(instance: Instance) -> str:
    if (optimum := instance.optimum) is None or instance.noisy:
        raise NotApplicable("it claims none" if optimum is None else "it is noisy")
    if is_small := instance.n <= EXHAUSTIVE:
        best = max(instance.function(np.array(bits)) for bits in product((False, True), repeat=instance.n))
    else:
        values = [instance.function(bits) for bits in _samples(instance.n)]
        search = Engine(_without_state(instance), solver(), [5 * len(values)])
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
