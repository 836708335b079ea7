"""Running a frozen function in Python, to hold its compiled form against it."""

import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from types import FrameType
from typing import Any

from heavytail.compiling.marking import is_frozen
from heavytail.compiling.numba_internals import generators_restored
from heavytail.runtime import global_random

ADVICE = (
    "The usual causes are these. Compiled whole numbers overflow at 64 bits, and one to a negative power is "
    "0: write 2.0**i for 2**i. In Python, two booleans of an array add up to True: write int(bits[i]) + "
    "int(bits[j]). If the two forms may differ, mark the function @compiled(check=False)."
)

# What Python raises for code that only numba can run, such as the difference of two booleans.
NO_PYTHON_FORM = (TypeError, AttributeError, NotImplementedError)


class CutShort(BaseException):
    """The lines that a check may take are used up."""


class Allowance:
    """A number of lines of the user's code. Only those are much slower in Python than they are compiled."""

    def __init__(self, lines: int) -> None:
        self.lines = lines

    @contextmanager
    def counting(self) -> Iterator[None]:
        """Raises `CutShort`, also where the user's code has caught it."""
        tracer = sys.gettrace()
        sys.settrace(self._enter)
        try:
            yield
        finally:
            sys.settrace(tracer)
            if self.lines < 0:
                raise CutShort from None

    def _enter(self, frame: FrameType, event: str, argument: Any) -> Any:
        return self._count if is_frozen(frame.f_globals) else None

    def _count(self, frame: FrameType, event: str, argument: Any) -> Any:
        self.lines -= 1
        if self.lines < 0:
            raise CutShort
        return self._count


@contextmanager
def unnoticed() -> Iterator[list[warnings.WarningMessage]]:
    """A check prints nothing, and leaves the global generators as they were. Yields NumPy's warnings."""
    with (
        global_random.restored(),
        generators_restored(),
        redirect_stdout(io.StringIO()),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        yield caught
