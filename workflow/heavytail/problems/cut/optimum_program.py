"""One connected part of a cut as an integer program, which HiGHS solves."""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp

from heavytail.problems.cut import optimum_limits as limits
from heavytail.problems.cut.optimum_roof import Quadratic

SLACK = 0.01  # added to a bound before it is rounded down; HiGHS's tolerances are 10⁻⁶ and less


def program(cut: Quadratic) -> tuple[np.ndarray, sparse.csr_array] | None:
    """The objective c and rows A of max c·z with Az ≤ 1, unless there are too many rows.

    z has x for each vertex, then y = x_u·x_v for each edge. For each edge and triangle, Σx − Σy ≤ 1.
    """
    if cut.weights.nnz > 2 * limits.ROWS:
        return None
    # Each edge once, towards its end of higher degree: so rows are short, and listing triangles is cheap.
    order = np.argsort(np.diff(cut.weights.indptr), kind="stable")
    back = np.argsort(order)
    upper = sparse.triu(cut.among(order).weights, format="csr")[back][:, back]
    n, edges = len(cut.gains), upper.tocoo()
    column = sparse.csr_array((n + np.arange(edges.nnz), edges.coords), shape=(n, n))
    edge, w = upper[edges.row].multiply(upper[edges.col]).nonzero()
    if edges.nnz + len(edge) > limits.ROWS:
        return None
    u, v, objective = edges.row[edge], edges.col[edge], np.r_[cut.gains, -edges.data].astype(float)
    sides = [n + edge, column[u, w], column[v, w]] if len(edge) else [edge] * 3
    cliques = [([edges.row, edges.col], [n + np.arange(edges.nnz)]), ([u, v, w], sides)]
    picks = sparse.eye_array(len(objective), format="csr")
    rows = [sum(picks[x] for x in corners) - sum(picks[y] for y in pairs) for corners, pairs in cliques]
    return objective, sparse.vstack(rows, format="csr")


def solve(
    cut: Quadratic, objective: np.ndarray, rows: sparse.csr_array, inside: np.ndarray, bound: int
) -> tuple[np.ndarray, int]:
    """A set at least as good as `inside`, and an upper bound of at most `bound`."""

    def better(z: np.ndarray | None) -> np.ndarray:
        return inside if z is None else max(inside, z[: len(inside)] > 0.5, key=cut.value)

    ones = np.ones(rows.shape[0])
    relaxed = linprog(
        -objective, rows, ones, bounds=(0, 1), method="highs-ds", options={"maxiter": limits.PIVOTS}
    )
    if not relaxed.success:
        return inside, bound
    # Any prices of at least 0 give a bound, so this one does not rest on the solver's tolerances.
    prices = np.maximum(-relaxed.ineqlin.marginals, 0)
    dual = prices.sum() + np.maximum(objective - prices @ rows, 0).sum()
    inside, bound = better(relaxed.x), min(bound, math.floor(dual + SLACK))
    if not 0 < bound - cut.value(inside) <= limits.GAP:
        return inside, bound
    whole = milp(
        -objective,
        constraints=LinearConstraint(rows, ub=1),
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0, "node_limit": limits.NODES},
    )
    if whole.x is not None and math.isfinite(whole.mip_dual_bound):
        inside, bound = better(whole.x), min(bound, math.floor(SLACK - whole.mip_dual_bound))
    return inside, bound
