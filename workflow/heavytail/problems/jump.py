"""`jump`: OneMax with a gap before the optimum, which a mutation of m bits crosses.

The value is m plus the number of ones. With 1 to m − 1 zeros, it is the number of zeros instead. The optimum
is n + m.
"""

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems import landscapes
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "jump", "with": {"n": 8, "m": 2}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2))


def check(argument: str, n: int, m: int) -> None:
    check_size("jump", n)
    if whole_number(m, "jump: m", 1) > n:
        raise HeavytailError(f"jump: m must be at most n, which is {n}, not {m}")


def load(argument: str, file: None, n: int, m: int) -> Instance:
    return levels(landscapes.jump(int(m), int(n)))
