"""`leadingones`: The number of ones before the first zero. The optimum is n."""

import numpy as np

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.problems.interface import Instance
from heavytail.problems.prefixes import prefixes
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "leadingones", "with": {"n": 15}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2))


def check(argument: str, n: int) -> None:
    check_size("leadingones", n)


def load(argument: str, file: None, n: int) -> Instance:
    return prefixes(np.ones(int(n), bool), np.arange(int(n) + 1))
