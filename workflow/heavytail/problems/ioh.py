"""`ioh:<id>`: IOHprofiler's benchmarks, with the data and the values of the package `ioh`.

The ids 1 to 25 are its PBO suite, where most optima are known. Ids from 2000 to 2308 are its submodular
suite, which takes no `n`.
"""

import hashlib
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.parameters import REQUIRED
from heavytail.data.graph import Graph, from_arcs
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems import pbo
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs

ARGUMENT = "id"
EXAMPLES = ["ioh:2100", "ioh:2131", {"use": "ioh:22", "with": {"n": 30}}]
CUT, COVERAGE, INFLUENCE, PACKING = range(2000, 2005), range(2100, 2140), range(2200, 2224), range(2300, 2309)
KINDS = {"MaxCut": CUT, "MaxCoverage": COVERAGE, "MaxInfluence": INFLUENCE, "PackWhileTravel": PACKING}

Function = Callable[[np.ndarray], float]


def needs(argument: str, mirror: Mirror) -> Needs:
    number = _number(argument)
    if number in pbo.NUMBERS:
        seconds = 1e-6 if number in pbo.COMPILED else 1e-4
        return Needs(version=_version(), seconds=seconds, parameters={"n": REQUIRED})
    if number in PACKING:  # each three are about ten times as large as those before
        return Needs(version=_version(), seconds=1e-4 * 10 ** (PACKING.index(number) // 3), has_cost=True)
    return Needs(
        version=_version(),
        seconds=0.02 if number in INFLUENCE else 1e-6,
        has_features=True,
        has_cost=number not in CUT,
    )


def check(argument: str, n: int = 0) -> None:
    if int(argument) in pbo.NUMBERS:
        pbo.check_n(int(argument), n)


def graph(argument: str, file: None = None) -> Graph:
    problem = peer(_number(argument))
    return from_arcs(problem.meta_data.n_variables, *np.array(problem.graph.edges)[:, :2].T)


def load(argument: str, file: None = None, n: int = 0) -> Instance:
    number = _number(argument)
    return pbo.pbo_instance(number, int(n)) if number in pbo.NUMBERS else _submodular(number)


def _submodular(number: int) -> Instance:
    """MaxCut and MaxCoverage on our kernels. The others call `ioh`."""
    from heavytail.problems.coverage.chance import Constraint, coverage_instance
    from heavytail.problems.maxcut.state import maxcut_instance

    problem = peer(number)
    graph, n = problem.graph, problem.meta_data.n_variables
    if number in PACKING:
        data = Path(import_module("ioh").data_root(), graph.meta.edge_file).read_bytes()
        instance = _packing(problem, data)
    else:
        edges = np.array(graph.edges)
        tails, heads = edges[:, :2].T.astype(np.int64)
        costs, variances = np.array(graph.constraint_weights), np.array(graph.constraint_variances)
        constraint = Constraint(costs, variances, _kappa(graph.meta), graph.meta.constraint_limit)
        data = np.hstack([edges.ravel(), *constraint]).astype("<f8").tobytes()
        if number in CUT:
            instance = maxcut_instance(n, tails, heads, edges[:, 2].astype(np.int64))
        elif number in COVERAGE:
            instance = coverage_instance(tails, heads, constraint)
        else:
            instance = _in_python(n, _function(problem), constraint.load, constraint.kappa == 0, 0.0)
            instance = instance._replace(noisy=True, capacity=constraint.limit)
    return instance._replace(labels=range(1, n + 1), facts={"input": hashlib.sha256(data).hexdigest()})


def peer(number: int) -> Any:
    """The problem as `ioh` has it."""
    _version()
    ioh = import_module("ioh")
    return ioh.get_problem(number, problem_class=ioh.ProblemClass.GRAPH)


def _kappa(meta: Any) -> float:
    """`ioh` gives nothing, κ for variances of 1, or a file of variances for κ = 1."""
    try:
        return float(meta.constraint_variances or 0)
    except ValueError:
        return 1.0


def _function(problem: Any) -> Function:
    return lambda inside: problem(inside.astype(np.int32))


def _in_python(n: int, function: Function, load: Function, linear: bool, least_feasible: float) -> Instance:
    return Instance(
        n,
        function,
        dtype=float,
        least_feasible=least_feasible,
        submodular=True,
        cost=load,
        linear_cost=linear,
        least_value=least_feasible,
    )


def _packing(problem: Any, data: bytes) -> Instance:
    """With T the tour's time at the lowest speed, a feasible set has at least −T in `ioh`, and any other has
    capacity − weight − rent·T. A rent below 1 would let those win, so here it counts as 1.
    """
    header = data.splitlines()[4:8]
    capacity, slowest, fastest, rent = (float(line.partition(b":")[2]) for line in header)
    weights = np.loadtxt(data.partition(b"ITEMS SECTION")[2].splitlines()[1:], usecols=2)
    theirs, n = _function(problem), len(weights)
    longest = -theirs(np.zeros(n, bool)) * fastest / slowest

    def load(inside: np.ndarray) -> float:
        return float(weights @ inside)

    def lowered(inside: np.ndarray) -> float:
        return room - longest if (room := capacity - load(inside)) < 0 else theirs(inside)

    # Weights are whole numbers, so half of one is a margin for rounding.
    instance = _in_python(n, lowered if rent < 1 else theirs, load, True, -longest - 0.5)
    return instance._replace(capacity=capacity)


def _number(argument: str) -> int:
    kinds = {"PBO": pbo.NUMBERS} | KINDS
    if not any(argument in map(str, numbers) for numbers in kinds.values()):
        known = ", ".join(f"{numbers[0]} to {numbers[-1]} ({kind})" for kind, numbers in kinds.items())
        raise HeavytailError(f"ioh:{argument} is not in IOHprofiler's suites, which have {known}.")
    return int(argument)


def _version() -> str:
    try:
        version = metadata.version("ioh")
    except metadata.PackageNotFoundError:
        version = "0.0"
    if [int(part) for part in version.split(".")[:2]] < [0, 4]:
        raise HeavytailError(
            "the instances ioh:<id> need the package ioh. Get it with: pip install 'ioh>=0.4'"
        )
    return version
