"""The cost Σ costs + κ·√(Σ variances). Both sums are of whole numbers, and so are exact."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.problems.constraints.scaling import rounded_cost, scaled

_NONE = np.zeros(0, np.int64)


class Load(NamedTuple):
    """Without costs, or without variances, that array is empty."""

    costs: np.ndarray = _NONE
    variances: np.ndarray = _NONE
    scale: float = 1.0  # by which the costs were multiplied
    variance_scale: float = 1.0
    kappa: float = 0.0
    fixed_cost: int = 0  # of the elements that every set has
    fixed_variance: int = 0
    sums: np.ndarray = _NONE  # of the current set's costs, and of its variances

    def reset(self, bits: np.ndarray) -> None:
        self.sums[0], self.sums[1] = self.fixed_cost, self.fixed_variance
        for element in range(len(self.costs)):
            self.sums[0] += self.costs[element] * bits[element]
        for element in range(len(self.variances)):
            self.sums[1] += self.variances[element] * bits[element]

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.sums[0] = self.spent_after(bits, flips)
        self.sums[1] += _change(self.variances, bits, flips)

    def spent_after(self, bits: np.ndarray, flips: np.ndarray) -> int:
        """The sum of the scaled costs alone."""
        return self.sums[0] + _change(self.costs, bits, flips)

    def after(self, bits: np.ndarray, flips: np.ndarray) -> float:
        return self.of_sums(
            self.spent_after(bits, flips), self.sums[1] + _change(self.variances, bits, flips)
        )

    def of_sums(self, spent: int, variance: int) -> float:
        if not len(self.variances):
            return spent / self.scale
        return rounded_cost(with_risk(spent / self.scale, variance / self.variance_scale, self.kappa))

    # In Python

    def spent_by(self, inside: np.ndarray) -> int:
        return self.fixed_cost + (int(self.costs[inside].sum()) if len(self.costs) else 0)

    def of_set(self, inside: np.ndarray) -> float:
        variance = self.fixed_variance + (int(self.variances[inside].sum()) if len(self.variances) else 0)
        return self.of_sums(self.spent_by(inside), variance)

    def for_state(self) -> "Load":
        return self._replace(sums=np.zeros(2, np.int64))

    def with_variances(self, variances: Sequence[Fraction], kappa: float) -> "Load":
        if not kappa or not any(variances):
            return self
        whole, _, scale = scaled(variances, None, "variances")
        return self._replace(variances=np.array(whole, np.int64), variance_scale=float(scale), kappa=kappa)

    def restricted(self, is_free: np.ndarray, required: np.ndarray) -> "Load":
        """For sets of the free elements, which have the required ones besides."""
        costs, variances = (whole[is_free] if len(whole) else whole for whole in (self.costs, self.variances))
        fixed = int(self.variances[required].sum()) if len(variances) else 0
        return self._replace(
            costs=costs, variances=variances, fixed_cost=self.spent_by(required), fixed_variance=fixed
        )


@helper
def with_risk(mean: float, variance: float, kappa: float) -> float:
    """The cost under a chance constraint."""
    return mean + kappa * math.sqrt(variance)


@helper
def _change(amounts: np.ndarray, bits: np.ndarray, flips: np.ndarray) -> int:
    change = 0
    if len(amounts):
        for element in flips:
            change += -amounts[element] if bits[element] else amounts[element]
    return change


def load_of(costs: Sequence[Fraction], capacity: Fraction | None = None) -> tuple[Load, int]:
    """Also returns the capacity as it is scaled. Without one, that is the total."""
    whole, room, scale = scaled(costs, capacity, "costs")
    return Load(np.array(whole, np.int64), scale=float(scale)), room
