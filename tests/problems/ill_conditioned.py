"""Correlation matrices of a given condition number, and their MI in extended precision."""

import numpy as np

KINDS = ("twins", "one twin", "clones", "sums", "low rank", "graded")


def ill_conditioned(kind, n, condition, seed):
    """A singular correlation matrix of this kind, shrunk until it has the condition number."""
    generator = np.random.default_rng(seed)
    free = {"one twin": n - 1, "clones": max(1, n // 8)}.get(kind, n // 2)
    loadings = generator.normal(size=(free, 3 * n)) + 0.3 * generator.normal(size=3 * n)
    if kind == "sums":
        weights = np.array([generator.permutation(free) < generator.integers(2, 6) for _ in range(n - free)])
    elif kind in ("low rank", "graded"):
        weights = generator.normal(size=(n - free, free))
    else:
        weights = np.eye(free)[np.arange(n - free) % free]
    rest = weights @ loadings
    if kind == "graded":
        rest[1:] += generator.normal(size=rest[1:].shape) * 10 ** generator.uniform(-4, 0, (len(rest) - 1, 1))
    singular = np.corrcoef(generator.permutation(np.vstack([loadings, rest])))
    largest = np.linalg.eigvalsh(singular)[-1]
    sigma = singular * (condition - 1) / (condition - 1 + largest)
    return np.tril(sigma, -1) + np.tril(sigma, -1).T + np.eye(n)


def precise_mi(sigma, inside):
    """½ [log det Σ_SS + log det Σ_RR − log det Σ] for the rest R: no inverse, and no LAPACK."""
    parts = [_log_det(sigma[np.ix_(side, side)]) for side in (inside, ~inside)]
    return float(sum(parts) - _log_det(sigma)) / 2


def _log_det(matrix):
    rest, total = matrix.astype(np.longdouble), np.longdouble(0)
    while len(rest):
        total += np.log(rest[0, 0])
        rest = rest[1:, 1:] - np.outer(rest[0, 1:], rest[0, 1:] / rest[0, 0])
    return total
