"""Finding the elements that a user's labels name."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from heavytail.data.tabular.numbers import is_number, whole_number
from heavytail.errors import HeavytailError, suggest

SUGGESTED_UP_TO = 100_000  # labels; among more, looking for a similar one is slow


class Labels:
    """A label names the element that equals it, or else the one with the same text.

    Elements that are numbers also go by any spelling of that number, as the reader of graphs makes 7 of 007.
    """

    def __init__(self, labels: Sequence[Any] | None, n: int) -> None:
        self._given, self.n = labels, n

    @cached_property
    def all(self) -> Sequence[Any]:
        """In the order of the elements, as Python's own numbers and text."""
        if self._given is None:
            return range(self.n)
        return self._given.tolist() if isinstance(self._given, np.ndarray) else self._given

    @cached_property
    def _by_value(self) -> dict[Any, int]:
        return {label: element for element, label in enumerate(self.all)}

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return {str(label): element for element, label in enumerate(self.all)}

    @cached_property
    def _spellings(self) -> dict[float, list[str]]:
        """The labels that are text, by the number that they spell."""
        spellings: dict[float, list[str]] = {}
        for label in self.all:
            if isinstance(label, str) and (number := _number_in(label)) is not None:
                spellings.setdefault(number, []).append(label)
        return spellings

    def find(self, label: Any) -> int | None:
        if isinstance(label, Hashable) and not isinstance(label, bool | np.bool_) and label in self._by_value:
            return self._by_value[label]
        if isinstance(label, float) and len(texts := self._spellings.get(label, [])) > 1:
            raise HeavytailError(f"the label {label} may be {texts[0]!r} or {texts[1]!r}. Give it as text.")
        if (element := self._by_text.get(str(label))) is not None or not isinstance(label, str):
            return element
        return None if (number := _number_in(label)) is None else self._by_value.get(number)

    def set_of(self, labels: Iterable[Any], setting: str) -> np.ndarray:
        """As n booleans."""
        inside = np.zeros(self.n, bool)
        for label in labels:
            if (element := self.find(label)) is None:
                hint = suggest(str(label), self._by_text) if self.n <= SUGGESTED_UP_TO else ""
                raise HeavytailError(
                    f"{setting}: no element has the label {label!r}.{hint} The {self.n:,} labels start with "
                    f"{', '.join(repr(self.all[first]) for first in range(min(3, self.n)))}."
                )
            inside[element] = True
        return inside


def _number_in(text: str) -> float | None:
    if (whole := whole_number(text)) is not None:
        return whole
    # A spreadsheet's 1.23E+11 has lost the digits of its label.
    return float(text) if is_number(text) and "," not in text and "E+" not in text else None
