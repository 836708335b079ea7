"""One answer without a study: maximizing a set function, or an instance by its name."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from heavytail.compiling.numba_internals import generators_restored
from heavytail.core.fronts import Points, apart
from heavytail.core.values import Penalized, lowered, number_of
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems.bounds import upper_bound
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints, check_use_of_costs, split_constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.interface import Instance
from heavytail.problems.matroids import Matroid
from heavytail.problems.registry import needs_of
from heavytail.problems.set_function import Problem, SetFunction, optional_number
from heavytail.runtime import global_random
from heavytail.search import rng
from heavytail.search.algorithm_check import check_algorithm
from heavytail.search.engine import MOST_EVALUATIONS, WHOLE_FRONT, Engine, Run
from heavytail.search.operators import OperatorLike
from heavytail.search.solvers import Solver, algorithm_parameters, solver
from heavytail.search.watching import WatchedEngine

EVALUATIONS = 10_000

# An algorithm's own parameter of such a name gets the value.
SHARED_NAMES = ("at_least", "variances", "variances_read", "kappa", "front")

Entry = Mapping[str, Any]  # {"use": …, "with": {…}}, as in the settings


@dataclass(frozen=True)
class Result:
    """What `maximize` found.

    - `best`: The best set, as a frozenset of your elements or labels.
    - `value`: The value of that set. For a noisy problem without a `true_value`, it is the luckiest draw.
    - `trace`: The pairs `(evaluation, value)` of the first feasible set and of each improvement.
    - `evaluations`: The number of evaluations that were spent.
    - `bound`: A value that no feasible set exceeds, or `None` if there is no such bound.
    - `front`: With `front=True`, a list of `(cost, value, set)` by rising cost. It has the feasible sets that
      no other evaluated set beats in both cost and value. Otherwise it is `None`.

    >>> from heavytail import maximize
    >>> result = maximize(sum, [3, -1, 4], target=7)
    >>> sorted(result.best), result.value, result.trace[-1] == (result.evaluations, 7)
    ([3, 4], 7, True)
    """

    best: frozenset[Any]
    value: float
    trace: list[tuple[int, float]]
    evaluations: int
    bound: float | None = None
    front: list[tuple[float, float, frozenset[Any]]] | None = None


def maximize(
    function: SetFunction | Problem | str | Entry,
    elements: int | Iterable[Hashable] | None = None,
    *,
    evaluations: int | None = None,
    operator: OperatorLike | None = None,
    algorithm: str | Callable[..., object] | Entry | None = None,
    matroid: Matroid | None = None,
    target: float | None = None,
    seed: int = 1,
    submodular: bool = False,
    data: tuple[Any, ...] | None = None,
    mirror: Mirror = None,
    read: Mapping[str, Any] = {},
    progress: bool = False,
    front: bool | None = None,
    **parameters: Any,
) -> Result:
    """Find a set with a large value, in one call and without a study. Returns a `Result`.

    - `function`: What to maximize. It is a function that takes a frozenset and returns a number, or a
      `Problem`, or the name of an instance such as `"mi:stations.csv"`.
    - `elements`: The distinct hashable values to choose from, or a number n for `range(n)`. Only a function
      needs them.
    - `evaluations`: The budget. By default it is 10,000. A compiled instance that is given by its name gets
      1,000 for each element, but at least 10⁶ and at most 10⁸.
    - `operator`: The mutation operator, in any form that the function `operator` takes.
    - `algorithm`: A built-in algorithm's name, or your own function `(problem, rng)`. By default the (1+1) EA
      runs, with `pmut_1.5`. On a named instance, the default is `greedy`, and then solvers that improve on
      its set.
    - `matroid`: A constraint on a function's sets, such as `UniformMatroid(3)`.
    - `target`: The run ends once its value is at least this. It also ends at a known optimum.
    - `seed`: The same seed gives the same run, and the same noise from `np.random` and `random`.
    - `submodular`, `data`: As for `Problem`.
    - `mirror`: A folder that holds named data such as `china2019`. Nothing is downloaded.
    - `read`: The settings of `dicut.read` or `mi.read` for a named instance's file.
    - `progress`: Whether to show the evaluations and the best value on standard error.
    - `front`: Whether to keep the best set for each cost, as the result's `front`. The default is then
      `greedy` and `gsemo`, and the run does not end at the optimum.
    - `parameters`: The constraints, such as `k`, `capacity` and `costs`, and the parameters of the instance
      and of the algorithm.

    >>> from heavytail import maximize
    >>> readers = {"Times": {1, 2, 3}, "Post": {3, 4}, "Herald": {4, 5, 6}}
    >>> def reached(papers):
    ...     return len({reader for paper in papers for reader in readers[paper]})
    >>> result = maximize(reached, readers, k=2, evaluations=100)
    >>> sorted(result.best), result.value
    (['Herald', 'Times'], 6)
    """
    budget = None if evaluations is None else whole_number(evaluations, "evaluations", 1, MOST_EVALUATIONS)
    target, seed = optional_number(target, "target"), whole_number(seed, "seed", least=0)
    (function, for_instance), (algorithm, for_solver) = _entry(function), _entry(algorithm)
    is_named = isinstance(function, str)
    declared = needs_of(function, mirror).parameters if is_named else {}
    taken = algorithm_parameters(algorithm).keys() - for_solver.keys() if algorithm is not None else set()
    if front is not None and ("front" in declared or "front" in taken):
        parameters, front = parameters | {"front": front}, None
    if not isinstance(front, bool | np.bool_ | None):
        raise HeavytailError(f"front must be True or False, not {front!r}")
    for name, value in parameters.items():
        is_constraint = name in Constraints._fields and not (name in SHARED_NAMES and name in taken)
        (for_instance if algorithm is None or name in declared or is_constraint else for_solver)[name] = value
    own, given = split_constraints(for_instance, declared, function if is_named else "maximize")
    check_use_of_costs(Constraints(**given), may_have_cost=True, keeps_front=bool(front))
    has_start = "start" not in declared and for_instance.get("start") is not None
    if Constraints(**given).has_limit and not has_start:
        given["start"] = "empty"
    solvers = [solver(algorithm, operator, **for_solver)]

    described = {"elements": elements, "matroid": matroid, "submodular": submodular or None, "data": data}
    constrained = Constrained(_instance(function, own, described, mirror, read), Constraints(**given))
    checks = CheckedRuns(constrained)
    if front and algorithm is None:
        solvers = [solver("greedy"), solver("gsemo", operator or "unif_1")]
    elif is_named and algorithm is None and operator is None:
        solvers = _default_solvers(constrained, has_start)
    if budget is None:
        budget = default_budget(checks.instance) if is_named and checks.instance.state else EVALUATIONS
    goal = _goal(checks, target, bool(front))
    runs = runs_in_turn(checks, solvers, budget, seed, goal, progress, bool(front))
    if (
        later := _goal(checks, target, bool(front))
    ) != goal:  # the search has ended at an optimum that is none
        runs = runs_in_turn(checks, solvers, budget, seed, later, progress, bool(front))
    return _result(checks, runs, is_built_in=is_named and ".py:" not in function)


def _entry(given: Any) -> tuple[Any, dict[str, Any]]:
    if not isinstance(given, Mapping):
        return given, {}
    if "use" not in given or given.keys() - {"use", "with"} or not isinstance(given.get("with", {}), Mapping):
        raise HeavytailError(f"expected {{'use': <name>, 'with': {{<parameter>: <value>}}}}, not {given!r}")
    return given["use"], dict(given.get("with", {}))


def _instance(
    what: Any, parameters: Mapping[str, Any], described: dict[str, Any], mirror: Mirror, read: Entry
) -> Instance:
    """`described` has the arguments of `maximize` that make a `Problem` of a function."""
    if read and not isinstance(what, str):
        raise HeavytailError(
            "read is for an instance that is named with its file, such as 'maxcut:roads.txt'"
        )
    if not isinstance(what, str | Problem):
        if described["elements"] is None and callable(what):
            raise HeavytailError("a function needs its elements, as in maximize(function, 100)")
        return Problem(what, **described).instance()
    for name in (name for name, value in described.items() if value is not None):
        raise HeavytailError(f"{name} goes with a function, and not with a Problem or a named instance")
    if isinstance(what, Problem):
        return what.instance()
    from heavytail.problems.standalone import load_instance  # the readers are slow to import

    return load_instance(what, parameters, mirror, read)


def _default_solvers(constrained: Constrained, has_start: bool) -> list[Solver]:
    """See docs/solve/library.md. Penalties count as losses in annealing, and make it too hot."""
    given = constrained.constraints
    has_limit = given.has_limit or given.at_least or constrained.original.least_feasible > -math.inf
    improvers = ["one_plus_one"] if has_limit else ["geometric_annealing", "annealing_pmut_1.5"]
    return list(map(solver, improvers if has_start else ["greedy", *improvers]))


def default_budget(instance: Instance) -> int:
    """For a compiled instance that is given by its name."""
    return min(max(1000 * instance.n, 10**6), 10**8)


def _goal(checks: CheckedRuns, target: Any, keeps_front: bool) -> Any:
    """At which the run ends, if there is one."""
    instance, optimum = checks.instance, None if keeps_front else checks.optimum_goal
    if target is None:
        return WHOLE_FRONT if keeps_front and instance.front else optimum
    if isinstance(instance.least_feasible, Penalized):
        target = Penalized(0, target)
    goal = max(lowered(target), instance.least_feasible)
    return goal if optimum is None else min(goal, optimum)


def runs_in_turn(
    checks: CheckedRuns,
    solvers: list[Solver],
    budget: int,
    seed: int,
    goal: Any = None,
    progress: bool = False,
    keeps_front: bool = False,
) -> list[Run]:
    """Each solver starts from the best set of the one before, and may spend its share of what is left."""
    runs: list[Run] = []
    for number, chosen in enumerate(solvers):
        share, stream = max(1, budget // (len(solvers) - number)), rng.stream(seed, "library", chosen.name, 0)
        engine = checks.engine(chosen, [share], goal, keeps_front, WatchedEngine if progress else Engine)
        if runs:
            engine.instance = engine.instance._replace(first_set=runs[-1].final)
        check_algorithm(engine, stream)
        with _seeding_noise(checks.instance, seed, number):
            runs.append(run := checks.run(engine, stream, rescores=False))
        checks.warn_if_unfinished(chosen, run, [share])
        budget -= run.spent
        if not budget or run.has_reached_goal:
            break
    return runs


@contextmanager
def _seeding_noise(instance: Instance, *key: int) -> Iterator[None]:
    """The seed decides what a noisy function draws. The caller's own random numbers go on as before."""
    if not (instance.shown or instance).noisy:
        yield
        return
    with global_random.restored(), generators_restored():
        global_random.seed(*key)
        yield


def _trace(instance: Instance, runs: list[Run]) -> list[tuple[int, Any]]:
    """Of the runs, end to end."""
    trace: list[tuple[int, Any]] = []
    spent = 0
    for run in runs:
        improvements = zip(*run.improvements, strict=True)
        steps = [
            (spent + int(step), number_of(value)) for step, value in improvements if instance.feasible(value)
        ]
        if trace:
            steps = [(step, value) for step, value in steps if value - trace[-1][1] > instance.tolerance]
        trace, spent = trace + steps, spent + run.spent
    return trace


def _result(checks: CheckedRuns, runs: list[Run], is_built_in: bool) -> Result:
    constrained, instance, spent = checks.constrained, checks.instance, sum(run.spent for run in runs)
    trace = _trace(instance, runs)
    best = max(reversed(runs), key=lambda run: run.fitness[-1])
    if not instance.feasible(fitness := best.fitness[-1]):
        raise HeavytailError(_infeasible(constrained, fitness, spent))
    if instance.tolerance:  # the state's sums have been rounded on the way
        fitness = instance.function(best.final)
        trace[-1] = trace[-1][0], number_of(fitness)
    bound = upper_bound(checks, constrained.whole_set(best.final), number_of(fitness), is_built_in)
    return Result(
        _labels_of(constrained, best.final), number_of(fitness), trace, spent, bound, _front(checks, runs)
    )


def _labels_of(constrained: Constrained, inside: np.ndarray) -> frozenset[Any]:
    return frozenset(compress(constrained.labels.all, constrained.whole_set(inside).tolist()))


def _front(checks: CheckedRuns, runs: list[Run]) -> list[tuple[float, Any, frozenset[Any]]] | None:
    """Of all runs together."""
    if not (fronts := [run.front for run in runs if run.front]):
        return None
    points = Points(*map(np.concatenate, zip(*(front.points() for front in fronts), strict=True)))
    owners = [(front, place) for front in fronts for place in range(len(front.final))]
    return [
        (
            int(cost) if (cost := float(points.costs[at])).is_integer() else cost,
            number_of(points.values[at]),
            _labels_of(checks.constrained, owners[at][0].set_at(owners[at][1], checks.instance.n)),
        )
        for at in apart(points, checks.instance.tolerance)
    ]


def _infeasible(constrained: Constrained, penalty: Any, spent: int) -> str:
    message = f"no feasible set was found in {spent} evaluations"
    given = constrained.constraints
    if not (given.has_limit or given.at_least or constrained.original.cost):
        message = (
            f"no independent set was found in {spent} evaluations: the last set has {-penalty:.0f} too many "
            "elements"
        )
    if given.at_least or (given.capacity is not None and not given.has("costs")):
        return f"{message}. Allow more evaluations, or check that some set meets all the constraints."
    if given.start == "empty":
        return f"{message}. Choose an algorithm that starts from the instance's first set."
    return f'{message}. Give start="empty", or allow more evaluations.'
