"""Confidence intervals of means over runs."""

import numpy as np
from scipy.special import stdtrit


def mean_interval(
    values: np.ndarray, counted: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mean of the counted values over the first axis, and the ends of Student's 95% interval.

    Each is NaN where runs are too few. Equal values are their own mean, whatever their sum rounds to.
    """
    counted = np.ones(values.shape, bool) if counted is None else counted
    count = counted.sum(axis=0)
    with np.errstate(all="ignore"):
        mean = np.where(counted, values, 0.0).sum(axis=0) / count
        highest = np.where(counted, values, -np.inf).max(axis=0, initial=-np.inf)
        mean = np.where(((values == highest) | ~counted).all(axis=0) & (count > 0), highest, mean)
        variance = (np.where(counted, values - mean, 0) ** 2).sum(axis=0) / (count - 1)
        half = stdtrit(count - 1, 0.975) * np.sqrt(variance) / np.sqrt(count)
        return mean, mean - half, mean + half
