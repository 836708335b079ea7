"""Which floats differ only by rounding. Every margin is relative, so that the unit decides nothing."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from heavytail.core.values import LAST_DIGITS, ROUNDING

DIGITS = 15  # significant, of a fraction in a table
EXACT_FLOATS = 2**53  # up to here, floats add whole numbers without error

# Shares of a value. Two values this close are always one, and two values this far apart never are.
TIGHTEST, LOOSEST = LAST_DIGITS, ROUNDING
# Between these, the error of a sum goes by the size of its terms. This is its share of the values' range.
_SUM_ERROR = 1e-12


def to_digits(values: np.ndarray) -> np.ndarray:
    """Whole numbers stay as they are, and others get the digits that a table shows."""
    shown, fractions = values.copy(), values != values.round()
    shown[fractions] = [float(f"{value:.{DIGITS}g}") for value in values[fractions].tolist()]
    return shown


def as_decimal(value: float) -> Fraction:
    """The number that a table shows, so that 0.1 is a tenth."""
    return Fraction(str(value)) if value % 1 else Fraction(value)


def are_exact(values: np.ndarray) -> bool:
    """Whether all finite values are whole numbers that no addition can have rounded."""
    if values.dtype.kind == "i":
        return True
    finite = values[np.isfinite(values)]
    return bool(((finite == finite.round()) & (abs(finite) <= EXACT_FLOATS)).all())


def leaders(values: Iterable[Any], margin: Callable[[Any], float]) -> dict[Any, Any]:
    """For each value, the highest of its group. A group reaches `margin(highest)` below that."""
    groups: dict[Any, Any] = {}
    highest = None
    for value in sorted(set(values), reverse=True):
        if highest is None or not highest - value <= margin(highest):
            highest = value
        groups[value] = highest
    return groups


class Levels:
    """The values of one instance, where those that differ only by rounding are one level.

    Values are grouped, and not just rounded, since two close values can round to different digits.
    """

    def __init__(self, values: np.ndarray, is_exact: bool) -> None:
        self.is_exact = is_exact
        values = np.empty(0) if is_exact else np.unique(values[np.isfinite(values)]).astype(float)
        self._error = _SUM_ERROR * values[-1] - _SUM_ERROR * values[0] if len(values) else 0.0
        self._residue = _residue(values)
        cleaned = np.where(abs(values) <= self._residue, 0.0, values)
        highest = leaders(cleaned.tolist(), self._margin)
        shown: dict[float, float] = {}
        for value, digits in zip(cleaned.tolist(), to_digits(cleaned).tolist(), strict=True):
            shown[highest[value]] = min(shown.get(highest[value], digits), digits, key=_length)
        self._values, self._shown = values, np.array([shown[highest[value]] for value in cleaned.tolist()])

    def _margin(self, value: float) -> float:
        return min(max(self._error, TIGHTEST * abs(value)), LOOSEST * abs(value))

    def tabled(self, values: np.ndarray) -> np.ndarray:
        """Some of the instance's values, each as the shortest number of its level."""
        if self.is_exact or values.dtype.kind == "i":
            return values
        shown, finite = values.copy(), np.isfinite(values)
        shown[finite] = self._shown[self._values.searchsorted(values[finite])]
        return shown

    def least(self, target: float, history: ArrayLike = ()) -> float:
        """The lowest value that counts as reaching this target, before or after it is `tabled`.

        A run's `history` may hold remains of 0 that were never recorded.
        """
        if self.is_exact or np.isinf(float(target)):
            return target
        least = target - self._margin(target)
        if target == 0:
            least -= max(self._residue, _residue(np.r_[self._values, history]))
        level = self._shown.searchsorted(least)
        return min([least, *self._values[level : level + 1].tolist()])


def _length(value: float) -> int:
    return len(f"{abs(value):.{DIGITS - 1}e}".partition("e")[0].rstrip("0"))


def _residue(values: np.ndarray) -> float:
    """The largest value that is only what a sum left of 0, as with 0.1 + 0.2 − 0.3; or 0 if there is none.

    Such values are made of the last bits of ordinary ones, and nothing lies between the two kinds. That tells
    them from true values beside a huge penalty, and from those of a function that nears 0.
    """
    sizes = np.unique(abs(values[np.isfinite(values) & (values != 0)]))
    if not len(sizes):
        return 0.0
    ordinary = sizes[(len(sizes) - 1) // 2]
    small = sizes[sizes < 1e-6 * ordinary]
    if not len(small) or small[-1] > _SUM_ERROR * ordinary or (small == small.round()).any():
        return 0.0
    return 0.0 if (small % (np.spacing(ordinary) / 1024)).any() else float(small[-1])
