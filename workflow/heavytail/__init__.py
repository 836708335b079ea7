"""Heavy-tailed mutation for the (1+1) EA on submodular functions. The manual describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heavytail.analysis.chain import Chain
    from heavytail.compiling.marking import compiled
    from heavytail.core.runfile import read_runs
    from heavytail.data.prepared import read_correlation, read_graph
    from heavytail.errors import HeavytailError
    from heavytail.library import maximize
    from heavytail.problems.cut.plain import cut_function
    from heavytail.problems.from_data import instance
    from heavytail.problems.landscapes import jump, onemax
    from heavytail.problems.matroids import GraphicMatroid, Matroid, PartitionMatroid, UniformMatroid
    from heavytail.problems.mi.plain import MutualInformation
    from heavytail.problems.set_function import Problem
    from heavytail.search.operators import Operator, operator
    from heavytail.solving.result import Result

__all__ = [
    "Chain",
    "GraphicMatroid",
    "HeavytailError",
    "Matroid",
    "MutualInformation",
    "Operator",
    "PartitionMatroid",
    "Problem",
    "Result",
    "UniformMatroid",
    "compiled",
    "cut_function",
    "instance",
    "jump",
    "maximize",
    "onemax",
    "operator",
    "read_correlation",
    "read_graph",
    "read_runs",
]

# Every job imports this package, so a name's module is loaded only when the name is asked for.
_HOMES = {
    "analysis.chain": ["Chain"],
    "data.prepared": ["read_correlation", "read_graph"],
    "compiling.marking": ["compiled"],
    "errors": ["HeavytailError"],
    "library": ["maximize"],
    "solving.result": ["Result"],
    "problems.cut.plain": ["cut_function"],
    "problems.from_data": ["instance"],
    "problems.landscapes": ["jump", "onemax"],
    "problems.matroids": ["GraphicMatroid", "Matroid", "PartitionMatroid", "UniformMatroid"],
    "problems.mi.plain": ["MutualInformation"],
    "problems.set_function": ["Problem"],
    "core.runfile": ["read_runs"],
    "search.operators": ["Operator", "operator"],
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
