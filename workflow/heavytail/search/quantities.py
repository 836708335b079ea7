"""The numbers that an algorithm records, such as its λ or the size of its population."""

import hashlib
import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import compiled_as, of_literal
from heavytail.errors import HeavytailError

MOST = 32
NAME_BYTES = 64
_TOO_MANY = "problem.record takes up to 32 different names in a run"


class Quantities(NamedTuple):
    """A number that is recorded after evaluation t, and before the next, counts at the checkpoint t."""

    keys: np.ndarray  # of the names; 0 for a free place
    names: np.ndarray  # as UTF-8, in words
    last: np.ndarray
    checkpoints: np.ndarray  # the ledger's
    passed: np.ndarray  # how many of them are in `stored`
    stored: np.ndarray  # [checkpoint, place]

    def set(self, spelling: tuple[int, ...], number: float, spent: int) -> None:
        while self.checkpoints[np.uint64(self.passed[0])] < spent:
            for place in range(MOST):
                self.stored[self.passed[0], place] = self.last[place]
            self.passed[0] += 1
        place = 0
        while self.keys[np.uint64(place)] != spelling[0]:
            if place == MOST:
                raise HeavytailError(_TOO_MANY)
            if self.keys[place]:
                place += 1
            else:
                self.keys[place] = spelling[0]
                for word in range(NAME_BYTES // 8):
                    self.names[place, word] = spelling[1 + word]
        self.last[np.uint64(place)] = number

    def by_name(self) -> dict[str, np.ndarray]:
        """At each checkpoint, once the run has ended. NaN stands for a number that was not yet recorded."""
        places = np.flatnonzero(self.keys).tolist()
        self.stored[self.passed[0] :, : len(places)] = self.last[places]
        return {self.names[at].tobytes().rstrip(b"\0").decode(): self.stored[:, at].copy() for at in places}


def new_quantities(checkpoints: np.ndarray) -> Quantities:
    names, stored = np.zeros((MOST, NAME_BYTES // 8), np.int64), np.empty((len(checkpoints) - 1, MOST))
    return Quantities(
        np.zeros(MOST + 1, np.int64), names, np.full(MOST, np.nan), checkpoints, np.zeros(1, np.int64), stored
    )


@of_literal
@cache
def spelling_of(name: str) -> tuple[int, ...]:
    """A key, and then the name as words."""
    if not (name.strip() and name.isprintable() and len(encoded := name.encode()) <= NAME_BYTES):
        raise HeavytailError(f"problem.record takes a name of 1 to {NAME_BYTES} bytes, not {name!r}")
    key = int.from_bytes(hashlib.sha256(encoded).digest()[:7]) + 1
    return key, *np.frombuffer(encoded.ljust(NAME_BYTES, b"\0"), np.int64).tolist()


@compiled_as(lambda number: np.float64(number * 1))
def as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf
