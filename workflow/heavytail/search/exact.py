"""Arithmetic that does not round the ints and Fractions of a problem in Python."""

from fractions import Fraction
from typing import Any

from heavytail.compiling.decorators import compiled_as


@compiled_as(lambda factor: factor)
def exact(factor: float) -> Any:
    """A finite float, in the form that leaves ints and Fractions exact. A float stays a float."""
    return Fraction(factor)
