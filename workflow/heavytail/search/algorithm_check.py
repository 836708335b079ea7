"""Holding a user's compiled algorithm against its Python form, on the start of a run."""

import logging
from copy import copy, deepcopy
from typing import Any

import numpy as np

from heavytail.compiling.decorators import CompileError
from heavytail.compiling.frozen import Frozen, freeze
from heavytail.compiling.python_form import ADVICE, NO_PYTHON_FORM, Allowance, CutShort, unnoticed
from heavytail.errors import HeavytailError
from heavytail.runtime import global_random
from heavytail.search.engine import Engine, Run

log = logging.getLogger(__name__)

STAGES = (3, 100, 2000)  # evaluations; a longer start is tried only if the one before was quick
QUICK_SECONDS = 0.05
LINES = 3_000_000  # about a second


def check_algorithm(engine: Engine, stream: np.ndarray) -> int:
    """The number of evaluations over which the two forms make the same run. It raises if they do not."""
    algorithm = engine.compiled_algorithm
    if algorithm is None or engine.solver.is_built_in or not algorithm.frozen.is_checked:
        return 0
    name, compared, allowance = engine.solver.name, 0, Allowance(LINES)
    try:
        for evaluations in STAGES:
            fast = _compiled_run(start := engine.up_to(evaluations), stream)
            is_slow = compared and fast.seconds > QUICK_SECONDS  # the first start compiles
            _compare(fast, start, stream, allowance)
            compared = fast.spent
            if compared < evaluations or is_slow:
                break
    except CutShort:
        say = log.info if compared else log.warning
        say("%s is slow in Python, so its check was cut short after %d evaluations", name, compared)
    except _NotComparable as reason:
        log.warning(
            "%s is not held against its Python form: %s. @compiled(check=False) allows that.", name, reason
        )
    else:
        log.info("%s makes the same first %d evaluations in Python", name, compared)
    return compared


class _NotComparable(Exception):
    """Says why a difference between the two forms would show no fault."""


def _compare(fast: Run, start: Engine, stream: np.ndarray, allowance: Allowance) -> None:
    algorithm: Any = start.compiled_algorithm
    if not (difference := _difference(fast, start, algorithm.frozen, stream, allowance)):
        return
    # NumPy's small types overflow in Python, where numba widens them.
    widened = freeze(algorithm.original, algorithm.frozen.arguments, widened=True)
    if not _difference(fast, start, widened, stream, allowance):
        return
    if algorithm.frozen.has_open_order:
        raise _NotComparable("the two differ, as they may where sets or argsort leave an order open")
    code = algorithm.original.__code__
    raise HeavytailError(
        f"algorithm {start.solver.name}: {code.co_filename}, line {code.co_firstlineno}: compiled, it makes "
        f"another run than in Python, {difference}. {ADVICE}"
    )


def _compiled_run(start: Engine, stream: np.ndarray) -> Run:
    """With copies of the parameters, which an algorithm may write to."""
    start = copy(start)
    algorithm: Any = copy(start.compiled_algorithm)
    algorithm.frozen = algorithm.frozen._replace(arguments=deepcopy(algorithm.frozen.arguments))
    start.compiled_algorithm = algorithm
    with unnoticed():
        global_random.seed(0)
        return start.run(stream)


def _difference(fast: Run, start: Engine, form: Frozen, stream: np.ndarray, allowance: Allowance) -> str:
    """Nothing, if this form makes the same run in Python."""
    algorithm: Any = start.compiled_algorithm
    plain = start.in_python(form.function, dict(zip(algorithm.names, deepcopy(form.arguments), strict=True)))
    with unnoticed():
        global_random.seed(0)
        generators = global_random.state()
        try:
            with allowance.counting():
                run = plain.run(stream)
        except CompileError:
            raise
        except HeavytailError as error:
            if isinstance(error.__cause__, NO_PYTHON_FORM):
                raise _NotComparable(f"Python cannot run it ({error})") from error
            return f"where it fails ({error})"
        if global_random.state() != generators:
            raise _NotComparable("it draws from np.random or random, and not from rng alone")
    if all(np.array_equal(ours, theirs) for ours, theirs in zip(_parts(fast), _parts(run), strict=True)):
        names = fast.recorded.keys() | run.recorded.keys()
        values = {name: [form.recorded.get(name, np.nan) for form in (fast, run)] for name in sorted(names)}
        apart = [
            name
            for name, (ours, theirs) in values.items()
            if not np.allclose(ours, theirs, 1e-5, 1e-12, True)
        ]
        return f"where it records other values of {apart[0]!r}" if apart else ""
    return f"within {max(fast.spent, run.spent):,} evaluations"


def _parts(run: Run) -> list[Any]:
    return [run.spent, run.final, run.current, run.draws, run.improvements[0]]
