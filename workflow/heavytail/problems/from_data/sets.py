"""The items that each element of a mapping covers."""

import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.problems.from_data.labels import distinct_labels, is_missing, library_of


class Sets(NamedTuple):
    labels: list[Any]
    lengths: np.ndarray
    listed: np.ndarray  # the numbers of each element's items, end to end
    items: int


def is_mapping(data: Any) -> bool:
    return isinstance(data, Mapping) or ("pandas" in library_of(data) and data.ndim == 1)


def sets_of(mapping: Any) -> Sets:
    labels, numbers, rows = distinct_labels(mapping.keys(), "elements"), dict[Any, int](), []
    for label, covered in mapping.items():
        items = _items(label, covered)
        try:
            rows.append({numbers.setdefault(item, len(numbers)) for item in items})
        except TypeError as error:
            raise HeavytailError(
                f"what {label!r} covers must be hashable, such as numbers or text: {error}"
            ) from None
    if any(map(is_missing, numbers)):
        label = next(label for label, covered in mapping.items() if any(map(is_missing, covered)))
        raise HeavytailError(f"{label!r} covers NaN or None, which is no item")
    if not numbers:
        raise HeavytailError("no element covers anything")
    listed = np.fromiter((number for row in rows for number in sorted(row)), np.uint32)
    return Sets(labels, np.array(list(map(len, rows)), np.int32), listed, len(numbers))


def _items(label: Any, covered: Any) -> list[Any]:
    if (
        isinstance(covered, str | bytes | Mapping)
        or not isinstance(covered, Iterable)
        or getattr(covered, "ndim", 1) != 1
    ):
        raise HeavytailError(
            f"{label!r} must cover a set or a list of items, and not {reprlib.repr(covered)}"
        )
    items = covered.tolist() if hasattr(covered, "tolist") else list(covered)
    is_binary = len(items) > 2 and all(type(item) in (int, float) and item in (0, 1) for item in items)
    if is_binary or any(isinstance(item, bool | np.bool_) for item in items):
        raise HeavytailError(
            f"{label!r} covers a mask of booleans or of 0 and 1. List its items, as with "
            "np.flatnonzero(mask)."
        )
    return items
