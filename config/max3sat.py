# max3sat.py
from typing import NamedTuple

import numpy as np

from heavytail import Problem


class Clauses(NamedTuple):
    starts: np.ndarray  # where the literals of each variable start in the next two arrays
    clauses: np.ndarray  # the clause of each literal
    signs: np.ndarray  # +1 if it is the variable, and −1 if it is its negation
    counts: np.ndarray  # how many literals of each clause are true

    def reset(self, bits):
        self.counts[:] = 0
        for variable in range(len(bits)):
            for at in range(self.starts[variable], self.starts[variable + 1]):
                self.counts[self.clauses[at]] += (self.signs[at] > 0) == bits[variable]
        return np.count_nonzero(self.counts)

    def price(self, bits, flips, value, floor):
        value += self.count(bits, flips, 1)
        self.count(bits, flips, -1)  # price must leave the tables as they were
        return value

    def flip(self, bits, flips):
        self.count(bits, flips, 1)

    def count(self, bits, flips, step):
        """Enter the flips into the counts, or take them back, and return how many more clauses hold."""
        gain = 0
        for variable in flips:
            toward_one = -step if bits[variable] else step
            for at in range(self.starts[variable], self.starts[variable + 1]):
                clause = self.clauses[at]
                before = self.counts[clause]
                self.counts[clause] = after = before + toward_one * self.signs[at]
                gain += int(after > 0) - int(before > 0)
        return gain


def planted(n=128):
    rng, m = np.random.default_rng(), int(4 * n * np.log(n))
    variables, hidden = rng.integers(n, size=(m, 3)), rng.integers(2, size=n)
    agrees = rng.integers(1, 8, size=(m, 1)) >> np.arange(3) & 1  # at least one literal is true
    signs, order = hidden[variables] == agrees, np.argsort(variables, axis=None, kind="stable")
    starts = np.searchsorted(variables.ravel()[order], np.arange(n + 1)).astype(np.uint32)
    tables = starts, (order // 3).astype(np.uint32), np.where(signs, 1, -1).astype(np.int8).ravel()[order]

    def satisfied(bits):
        return (bits[variables] == signs).any(axis=1).sum()

    return Problem(satisfied, n, data=(), optimum=m, state=lambda: Clauses(*tables, np.zeros(m, np.int8)))
