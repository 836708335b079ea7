"""What a built-in problem declares of its form, so that `maximize` can bound it and solve a part exactly."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from heavytail.problems.cut.sweeps import Rows

MOST_ENTRIES = 4_000_000  # of a `WeightedCover`, which then takes 100 MB


class WeightedCover(NamedTuple):
    """f(x) = constant + gains·x + Σ weights_i · min(1, (covered_by x)_i), for booleans x.

    Weights are positive. Unless it `is_exact`, the problem's own function may be lower than f.
    """

    constant: float
    gains: np.ndarray
    covered_by: sparse.csr_array  # a row for each item, with a 1 for each element that covers it
    weights: np.ndarray
    is_exact: bool = True

    @property
    def rounding(self) -> float:
        """More than floats can err in any sum of its terms."""
        return 1e-11 * float(abs(self.constant) + np.abs(self.gains).sum() + self.weights.sum())

    def value(self, inside: np.ndarray) -> float:
        return float(self.constant + self.gains @ inside + self.weights @ (self.covered_by @ inside > 0))

    def given(self, inside: np.ndarray, is_open: np.ndarray) -> "WeightedCover":
        """The same function of the open elements, for sets that have those `inside` besides."""
        is_left = self.covered_by @ inside == 0
        rows, weights = self.covered_by[is_left][:, is_open], self.weights[is_left]
        counts = np.diff(rows.indptr)
        gains = self.gains[is_open] + (weights * (counts == 1)) @ rows
        return WeightedCover(self.value(inside), gains, rows[counts > 1], weights[counts > 1], self.is_exact)


class CutForm(NamedTuple):
    """A cut, as a cover for bounds, and exactly as rows for annealing."""

    cover: WeightedCover
    rows: Rows  # their gains are those of the empty set
    scale: float = 1.0  # by which the rows' values are larger than the problem's


class Similarities(NamedTuple):
    """f(S) = Σ_j max_{i ∈ S} matrix[i, j], and 0 for the empty set."""

    matrix: np.ndarray


def at_most(total: float, n: int) -> WeightedCover:
    """For a problem whose own form would be too large."""
    return WeightedCover(total, np.zeros(n), sparse.csr_array((0, n)), np.zeros(0), is_exact=False)


def cover_of_arcs(n: int, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray) -> WeightedCover:
    """The weight of the arcs that leave a set: x_u·(1 − x_v) = min(1, x_u + x_v) − x_v.

    Arcs of a negative weight are left out.
    """
    tails, heads, positive = (part[weights > 0] for part in (tails, heads, weights.astype(float)))
    edges = sparse.coo_array((positive, (np.minimum(tails, heads), np.maximum(tails, heads))), shape=(n, n))
    edges = edges.tocsr().tocoo()  # adds up the two directions
    rows = np.ones(2 * edges.nnz), np.c_[edges.row, edges.col].ravel(), np.arange(0, 2 * edges.nnz + 1, 2)
    gains = -np.bincount(heads, positive, n).astype(float)
    return WeightedCover(
        0.0, gains, sparse.csr_array(rows, (edges.nnz, n)), edges.data, not (weights < 0).any()
    )
