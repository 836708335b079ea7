"""The sum of each column's largest entry among the chosen rows. The matrix is never copied.

A value is summed in a fixed order, from the maxima alone. So it depends neither on the way to its set, nor
on the CPU.
"""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, kernel, read_only
from heavytail.problems.interface import Instance, size_after

WORK = 10**10  # entries that the default of `maximize` reads to improve its answer


@kernel(allocates=False)
def _total(first: np.ndarray, second: np.ndarray) -> float:
    """Σ max(first, second). Four sums do not wait for each other."""
    a = b = c = d = 0.0
    whole = np.uint64(len(first) // 4 * 4)
    for at in range(np.uint64(0), whole, np.uint64(4)):
        a += _larger(first, second, at)
        b += _larger(first, second, at + np.uint64(1))
        c += _larger(first, second, at + np.uint64(2))
        d += _larger(first, second, at + np.uint64(3))
    for at in range(whole, np.uint64(len(first))):
        a += _larger(first, second, at)
    return (a + b) + (c + d)


@helper
def _larger(first: np.ndarray, second: np.ndarray, at: Any) -> float:
    one, other = np.float64(first[at]), np.float64(second[at])
    return one if one > other else other


@kernel
def sums_above(matrix: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """For each row, the sum of what its entries exceed the levels by."""
    sums, base = np.empty(len(matrix)), _total(levels, levels)
    for row in range(len(matrix)):
        sums[row] = _total(levels, matrix[row]) - base
    return sums


def column_maxima(matrix: np.ndarray, rows: np.ndarray) -> np.ndarray:
    maxima = np.full(matrix.shape[1], -np.inf)
    for row in rows:
        np.maximum(maxima, matrix[row], out=maxima)
    return maxima


class Served(NamedTuple):
    matrix: np.ndarray
    best: np.ndarray  # each column's largest entry in the set, or −∞
    second: np.ndarray  # and the next one, which may equal it
    members: np.ndarray  # the set's rows, in `members[:size]`
    size: np.ndarray  # [1]
    leaves: np.ndarray  # for each row; all False between calls
    scratch: np.ndarray  # for each column

    def reset(self, bits: np.ndarray) -> float:
        self.best[:], self.second[:], self.size[0] = -np.inf, -np.inf, 0
        for row in range(len(bits)):
            if bits[row]:
                self.join(row)
        return _total(self.best, self.best) if self.size[0] else 0.0

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        if size_after(bits, flips, self.size[0]) == 0:
            return 0.0
        if len(flips) == 1 and not bits[flips[0]]:
            return _total(self.best, self.matrix[flips[0]])
        self.without_leavers(bits, flips)
        for row in flips:
            if not bits[row]:
                entries = self.matrix[row]
                for column in range(len(entries)):
                    self.scratch[column] = max(self.scratch[column], entries[column])
        return _total(self.scratch, self.scratch)

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        for row in flips:
            if bits[row]:
                self.leave(row)
            else:
                self.join(row)

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        """Only the first row can raise gains, and only if some entries are negative."""
        count = len(raised) if self.size[0] == 1 else 0
        for row in range(count):
            raised[row] = row
        return count

    def without_leavers(self, bits: np.ndarray, flips: np.ndarray) -> None:
        """Put the maxima of the members that stay into `scratch`."""
        best, second, scratch, count = self.best, self.second, self.scratch, 0
        for column in range(len(best)):
            scratch[column] = best[column]
        for row in flips:
            self.leaves[row] = bits[row]
        for row in flips:
            if not bits[row]:
                continue
            entries, count = self.matrix[row], count + 1
            if count == 1:
                for column in range(len(best)):
                    scratch[column] = second[column] if entries[column] == best[column] else best[column]
                continue
            for column in range(len(best)):
                if entries[column] >= scratch[column]:
                    scratch[column] = self.two_largest(column)[0]
        for row in flips:
            self.leaves[row] = False

    def two_largest(self, column: int) -> tuple[float, float]:
        """Among the members that do not leave."""
        best = second = -np.inf
        for row in self.members[: self.size[0]]:
            if not self.leaves[row]:
                entry = np.float64(self.matrix[row, column])
                best, second = max(best, entry), max(second, min(best, entry))
        return best, second

    def join(self, row: int) -> None:
        self.members[self.size[0]], entries, best, second = row, self.matrix[row], self.best, self.second
        self.size[0] += 1
        for column in range(len(best)):
            second[column] = max(second[column], min(best[column], entries[column]))
            best[column] = max(best[column], entries[column])

    def leave(self, row: int) -> None:
        self.size[0] -= 1
        for place in range(self.size[0]):
            if self.members[place] == row:
                self.members[place] = self.members[self.size[0]]
        entries = self.matrix[row]
        for column in range(len(entries)):
            if entries[column] >= self.second[column]:
                self.best[column], self.second[column] = self.two_largest(column)


def facility_instance(matrix: np.ndarray, least: float) -> Instance:
    """Of finite entries in the order of rows, the `least` of which is given."""
    (n, columns), matrix = matrix.shape, read_only(matrix)

    def function(inside: np.ndarray) -> float:
        maxima = column_maxima(matrix, np.flatnonzero(inside))
        return _total(maxima, maxima) if inside.any() else 0.0

    def state() -> Served:
        best, second, scratch = (np.empty(columns) for _ in range(3))
        return Served(
            matrix, best, second, np.zeros(n, np.uint32), np.zeros(1, np.int64), np.zeros(n, bool), scratch
        )

    def structure() -> object:
        from heavytail.problems.structure import Similarities  # SciPy is slow to import

        return Similarities(matrix)

    return Instance(
        n,
        function,
        state,
        np.float64,
        submodular=least >= 0,
        least_value=min(least, 0) * columns * (1 + 1e-9),
        structure=structure,
        effort=min(1000 * n, WORK // columns),
    )
