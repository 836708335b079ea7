"""How a user's algorithm, a function `(problem, rng)`, sees a problem."""

import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from heavytail.core import user_code
from heavytail.core.compiled import compiled_for
from heavytail.errors import HeavytailError
from heavytail.search.walker import Walker


class _Stop(BaseException):
    """Ends the user's function, past any `except Exception` in it. Its cause is a fault of the problem."""


class Oracle:
    """`problem.n` is the number of elements, and `problem(bits)` evaluates n booleans."""

    def __init__(self, walker: Walker) -> None:
        self.n = len(walker.bits)
        self._walker, self._flips = walker, np.empty(self.n, np.uint32)
        self._visit = compiled_for(_visit, (walker.state,))

    def __call__(self, bits: Any) -> Any:
        chosen = np.asarray(bits)
        if chosen.shape != (self.n,) or (chosen.dtype != bool and not np.isin(chosen, (0, 1)).all()):
            length = f"{len(chosen):,} values, " if chosen.ndim == 1 else ""
            raise HeavytailError(
                f"problem(bits) takes {self.n:,} booleans, and got {length}{reprlib.repr(bits)}"
            )
        if not self._walker.remains():
            raise _Stop
        try:
            value = self._visit(self._walker, chosen.astype(np.uint8), self._flips, self._visit is not _visit)
        except Exception as error:
            raise _Stop from error
        return value


def _visit(walker: Walker, bits: np.ndarray, flips: np.ndarray, by_flips: bool) -> Any:
    if not by_flips or walker.ledger.spent[0] == 0:
        return walker.start(bits)
    count = 0
    for element in range(len(bits)):
        if bits[element] != walker.bits[element]:
            flips[count] = element
            count += 1
    walker.offer(flips[:count], -np.inf)
    return walker.fitness()


def serve(algorithm: Callable[..., object], walker: Walker, random: np.random.Generator) -> None:
    """Let the user's function evaluate until it returns, or the run ends."""
    file, name = user_code.file_of(algorithm), getattr(algorithm, "__name__", type(algorithm).__name__)
    try:
        algorithm(Oracle(walker), random)
    except _Stop as stop:
        if stop.__cause__:
            raise stop.__cause__ from stop.__cause__.__cause__
    except (Exception, SystemExit) as error:
        raise HeavytailError(f"algorithm {name}: {user_code.describe(error, file)}") from error
    if walker.ledger.spent[0] == 0:
        raise HeavytailError(f"algorithm {name}: {file}: it returned without ever calling problem(bits)")
