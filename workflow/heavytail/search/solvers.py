"""The names of solvers. The algorithm `name` is the function `name` in `search/algorithms/<name>.py`."""

import pkgutil
import re
from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from heavytail.compiling.marking import compiled_part
from heavytail.core.parameters import REQUIRED, Declared, checked, declared_by, named, without_quotes
from heavytail.errors import HeavytailError, suggest
from heavytail.runtime import user_code
from heavytail.search import operators

EA = "one_plus_one"
DEFAULT_OPERATOR = "unif_1"  # behind a user's `problem.mutation()`; a built-in declares its `OPERATOR`


class Algorithm(NamedTuple):
    """A function of one or more `Walker`s and a `Chance`, in the Python that numba compiles."""

    function: Callable[..., Any]  # returns False if the budget ended it before its own end
    operator: str | None = None  # the default, if it takes one
    walkers: int = 1  # current sets that it needs
    allocates: bool = True  # arrays or lists; counting their references slows each evaluation
    jumps: bool = False  # between distant sets, so that a problem's tables cost more than they save
    keeps_sets: bool = False  # whether it takes a `Population` after its `Chance`
    builds_up: bool = False  # from the empty set, so that it must see the values of sets below `at_least`
    trusts_submodular: bool = False  # whether it reads `Walker.submodular`
    weighs_penalties: bool = False  # whether it subtracts a penalty from a value

    @property
    def parameters(self) -> Declared:
        return declared_by(self.function, self.walkers + (2 if self.keeps_sets else 1))


def algorithm(**traits: Any) -> Callable[[Callable[..., Any]], Algorithm]:
    """Mark the function of a file in `search/algorithms/` as a built-in algorithm on `Walker` and `Chance`.

    The `traits` are these keywords:

    - `operator`: The default operator, if the algorithm takes one.
    - `walkers`: The number of current sets that it needs, which are its first arguments. The default is 1.
    - `allocates`: Whether it makes arrays or lists. The default is `True`, and `False` makes it faster.
    - `jumps`: Whether it jumps between distant sets, so that a problem's tables cost more than they save.

    >>> from heavytail.search.solvers import algorithm
    >>> @algorithm(allocates=False)
    ... def guess(walker, chance):
    ...     while walker.remains():
    ...         walker.start(chance.random_set())
    >>> guess.operator, guess.walkers
    (None, 1)
    """
    return lambda function: Algorithm(function, **traits)


class Solver(NamedTuple):
    """An algorithm with its operator, under the name that tables and random streams use."""

    name: str
    algorithm: Any  # a built-in's name, "file.py:function", or a user's function
    operator: operators.OperatorLike | None = None
    parameters: Mapping[str, Any] = {}

    @property
    def is_built_in(self) -> bool:
        return self.algorithm in algorithm_names()

    def definition(self) -> Any:
        """An `Algorithm`, or a function of `(problem, rng)`."""
        if self.is_built_in:
            module = _module_of(self.algorithm)
            definition = getattr(module, self.algorithm, None)
            if not isinstance(definition, Algorithm) and not compiled_part(definition):
                raise HeavytailError(
                    f"{module.__file__} needs a function {self.algorithm} under @algorithm() or @compiled."
                )
            return definition
        if callable(self.algorithm):
            return self.algorithm
        file, name = user_code.split_spec(self.algorithm)
        return user_code.load(file or Path(), name, "algorithm")


def _module_of(name: str) -> Any:
    return import_module(f"heavytail.search.algorithms.{name}")


@cache
def algorithm_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).with_name("algorithms"))])]


def solver(spec: Any = None, operator: operators.OperatorLike | None = None, /, **parameters: Any) -> Solver:
    """The solver for `<algorithm>`, `<algorithm>_<operator>`, "file.py:function" or a function.

    Without any of these it is the (1+1) EA, which goes by its operator's name.
    """
    if "operator" in parameters:
        if operator is not None:
            raise HeavytailError("operator is given twice, also among the algorithm's parameters")
        operator = parameters.pop("operator")
    if spec is None:
        chosen = "pmut_1.5" if operator is None else operator
        checked(parameters, {}, "the (1+1) EA")
        return Solver(operators.operator(chosen).name, EA, chosen)
    bare, suffix = _bare_solver(spec)
    if suffix and operator is not None:
        raise HeavytailError(f"algorithm {spec} has its operator in its name, and takes no other")
    operator = suffix or operator
    default, declared = _signature(bare)
    if operator is not None and default is None:
        raise HeavytailError(f"algorithm {bare.name} takes no operator")
    if operator is None and declared.get("operator") is REQUIRED:
        checked({}, {"operator": REQUIRED}, bare.name)
    others = {name: value for name, value in declared.items() if name != "operator"}
    parameters = checked(without_quotes(parameters) if bare.is_built_in else parameters, others, bare.name)
    if operator is None:
        return Solver(named(bare.name, parameters), bare.algorithm, default, parameters)
    name = named(f"{bare.name}_{operators.operator(operator).name}", parameters)
    if "operator" in declared:  # the function sees the operator that `problem.mutation()` uses
        parameters["operator"] = operator
    return Solver(name, bare.algorithm, operator, parameters)


def algorithm_parameters(spec: Any) -> Declared:
    """Those that an algorithm's function declares."""
    return _signature(_bare_solver(spec)[0])[1]


def _bare_solver(spec: Any) -> tuple[Solver, str]:
    """An algorithm without operator and parameters, and the operator that its name may end in."""
    if callable(spec):
        return Solver(getattr(spec, "__name__", type(spec).__name__), spec), ""
    if not isinstance(spec, str):
        raise HeavytailError(f"an algorithm is a name or a function (problem, rng), not {spec!r}")
    if ":" in spec:
        return Solver(user_code.split_spec(spec)[1], spec), ""
    name, suffix = split_name(spec)
    return Solver(name, name), suffix


def _signature(bare: Solver) -> tuple[operators.OperatorLike | None, Declared]:
    """An algorithm's default operator, if it takes one, and its parameters."""
    if isinstance(definition := bare.definition(), Algorithm):
        return definition.operator, definition.parameters
    declared = declared_by(definition, 2)
    if bare.is_built_in:
        return getattr(_module_of(bare.algorithm), "OPERATOR", None), declared
    if (default := declared.get("operator")) is None or default is REQUIRED:
        return DEFAULT_OPERATOR, declared
    try:
        operators.operator(default)
    except (HeavytailError, TypeError, KeyError) as error:
        cause = error if isinstance(error, HeavytailError) else f"{default!r} is no operator."
        raise HeavytailError(
            f"algorithm {bare.name}: its argument operator is the operator of problem.mutation(). Rename it "
            f"if it is something else. As it is: {cause}"
        ) from error
    return default, declared


def split_name(spec: str) -> tuple[str, str]:
    """A built-in algorithm's name, and its operator's, if one follows."""
    names = algorithm_names()
    if match := re.fullmatch(f"({'|'.join(sorted(names, key=len, reverse=True))})(?:_(.+))?", spec):
        return match[1], match[2] or ""
    raise HeavytailError(
        f"unknown algorithm {spec!r}.{suggest(spec, names)} Algorithms are {', '.join(names)}, or "
        "<file>.py:<function>."
    )
