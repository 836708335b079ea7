"""`ioh:1` to `ioh:25`: IOHprofiler's PBO suite (Doerr and others, 2020), each in its first instance.

The plain function is always `ioh`'s, so every run's result is checked against it.
"""

import math
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.problems.interface import Instance
from heavytail.problems.levels import levels
from heavytail.problems.prefixes import prefixes
from heavytail.problems.registry import check_size
from heavytail.problems.terms import Terms, sum_of_terms

NUMBERS = range(1, 26)
LABS, QUEENS, TRAP, NK = 18, 23, 24, 25
ON_SQUARES = (20, 21, 23)
SUBMODULAR = (1, 3, 4, 5, 22, 23)


def check_n(number: int, n: int) -> None:
    check_size(f"ioh:{number}", n, least=2 if number == LABS else 1)
    if number in ON_SQUARES and math.isqrt(int(n)) ** 2 != n:
        raise HeavytailError(f"ioh:{number} is on a square grid, so n must be a square number, not {n}")


def pbo_instance(number: int, n: int) -> Instance:
    problem = peer(number, n)
    if number in COMPILED:
        instance = COMPILED[number](n)
    else:
        instance = Instance(n, problem, dtype=float, least_value=_least(number, n))
    as_number = int if number in COMPILED else float
    return instance._replace(
        function=lambda inside: as_number(problem(inside.astype(np.int32))),
        submodular=number in SUBMODULAR,
        optimum=_optimum(number, n, problem.optimum.y),
        labels=range(n),
    )


def peer(number: int, n: int) -> Any:
    """The problem as `ioh` has it."""
    ioh = import_module("ioh")
    return ioh.get_problem(number, 1, n, ioh.ProblemClass.PBO)


def _optimum(number: int, n: int, stated: float) -> int | None:
    """The one that `ioh` states is too high on boards of side 2 and 3, and wrong for an incomplete trap."""
    if number in (LABS, NK) or (number == TRAP and n % 5):
        return None
    return int(stated) - (number == QUEENS and n in (4, 9))


def _least(number: int, n: int) -> float | None:
    if number == TRAP and n % 5:
        return None
    return -1.0 if number == NK else 0.0


def _counted(number: int, n: int) -> np.ndarray:
    """Which elements are no dummies. `ioh` draws them, and shows them only through its values."""
    problem, bits = peer(number, n), [1] * n
    best, counted = problem(bits), np.zeros(n, bool)
    for element in range(n):
        bits[element] = 0
        counted[element] = problem(bits) < best
        bits[element] = 1
    return counted


def _ruggedness(kind: int, n: int) -> np.ndarray:
    """The counts as they are (0), merged in pairs (1), swapped in pairs (2) or reversed in fives (3)."""
    count = np.arange(n + 1)
    if kind == 0:
        return count
    if kind == 1:
        return (count + n % 2) // 2 + 1
    width = 2 if kind == 2 else 5
    top = n - 1 - (n - 1 - count) // width * width  # of the count's block; blocks start below n
    return np.where(count == n, n, top + np.maximum(top - width + 1, 0) - count)


def _ones(kind: int, n: int) -> Instance:
    return levels(_ruggedness(kind, n))


def _leading(kind: int, n: int) -> Instance:
    return prefixes(np.ones(n, bool), _ruggedness(kind, n))


def _leading_with_dummies(number: int, n: int) -> Instance:
    return prefixes(_counted(number, n), np.arange(n + 1))


def _linear(weights: np.ndarray) -> Instance:
    n = len(weights)
    return sum_of_terms(n, [Terms(np.arange(n)[:, None], np.outer(weights, [0, 1]))])


def _neutrality(n: int) -> Instance:
    """Each three bits count as their majority."""
    return sum_of_terms(n, [Terms(np.arange(n - n % 3).reshape(-1, 3), np.array([0, 0, 1, 1]))])


def _epistasis(n: int) -> Instance:
    """Each four bits, and the rest, are an instance of their own."""
    blocks = np.arange(n - n % 4).reshape(-1, 4), np.arange(n - n % 4, n)[None]
    parts = []
    for members in (candidate for candidate in blocks if candidate.size):
        places = np.arange(members.shape[1])
        block = peer(7, len(places))
        table = [int(block((pattern >> places & 1).tolist())) for pattern in range(2 ** len(places))]
        parts.append(Terms(members, np.array(table), 2**places))
    return sum_of_terms(n, parts)


def _ising(steps: list[tuple[int, ...]], n: int) -> Instance:
    """The number of equal pairs that are one of these steps apart, on a ring or a torus."""
    axes = tuple(range(len(steps[0])))
    grid = np.arange(n).reshape(n if len(axes) == 1 else (math.isqrt(n), -1))
    pairs = [np.column_stack([grid.ravel(), np.roll(grid, step, axes).ravel()]) for step in steps]
    return sum_of_terms(n, [Terms(np.concatenate(pairs), np.array([1, 0, 1]))])


def _independent_set(n: int) -> Instance:
    """On two paths of equal length, with a cross between each two neighbouring places."""
    paths = np.arange(n - n % 2).reshape(2, n // 2)
    edges = np.concatenate([np.column_stack([one[:-1], other[1:]]) for one in paths for other in paths])
    size = Terms(paths.reshape(-1, 1), np.array([0, 1]))
    return sum_of_terms(n, [size, Terms(edges, np.array([0, 0, -paths.size]))])


def _queens(n: int) -> Instance:
    """The number of queens, less the board's side for each further queen on a line."""
    side = math.isqrt(n)
    board = np.arange(n).reshape(side, side)
    diagonals = [
        turned.diagonal(offset) for turned in (board, board[::-1]) for offset in range(1 - side, side)
    ]
    penalties = -side * np.maximum(np.arange(side + 1) - 1, 0)
    lines = [Terms(line[None], penalties[: len(line) + 1]) for line in (*board, *board.T, *diagonals)]
    return sum_of_terms(n, [Terms(board.reshape(-1, 1), np.array([0, 1])), *lines])


# The others call `ioh`.
COMPILED: dict[int, Callable[[int], Instance]] = {
    1: partial(_ones, 0),
    2: partial(_leading, 0),
    3: lambda n: _linear(np.arange(1, n + 1)),
    4: lambda n: _linear(_counted(4, n)),
    5: lambda n: _linear(_counted(5, n)),
    6: _neutrality,
    7: _epistasis,
    8: partial(_ones, 1),
    9: partial(_ones, 2),
    10: partial(_ones, 3),
    11: partial(_leading_with_dummies, 11),
    12: partial(_leading_with_dummies, 12),
    15: partial(_leading, 1),
    16: partial(_leading, 2),
    17: partial(_leading, 3),
    19: partial(_ising, [(1,)]),
    20: partial(_ising, [(1, 0), (0, 1)]),
    21: partial(_ising, [(1, 0), (0, 1), (1, 1)]),
    22: _independent_set,
    23: _queens,
}
