"""`onemax`: The number of ones among n bits. The optimum is n."""

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.problems import landscapes
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "onemax", "with": {"n": 30}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2))


def check(argument: str, n: int) -> None:
    check_size("onemax", n)


def load(argument: str, file: None, n: int) -> Instance:
    return levels(landscapes.onemax(int(n)))
