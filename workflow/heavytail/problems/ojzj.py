"""`ojzj`: OneJumpZeroJump, which is `jump` on the ones against `jump` on the zeros.

m is at most n/2. For m above 1, the front has n − 2m + 3 points.
"""

from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems import landscapes
from heavytail.problems.costed import two_objectives
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.registry import Needs, check_size

ARGUMENT = ""
EXAMPLES = [{"use": "ojzj", "with": {"n": 8, "m": 2}}]


def needs(argument: str, mirror: Mirror) -> Needs:
    return Needs(seconds=1e-6, parameters=declared_by(load, skip=2), has_cost=True, has_front=True)


def check(argument: str, n: int, m: int) -> None:
    check_size("ojzj", n, least=2)
    if 2 * whole_number(m, "ojzj: m", 1) > n:
        raise HeavytailError(f"ojzj: m must be at most half of n, which is {n}, not {m}")


def load(argument: str, file: None, n: int, m: int) -> Instance:
    n, m = int(n), int(m)
    values = landscapes.jump(m, n)
    costs = n + m - values[::-1]
    front = [(int(costs[ones]), int(values[ones])) for ones in (0, *range(m, n - m + 1), n)]
    return two_objectives(levels(values), levels(costs), n + m, front)
