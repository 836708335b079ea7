"""`file.py:function`: Your own problem. Its parameters are the function's keyword arguments."""

import reprlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.from_data import DataProblem
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs
from heavytail.problems.set_function import Problem
from heavytail.runtime import user_code


def needs(spec: str, mirror: Mirror) -> Needs:
    return Needs(
        parameters=declared_by(_definition(spec)[1]), has_features=True, has_cost=True, has_front=True
    )


def load(spec: str, file: None = None, /, **parameters: Any) -> Instance:
    """The problem that the user's function returns. Whatever their code raises names their file."""
    own_file, define = _definition(spec)

    def guarded(function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except (Exception, SystemExit) as error:
            raise HeavytailError(f"instance {spec}: {user_code.describe(error, str(own_file))}") from error

    problem = guarded(partial(define, **parameters))
    if isinstance(problem, DataProblem):
        return problem.instance()
    if not isinstance(problem, Problem):
        raise HeavytailError(
            f"instance {spec}: it returned {reprlib.repr(problem)}, not "
            "heavytail.Problem(function, elements) or heavytail.instance(kind, data)"
        )
    instance = guarded(problem.instance)

    def in_file(function: Any) -> Any:
        return function and partial(guarded, user_code.from_file(own_file, function))

    shown = instance.shown and instance.shown._replace(function=in_file(instance.shown.function))
    return instance._replace(function=in_file(instance.function), cost=in_file(instance.cost), shown=shown)


def _definition(spec: str) -> tuple[Path, Callable[..., Any]]:
    file, name = user_code.split_spec(spec)
    return file or Path(), user_code.load(file or Path(), name, "instance")
