"""One answer without a study: maximizing a set function, or an instance by its name."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from heavytail.compiling import clock
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.given import Constraints, check_use_of_costs, split_constraints
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.from_data import DataProblem
from heavytail.problems.interface import Instance
from heavytail.problems.matroids import Matroid
from heavytail.problems.registry import needs_of
from heavytail.problems.set_function import Problem, SetFunction, optional_number
from heavytail.search.engine import MOST_EVALUATIONS
from heavytail.search.operators import OperatorLike
from heavytail.search.solvers import algorithm_parameters, solver
from heavytail.solving.default import by_default, front_by_default
from heavytail.solving.result import Result, result_of
from heavytail.solving.search import Search

__all__ = ["Result", "maximize"]

EVALUATIONS = 10_000

# An algorithm's own parameter of such a name gets the value.
SHARED_NAMES = ("at_least", "variances", "variances_read", "kappa", "front")

Entry = Mapping[str, Any]  # {"use": …, "with": {…}}, as in the settings


def maximize(
    function: SetFunction | Problem | DataProblem | str | Entry,
    elements: int | Iterable[Hashable] | None = None,
    *,
    evaluations: int | None = None,
    seconds: float | None = None,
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

    - `function`: What to maximize. It is a function that takes a frozenset and returns a number, a
      `Problem`, a result of `instance`, or the name of an instance such as `"mi:stations.csv"`.
    - `elements`: The distinct hashable values to choose from, or a number n for `range(n)`. Only a function
      needs them.
    - `evaluations`: The budget. By default it is 10,000. A compiled built-in or named instance gets 1,000
      for each element, but at least 10⁶ and at most 10⁸, and the default solver may add to that.
    - `seconds`: A limit on the time of the search, without reading and compiling. Unless you also give
      `evaluations`, it is the only limit. The answer then depends on the machine.
    - `operator`: The mutation operator, in any form that the function `operator` takes.
    - `algorithm`: A built-in algorithm's name, or your own function `(problem, rng)`. On a built-in or named
      instance, and under a limit, the default is `greedy` and then solvers that improve on its set. Otherwise
      it is the (1+1) EA with `pmut_1.5`.
    - `matroid`: A constraint on a function's sets, such as `UniformMatroid(3)`.
    - `target`: The run ends once its value is at least this. It also ends at a known optimum.
    - `seed`: The same seed gives the same run, and the same noise from `np.random` and `random`.
    - `submodular`, `data`: As for `Problem`.
    - `mirror`: A folder that holds named data such as `china2019`. Nothing is downloaded.
    - `read`: The settings of `dicut.read` or `mi.read` for a named instance's file.
    - `progress`: Whether to show the evaluations and the best value on standard error.
    - `front`: Whether to keep the best set for each cost, as the result's `front`. The default is then
      `greedy` and `gsemo`, and the run ends at a known front in place of the optimum.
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
    if seconds is not None and ("seconds" in declared or "seconds" in taken):
        parameters, seconds = parameters | {"seconds": seconds}, None
    if (seconds := optional_number(seconds, "seconds")) is not None and not 0 < seconds < 1e9:
        raise HeavytailError(f"seconds must be a finite number above 0, not {seconds!r}")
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
    checks, is_built_in = CheckedRuns(constrained), is_named or isinstance(function, DataProblem)
    instance = checks.instance
    usual = default_budget(instance) if is_built_in and instance.state else EVALUATIONS
    is_open = budget is None and seconds is None  # then the default decides how long it searches
    budget = budget or (usual if is_open else MOST_EVALUATIONS)
    plan, has_start = partial(Search.in_turn, solvers=solvers), has_start and given.get("start") != "empty"
    if front and algorithm is None:
        plan = partial(front_by_default, has_start=has_start, operator=operator)
    elif (
        algorithm is None
        and operator is None
        and (is_built_in or (constrained.has_limit and not instance.shows_noise))
    ):
        plan = partial(by_default, has_start=has_start, is_open=is_open)
    new_search = partial(Search, checks, seed, budget, seconds or math.inf, target, bool(front), progress)
    goal = (search := new_search()).goal
    plan(search)
    if new_search().goal != goal:  # the search has ended at an optimum that is none
        plan(search := new_search())
    return result_of(search, clock.now() + max(search.seconds, 0.05 * (seconds or 0)))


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
    if not isinstance(what, str | Problem | DataProblem):
        if described["elements"] is None and callable(what):
            raise HeavytailError("a function needs its elements, as in maximize(function, 100)")
        return Problem(what, **described).instance()
    for name in (name for name, value in described.items() if value is not None):
        raise HeavytailError(f"{name} goes with a function, and not with a Problem or a named instance")
    if not isinstance(what, str):
        return what.instance()
    from heavytail.problems.standalone import load_instance  # the readers are slow to import

    return load_instance(what, parameters, mirror, read)


def default_budget(instance: Instance) -> int:
    """For a compiled instance that is given by its name."""
    return min(max(1000 * instance.n, 10**6), 10**8)
