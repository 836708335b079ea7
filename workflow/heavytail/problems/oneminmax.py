"""`oneminmax`: The number of ones, against the number of zeros. Every set is on the front."""

import numpy as np

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.problems.costed import two_objectives
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "oneminmax", "with": {"n": 12}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2), has_cost=True, has_front=True)


def check(argument: str, n: int) -> None:
    check_size("oneminmax", n)


def load(argument: str, file: None, n: int) -> Instance:
    ones = levels(np.arange(int(n) + 1))
    return two_objectives(ones, ones, int(n), [(count, count) for count in range(int(n) + 1)])
