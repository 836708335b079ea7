"""The one error that users see."""

import math
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Real
from typing import Any


class HeavytailError(ValueError):
    """Bad input, or a fault outside the program. The message names the file or setting, and the cause.

    It is a `ValueError`, and can also be imported from `heavytail.errors`.

    >>> from heavytail import HeavytailError, maximize
    >>> try:
    ...     maximize(len, [])
    ... except HeavytailError as error:
    ...     print(error)
    elements is empty: there is nothing to choose from
    """


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the choice nearest to a misspelt word; or nothing."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.5)
    return f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""


def whole_number(value: Any, name: str, least: int, most: float = math.inf) -> int:
    """An argument that must be a whole number, though it may be written as 1e5."""
    if not isinstance(value, Real) or value % 1 or value < least:
        raise HeavytailError(f"{name} must be a whole number, {least} or more, not {value!r}")
    if not value <= most:
        raise HeavytailError(f"{name} must be at most {most:.0e}, not {value!r}")
    return int(value)  # type: ignore[call-overload]
