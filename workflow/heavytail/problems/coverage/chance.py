"""Maximum coverage under a chance constraint: |S ∪ N(S)| if the load L is at most B, and else B − L."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.compiling.words import ONE, count_ones, lowest, pack, toggle
from heavytail.problems.constraints.costs import amount
from heavytail.problems.constraints.sums import Load, load_of
from heavytail.problems.interface import Instance


class Constraint(NamedTuple):
    costs: np.ndarray
    variances: np.ndarray
    kappa: float
    limit: float

    def load(self) -> Load:
        costs, variances = (
            [amount(number, "a cost") for number in numbers.tolist()]
            for numbers in (self.costs, self.variances)
        )
        return load_of(costs)[0].with_variances(variances, float(self.kappa))


class CoverageState(NamedTuple):
    """Sets are words of bits. Feasible ones are small, so each is scored from its members alone."""

    load: Load
    limit: float
    rows: np.ndarray  # what each element covers
    members: np.ndarray  # the current set
    covered: np.ndarray

    def reset(self, bits: np.ndarray) -> float:
        pack(bits, self.members)
        self.load.reset(bits)
        load = self.load.of_sums(self.load.sums[0], self.load.sums[1])
        return self.limit - load if load > self.limit else _covered(self.rows, self.members, self.covered)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        if len(flips) == 0:
            return value
        load = self.load.after(bits, flips)
        if load > self.limit:
            return self.limit - load
        toggle(self.members, flips)
        value = _covered(self.rows, self.members, self.covered)
        toggle(self.members, flips)
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        toggle(self.members, flips)
        self.load.flip(bits, flips)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        return self.load.after(bits, flips)


@kernel(allocates=False)
def _covered(rows: np.ndarray, members: np.ndarray, covered: np.ndarray) -> float:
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
    return float(count)


def coverage_instance(tails: np.ndarray, heads: np.ndarray, constraint: Constraint) -> Instance:
    """On an undirected graph, whose edges may repeat or be loops. It takes n² bytes."""
    n, load, limit = len(constraint.costs), constraint.load(), float(constraint.limit)
    covers = np.eye(n, 64 * -(-n // 64), dtype=bool)
    covers[tails, heads] = covers[heads, tails] = True
    rows = np.packbits(covers, axis=1, bitorder="little").view("<u8")

    def function(inside: np.ndarray) -> float:
        if (own := load.of_set(inside)) > limit:
            return limit - own
        return float(covers[inside].any(axis=0).sum())

    def state() -> CoverageState:
        return CoverageState(load.for_state(), limit, rows, *np.zeros_like(rows[[0, 0]]))

    return Instance(
        n,
        function,
        state,
        np.float64,
        least_feasible=0.0,
        submodular=True,
        cost=load.of_set,
        linear_cost=bool(constraint.kappa == 0),
        capacity=limit,
        least_value=0.0,
    )
