"""`lotz`: The number of leading ones, against the number of trailing zeros. The front has n + 1 points."""

from typing import NamedTuple

import numpy as np

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.problems.costed import two_objectives
from heavytail.problems.interface import Instance
from heavytail.problems.prefixes import prefixes
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "lotz", "with": {"n": 10}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2), has_cost=True, has_front=True)


def check(argument: str, n: int) -> None:
    check_size("lotz", n)


class LastOne(NamedTuple):
    """The place of the last one, counted from 1. That is n less the trailing zeros."""

    flipped: np.ndarray  # all 0 between calls

    def reset(self, bits: np.ndarray) -> int:
        place = len(bits)
        while place and not bits[place - 1]:
            place -= 1
        return place

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        for element in flips:
            self.flipped[element], value = 1, max(value, int(element) + 1)
        while value and bits[value - 1] == self.flipped[value - 1]:
            value -= 1
        for element in flips:
            self.flipped[element] = 0
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        pass


def load(argument: str, file: None, n: int) -> Instance:
    n = int(n)
    last_one = Instance(
        n, lambda inside: len(np.trim_zeros(inside, "b")), lambda: LastOne(np.zeros(n, np.uint8)), np.int64
    )
    leading_ones = prefixes(np.ones(n, bool), np.arange(n + 1))
    return two_objectives(leading_ones, last_one, n, [(count, count) for count in range(n + 1)])
