"""The weight of an undirected cut, in exact arithmetic.

With spins s = ±1, flipping v gains s_v·Σ w_uv·s_u. Flipping a set gains the sum of that over its vertices,
less 2·w_uv·s_u·s_v for each edge within it.
"""

import logging
import math
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, read_only
from heavytail.data.graph import from_arcs
from heavytail.problems.cut.state import FEW, cut_instance
from heavytail.problems.interface import Instance

WHOLE_TOTAL = 2**60  # up to this total weight, no sum or bound leaves 64 bits
SCALED_TOTAL = 10**15  # up to this, a whole number comes back from its quotient with a float, and from tables

log = logging.getLogger(__name__)


class Rows(NamedTuple):
    """Each vertex's edges: those to lower vertices, and from `higher` on the others."""

    offsets: np.ndarray
    higher: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    heaviest: int


@helper
def _spin(bits: np.ndarray, vertex: int) -> Any:
    return 2 * np.int64(bits[vertex]) - 1


@helper
def _gain(rows: Rows, bits: np.ndarray, vertex: int) -> int:
    field = 0
    for at in range(rows.offsets[vertex], rows.offsets[vertex + 1]):
        field += rows.weights[at] * _spin(bits, rows.neighbours[at])
    return field * _spin(bits, vertex)


@helper
def _weight(rows: Rows, bits: np.ndarray) -> int:
    weight = 0
    for vertex in range(len(bits)):
        for at in range(rows.higher[vertex], rows.offsets[vertex + 1]):
            weight += rows.weights[at] * (bits[vertex] != bits[rows.neighbours[at]])
    return weight


@helper
def _raised_by(rows: Rows, vertex: int, raised: np.ndarray) -> int:
    """List the vertices whose gain rises when this one is added, and return their number."""
    count = 0
    for at in range(rows.offsets[vertex], rows.offsets[vertex + 1]):
        if rows.weights[at] < 0:
            raised[count] = rows.neighbours[at]
            count += 1
    return count


class WeightedCut(NamedTuple):
    rows: Rows
    fields: np.ndarray  # Σ w_uv·s_u, for each v
    moving: np.ndarray  # the spins of the flips while they are priced, and else 0

    def reset(self, bits: np.ndarray) -> int:
        for vertex in range(len(bits)):
            self.fields[vertex] = _gain(self.rows, bits, vertex) * _spin(bits, vertex)
        return _weight(self.rows, bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        rows, count = self.rows, len(flips)
        for vertex in flips:
            value += self.fields[vertex] * _spin(bits, vertex)
        if count <= FEW:
            bound = value + count * (count - 1) * rows.heaviest
            if count <= 1 or bound < floor:
                return bound
        for vertex in flips:
            self.moving[vertex] = _spin(bits, vertex)
        for vertex in flips:
            within = 0
            for at in range(rows.higher[vertex], rows.offsets[vertex + 1]):
                within += rows.weights[at] * self.moving[rows.neighbours[at]]
            value -= 2 * within * self.moving[vertex]
        for vertex in flips:
            self.moving[vertex] = 0
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        rows = self.rows
        for vertex in flips:
            change = 2 * _spin(bits, vertex)
            for at in range(rows.offsets[vertex], rows.offsets[vertex + 1]):
                self.fields[rows.neighbours[at]] -= change * rows.weights[at]

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return _raised_by(self.rows, element, raised)


class TablelessWeightedCut(NamedTuple):
    """Prices each flip from its row, and so has nothing to keep true."""

    rows: Rows

    def reset(self, bits: np.ndarray) -> int:
        return _weight(self.rows, bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: int, floor: float) -> int:
        for vertex in flips:
            value += _gain(self.rows, bits, vertex)
            bits[vertex] ^= 1
        for vertex in flips:
            bits[vertex] ^= 1
        return value

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        pass

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return _raised_by(self.rows, element, raised)


class Scaled(NamedTuple):
    """A state of whole numbers, divided by `scale`."""

    whole: Any
    scale: float

    def reset(self, bits: np.ndarray) -> float:
        return self.whole.reset(bits) / self.scale

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        return self.whole.price(bits, flips, round(value * self.scale), floor * self.scale - 1) / self.scale

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.whole.flip(bits, flips)

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return self.whole.raised_by(element, raised)


def maxcut_instance(n: int, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray) -> Instance:
    """Of a graph with each edge once, and no loops. Weights of 1 go to the cut's quicker kernel."""
    if (weights == 1).all():
        return cut_instance(from_arcs(n, tails, heads), "both")._replace(least_value=0)
    total = np.abs(weights).sum(dtype=float)
    if weights.dtype.kind == "i" and total <= WHOLE_TOTAL:
        return _whole_instance(n, tails, heads, weights)
    decimals = min(300, math.floor(math.log10(SCALED_TOTAL) - math.log10(total)))
    scale = 10.0**decimals
    rounded = np.rint(weights * scale).astype(np.int64)
    if changed := np.count_nonzero(rounded / scale != weights):
        log.warning("rounded %d weights to multiples of 1e%d, so that all sums are exact", changed, -decimals)
    if lost := np.count_nonzero((rounded == 0) & (weights != 0)):
        log.warning("%d weights are so small beside the others that they now count as 0", lost)
    whole: Any = _whole_instance(n, tails, heads, rounded)
    return Instance(
        n,
        lambda inside: whole.function(inside) / scale,
        lambda: Scaled(whole.state(), scale),
        np.float64,
        tableless_state=lambda: Scaled(whole.tableless_state(), scale),
        submodular=whole.submodular,
        least_value=whole.least_value / scale,
        structure=cache(
            partial(_form, whole.tableless_state().rows, scale, np.abs(weights - rounded / scale).sum())
        ),
        effort=whole.effort,
    )


def _whole_instance(n: int, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray) -> Instance:
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    owners = np.concatenate([high, low])
    by_owner = np.argsort(owners, kind="stable")
    offsets = np.append(0, np.cumsum(np.bincount(owners, minlength=n)))
    rows = Rows(
        offsets.astype(np.uint64),
        (offsets[:-1] + np.bincount(high, minlength=n)).astype(np.uint64),
        np.concatenate([low, high])[by_owner].astype(np.uint32),
        np.tile(weights, 2)[by_owner],
        int(np.abs(weights).max()),
    )
    return Instance(
        n,
        lambda inside: int(weights[inside[tails] != inside[heads]].sum()),
        lambda: WeightedCut(rows, np.zeros(n, np.int64), np.zeros(n, np.int8)),
        np.int64,
        tableless_state=lambda: TablelessWeightedCut(rows),
        submodular=bool((weights >= 0).all()),
        least_value=int(weights[weights < 0].sum()),
        structure=cache(partial(_form, rows, 1.0, 0.0)),
        effort=min(2000 * n, 10**7),
    )


def _form(rows: Rows, scale: float, lost: float) -> Any:
    """Bounds allow for what the weights have `lost` to rounding."""
    from heavytail.problems import structure  # SciPy is slow to import
    from heavytail.problems.cut import sweeps

    offsets, n = rows.offsets.astype(np.int64), len(rows.higher)
    tails, gains = np.repeat(np.arange(n), lengths := np.diff(offsets)), np.zeros(n, np.int64)
    np.add.at(gains, tails, rows.weights)
    if len(tails) > structure.MOST_ENTRIES:
        cover = structure.at_most(rows.weights[rows.weights > 0].sum() / 2 / scale, n)
    else:
        cover = structure.cover_of_arcs(n, tails, rows.neighbours.astype(np.int64), rows.weights / scale)
    form = sweeps.Rows(read_only(offsets), read_only(rows.neighbours), lengths, gains, 2, rows.weights)
    return structure.CutForm(cover._replace(constant=cover.constant + lost), form, scale)
