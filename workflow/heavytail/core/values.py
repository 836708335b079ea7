"""The fitness of a problem in Python: an int, a Fraction or a float, which may carry a penalty."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

ROUNDING = 1e-9  # of the numbers involved: floats that differ by less may be one number, summed in two ways
SUM_ERROR = 1e-12  # of a sum of floats: what its order of terms may change, unless they cancel
LAST_DIGITS = 2.0**-47  # of a float: two that differ by less are always taken for one number


def as_number(value: Any) -> Any:
    """The int, Fraction or float that equals a number of any type. None for NaN and for anything else."""
    if not isinstance(value, Rational):  # those may be beyond the range of floats
        try:
            if isinstance(value, complex) or math.isnan(value):
                return None
            value = value.item() if hasattr(value, "item") else value
        except (TypeError, ValueError):
            return None
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, float) and hasattr(value, "as_integer_ratio") and abs(value) != math.inf:
        return Fraction(*value.as_integer_ratio())
    return float(value) if hasattr(value, "__float__") else None


def _ordering(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def ordered(self: "Penalized", other: Any) -> bool:
        return compare(self.key, other.key) if isinstance(other, Penalized) else compare(self.number, other)

    return ordered


class Penalized(float):
    """The fitness of equation (5): an independent set's value, and rank − size for any other set.

    Among themselves, these put every independent set first, also where its value is below the penalties.
    Their sums and differences are as exact as the values, and keep to that order.
    """

    key: tuple[Any, Any]
    number: Any  # what the float rounds

    def __new__(cls, penalty: Any, value: Any) -> "Penalized":
        try:
            fitness = super().__new__(cls, penalty or value)
        except OverflowError:
            fitness = super().__new__(cls, math.inf if (penalty or value) > 0 else -math.inf)
        fitness.key, fitness.number = (penalty, value), penalty or value
        return fitness

    def __getnewargs__(self) -> Any:
        return self.key

    def __abs__(self) -> Any:
        return abs(self.number)

    def __add__(self, amount: Any) -> Any:
        """Below 0, a number alone would not say whether it is a value or a penalty."""
        total = self.number + amount
        if isinstance(total, Real) and self.number < 0 and total < 0:
            return Penalized(total, 0) if self.key[0] else Penalized(0, total)
        return total

    def __sub__(self, other: Any) -> Any:
        """Against a penalty, a negative value counts as 0."""
        if not isinstance(other, Penalized):
            return self + -other
        if self.key[0] or other.key[0]:
            return (self.key[0] or max(self.number, 0)) - (other.key[0] or max(other.number, 0))
        return self.number - other.number

    __hash__ = float.__hash__
    __lt__, __le__, __eq__, __ne__, __ge__, __gt__ = (
        _ordering(getattr(operator, name)) for name in ("lt", "le", "eq", "ne", "ge", "gt")
    )


def number_of(fitness: Any) -> Any:
    """A fitness as a number of Python's."""
    if isinstance(fitness, Penalized):
        return fitness.number
    return fitness.item() if isinstance(fitness, np.generic) else fitness


def exceeds(value: Any, other: Any, *terms: Any) -> bool:
    """By more than floats round, which depends on the size of the terms that gave them."""
    value, other, *terms = map(number_of, (value, other, *terms))  # type: ignore[assignment]
    sizes = [abs(term) for term in (value, other, *terms) if isinstance(term, float) and math.isfinite(term)]
    return bool(value > other and (not sizes or value - other > ROUNDING * max(sizes)))


def lowered(fitness: Any) -> Any:
    """A float less its last digits, so that the same sum reaches it in any order. Other numbers stay."""
    if isinstance(fitness, Penalized):
        return Penalized(0, lowered(fitness.number))
    is_rounded = isinstance(fitness, float) and math.isfinite(fitness)
    if not is_rounded or (fitness.is_integer() and abs(fitness) > 2**40):
        return fitness
    return fitness - LAST_DIGITS * abs(fitness)
