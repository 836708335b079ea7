"""The parameters that a study varies, among its solvers or among the instances of a suite."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from heavytail.core.parameters import Declared, named, shown
from heavytail.search.operators import BUILT_IN_NAME, family_of
from heavytail.search.solvers import Solver


class Member(NamedTuple):
    """A solver or an instance, with the parameters that the settings or its operator's name give it."""

    name: str
    base: str
    parameters: Mapping[str, Any]
    defaults: Declared  # of all parameters that its function declares


def solver_member(solver: Solver, given: Mapping[str, Any], defaults: Declared) -> Member:
    """A built-in operator in the solver's name, such as pmut_1.5, gives the parameter of its family."""
    base, operator = solver.name.partition("(")[0], str(solver.operator)
    if not (re.fullmatch(BUILT_IN_NAME, operator) and base.endswith(operator)):
        return Member(solver.name, base, given, defaults)
    family, parameter = family_of(operator)
    return Member(solver.name, base.removesuffix(operator) + family, {**given, **parameter}, defaults)


class Point(NamedTuple):
    """A member's place in the sweep of one parameter."""

    parameter: str
    of: str  # "operator" or "instance": the column that has its name
    name: str
    family: str  # its name without this parameter
    value: str


def sweeps(solvers: Iterable[Member], instances: Iterable[Member]) -> list[Point]:
    """A parameter is swept where at least two members differ in it alone."""
    of_instances = _points(instances, "instance")
    taken = {point.parameter for point in of_instances}
    return of_instances + [
        point._replace(parameter=f"solver_{point.parameter}") if point.parameter in taken else point
        for point in _points(solvers, "operator")
    ]


def _points(members: Iterable[Member], of: str) -> list[Point]:
    points = [
        Point(key, of, name, named(base, {k: v for k, v in sorted(given.items()) if k != key}), shown(value))
        for name, base, given, _ in members
        for key, value in given.items()
    ]
    sizes = Counter((point.parameter, point.family) for point in points)
    return [point for point in points if sizes[point.parameter, point.family] > 1]
