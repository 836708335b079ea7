"""What each job of a kind would set up anew, done once in the process that jobs are forked from.

Imports are inside the functions, since a single figure needs no numba, and a run no matplotlib.
"""

import io
import sys
from collections import Counter
from functools import cache
from importlib import import_module
from typing import Any

from heavytail.runtime.command import Call, code_version, module_of
from heavytail.runtime.imports import import_modules
from heavytail.search.solvers import EA

_CALLS: Counter[str] = Counter()
MANY = 4  # calls of a kind that make its set-up worth doing here; by then, a job has compiled the kernels


def preload(call: Call) -> None:
    """Get ready for this call and its like. Nothing of the user's is read or run."""
    import_modules(call.modules or [module_of(call.function)])
    code_version(call.modules)  # of the code as it was imported
    if "numba" in sys.modules:
        _set_up_numba()
    kind = module_of(call.function)
    if kind == "jobs.runs" and call.params["solver"][1] == EA:
        instance = call.params["instance"]
        kind = instance["module"] + (", limited" if instance["constraints"] else "")
    _CALLS[kind] += 1
    if _CALLS[kind] == MANY and kind in SET_UPS:
        SET_UPS[kind]()


@cache
def _set_up_numba() -> None:
    """What the first call of any kernel does."""
    import_module("scipy.special")
    rng = import_module("heavytail.search.rng")
    rng.uniform(rng.stream(0))


def _draw() -> None:
    """Load the fonts, the formats' code and the grammar of formulas."""
    from heavytail.plots import style

    with style.blank(1, 1) as figure:
        figure.subplots().set_xscale("log")
        for kind in ("pdf", "png"):
            figure.savefig(io.BytesIO(), format=kind)


def _cut() -> None:
    import numpy as np

    from heavytail.data.graph import from_arcs
    from heavytail.problems.cut.state import cut_instance

    _search(cut_instance(from_arcs(2, np.array([0]), np.array([1])), "stored"))


def _information() -> None:
    import numpy as np

    from heavytail.problems.constraints.given import Constraints
    from heavytail.problems.constraints.instance import Constrained
    from heavytail.problems.mi.plain import MutualInformation
    from heavytail.problems.mi.state import mi_instance

    unlimited = mi_instance(MutualInformation((np.eye(20) + 1) / 2), 20)._replace(least_feasible=-np.inf)
    _search(Constrained(unlimited, Constraints(k=10)).instance)


def _search(instance: Any) -> None:
    """Load the kernels of the (1+1) EA."""
    from heavytail.search.engine import Engine
    from heavytail.search.rng import stream
    from heavytail.search.solvers import solver

    engine = Engine(instance, solver(), [1000])
    engine.checked(engine.run(stream(0)))


SET_UPS = {"jobs.figures": _draw, "problems.dicut": _cut, "problems.mi, limited": _information}
