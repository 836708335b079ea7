"""Holding a user's compiled function against its Python form."""

import logging
import math
import reprlib
import statistics
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from heavytail.compiling.decorators import read_only
from heavytail.compiling.frozen import Frozen, freeze
from heavytail.compiling.python_form import ADVICE, NO_PYTHON_FORM, Allowance, CutShort, unnoticed
from heavytail.core.values import ROUNDING, as_number
from heavytail.errors import HeavytailError
from heavytail.runtime.user_code import describe

log = logging.getLogger(__name__)

LINES = 3_000_000  # for the samples, and for all final sets; about a second
NARROW_ROUNDING = 1e-4  # of floats with 32 bits
LAST_DIGITS, NARROW_LAST_DIGITS = 1e-12, 5e-6  # what a long sum may lose of a value that hardly varies
DRAWS = 30  # of a noisy function; two samples of one law lie apart with probability 2e-17


class FunctionCheck:
    """`compiled` scores n booleans as the runs do, and `original` is the function that it was made of."""

    def __init__(
        self,
        compiled: Callable[[np.ndarray], Any],
        original: Any,
        frozen: Frozen,
        labels: Sequence[Any],
        noisy: bool,
    ) -> None:
        self.compiled, self.original, self.frozen, self.labels = compiled, original, frozen, labels
        self.draws, self.compared = DRAWS if noisy else 1, 0
        self._sizes = [0.0]  # of the values, which rounding is measured against
        self._allowance: Allowance | None = Allowance(LINES)
        self._spread = 0.0  # from the least to the largest of those values
        self._has_overflowed = self._has_doubted = False

    def try_samples(self, sets: Sequence[np.ndarray]) -> None:
        """A set for which the compiled form fails is left out, as no run need come to it."""
        scored = []
        with unnoticed():
            for bits in sets:
                try:
                    scored.append((bits, [self.compiled(bits) for _ in range(self.draws)]))
                except Exception:
                    continue
        finite = [values[0] for _, values in scored if math.isfinite(values[0])] or [0.0]
        self._sizes, self._spread = list(map(abs, finite)), max(finite) - min(finite)
        if any(isinstance(values[0], int) and abs(values[0]) >= 2**62 for _, values in scored):
            log.warning(
                "%s returns whole numbers near the limit of 64 bits, so it may overflow. With NumPy's whole "
                "numbers, its Python form would overflow alike. Use floats if its values can be larger.",
                self.original.__name__,
            )
        for bits, values in scored:
            self._compare(bits, values)
        log.info("%s scores %d sets as in Python", self.original.__name__, self.compared)
        if self.compared:
            self._allowance = Allowance(LINES)

    def try_set(self, bits: np.ndarray) -> None:
        with unnoticed():
            values = [self.compiled(bits) for _ in range(self.draws)]
        self._compare(bits, values)

    def _compare(self, bits: np.ndarray, values: list[Any]) -> None:
        if self._allowance is None:
            return
        name = self.original.__name__
        try:
            outcome = self._in_python(self.frozen, bits, self._allowance)
            # NumPy's small types overflow in Python, where numba widens them.
            agree = self._agree(values, outcome) or self._agree(
                values, self._in_python(self._widened, bits, self._allowance)
            )
        except CutShort:
            say, self._allowance = log.info if self.compared else log.warning, None
            say("%s is slow in Python, so its check was cut short after %d sets", name, self.compared)
            return
        if agree:
            self.compared += 1
        elif isinstance(outcome, NO_PYTHON_FORM):
            self._allowance = None
            log.warning(
                "%s is not held against its Python form: Python cannot run it (%s). @compiled(check=False) "
                "allows that.",
                name,
                describe(outcome, self.original.__code__.co_filename),
            )
        else:
            raise HeavytailError(self._noise() or self._message(bits, values[0], outcome))

    def _noise(self) -> str:
        """The message, if the two forms differ only as the function varies without saying so."""
        if self.draws > 1 or not self.frozen.draws_at_random:
            return ""
        return (
            f"{self.original.__name__} draws random numbers, and gives one set different values. If the "
            "function is meant to vary, give the Problem noisy=True. A cost or a true_value must not vary."
        )

    @cached_property
    def _widened(self) -> Frozen:
        return freeze(self.original, self.frozen.arguments, widened=True)

    def _in_python(self, form: Frozen, bits: np.ndarray, allowance: Allowance) -> list[Any] | Exception:
        try:
            with unnoticed() as caught, allowance.counting():
                values = [form.function(read_only(bits), *form.arguments) for _ in range(self.draws)]
        except Exception as error:
            return error
        overflows = [
            warning for warning in caught if "overflow encountered in scalar" in str(warning.message)
        ]
        if overflows and not self._has_overflowed:
            self._has_overflowed = True
            log.warning("%s, line %d: %s", overflows[0].filename, overflows[0].lineno, overflows[0].message)
        return values

    def _agree(self, values: list[Any], outcome: list[Any] | Exception) -> bool:
        if isinstance(outcome, Exception) or None in (plain := list(map(as_number, outcome))):
            return False
        gap = max(min(values), min(plain)), min(max(values), max(plain))
        if gap[0] <= gap[1]:
            return True
        if all(isinstance(end, int) for end in gap) or not all(abs(end) < 1e308 for end in gap):
            return False
        is_narrow = self.frozen.has_narrow_floats or isinstance(outcome[0], np.float32)
        size = max(*map(abs, gap), statistics.median_low(self._sizes))
        rounding, last_digits = (
            (NARROW_ROUNDING, NARROW_LAST_DIGITS) if is_narrow else (ROUNDING, LAST_DIGITS)
        )
        if (difference := gap[0] - gap[1]) > rounding * size:
            return False
        if difference > last_digits * size + rounding * self._spread and not self._has_doubted:
            self._has_doubted = True
            log.warning(
                "%s scores a set as %r compiled, and as %r in Python. That may be rounding, but it is much "
                "beside the differences between sets. %s",
                *(self.original.__name__, values[0], plain[0], ADVICE),
            )
        return True

    def _message(self, bits: np.ndarray, value: Any, outcome: list[Any] | Exception) -> str:
        code = self.original.__code__
        chosen = reprlib.repr(list(compress(self.labels, bits)))
        if isinstance(outcome, Exception):
            plain = f"fails in Python ({describe(outcome, code.co_filename)})"
        else:
            plain = f"as {outcome[0]} in Python"
        return (
            f"{code.co_filename}, line {code.co_firstlineno}: {self.original.__name__} scores the set "
            f"{chosen} as {value} compiled, and {plain}. {ADVICE}"
        )
