"""Maximum coverage under a chance constraint: |S ∪ N(S)| if the load L is at most B, and else B − L.

L = Σcᵢ + κ√Σvᵢ. Both forms add in the order of the elements, as `ioh` does, so all three round alike.
"""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.compiling.words import ONE, count_ones, lowest, pack, toggle
from heavytail.problems.constraints.sums import with_risk
from heavytail.problems.interface import Instance


class Constraint(NamedTuple):
    costs: np.ndarray
    variances: np.ndarray
    kappa: float
    limit: float

    def load(self, inside: np.ndarray) -> float:
        """L, for n booleans."""
        cost, variance = (
            np.cumsum(np.append(0, amounts[inside]))[-1] for amounts in (self.costs, self.variances)
        )
        return float(with_risk(cost, variance, self.kappa))


class CoverageState(NamedTuple):
    """Sets are words of bits. Feasible ones are small, so each is scored from its members alone."""

    constraint: Constraint
    rows: np.ndarray  # what each element covers
    members: np.ndarray  # the current set
    covered: np.ndarray

    def reset(self, bits: np.ndarray) -> float:
        pack(bits, self.members)
        return _fitness(self.constraint, self.rows, self.members, self.covered)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        if len(flips):
            toggle(self.members, flips)
            value = _fitness(self.constraint, self.rows, self.members, self.covered)
            toggle(self.members, flips)
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        toggle(self.members, flips)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        toggle(self.members, flips)
        load = _load(self.constraint, self.members)
        toggle(self.members, flips)
        return load


@kernel(allocates=False)
def _load(constraint: Constraint, members: np.ndarray) -> float:
    cost = variance = 0.0
    for index, word in enumerate(members):
        while word:
            cost += constraint.costs[lowest(index, word)]
            variance += constraint.variances[lowest(index, word)]
            word &= word - ONE
    return with_risk(cost, variance, constraint.kappa)


@kernel(allocates=False)
def _fitness(constraint: Constraint, rows: np.ndarray, members: np.ndarray, covered: np.ndarray) -> float:
    load = _load(constraint, members)
    if load > constraint.limit:
        return constraint.limit - load
    for column in range(len(covered)):
        covered[column] = 0
    for index, word in enumerate(members):
        while word:
            for column in range(len(covered)):
                covered[column] |= rows[lowest(index, word), column]
            word &= word - ONE
    count = 0
    for word in covered:
        count += count_ones(word)
    return count


def coverage_instance(tails: np.ndarray, heads: np.ndarray, constraint: Constraint) -> Instance:
    """On an undirected graph, whose edges may repeat or be loops. It takes n² bytes."""
    n = len(constraint.costs)
    covers = np.eye(n, 64 * -(-n // 64), dtype=bool)
    covers[tails, heads] = covers[heads, tails] = True
    rows = np.packbits(covers, axis=1, bitorder="little").view("<u8")

    def function(inside: np.ndarray) -> float:
        if (load := constraint.load(inside)) > constraint.limit:
            return constraint.limit - load
        return float(covers[inside].any(axis=0).sum())

    def state() -> CoverageState:
        return CoverageState(constraint, rows, *np.zeros_like(rows[[0, 0]]))

    return Instance(
        n,
        function,
        state,
        np.float64,
        least_feasible=0.0,
        submodular=True,
        cost=constraint.load,
        linear_cost=bool(constraint.kappa == 0),
        capacity=constraint.limit,
        least_value=0.0,
    )
