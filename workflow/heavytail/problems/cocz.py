"""`cocz`: The number of ones, against the ones in the first half plus the zeros in the second.

n is even, and the front has n/2 + 1 points.
"""

import numpy as np

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.costed import two_objectives
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.registry import Needs, check_size
from heavytail.problems.terms import Terms, sum_of_terms

ARGUMENT = ""
EXAMPLES = [{"use": "cocz", "with": {"n": 12}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2), has_cost=True, has_front=True)


def check(argument: str, n: int) -> None:
    check_size("cocz", n, least=2)
    if n % 2:
        raise HeavytailError(f"cocz: n must be even, not {n}")


def load(argument: str, file: None, n: int) -> Instance:
    n, half = int(n), int(n) // 2
    first, second = np.arange(n).reshape(2, half, 1)
    cost = sum_of_terms(n, [Terms(first, np.array([1, 0])), Terms(second, np.array([0, 1]))])
    return two_objectives(
        levels(np.arange(n + 1)), cost, n, [(count, half + count) for count in range(half + 1)]
    )
