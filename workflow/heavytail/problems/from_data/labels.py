"""The labels of elements, and the names of types for messages."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from heavytail.errors import HeavytailError


def library_of(data: Any) -> set[str]:
    """The packages that its class and its bases are from. So none has to be imported to ask."""
    return {cls.__module__.partition(".")[0] for cls in type(data).__mro__}


def is_missing(label: Any) -> bool:
    return label is None or type(label).__name__ in ("NAType", "NaTType") or label != label


def distinct_labels(labels: Iterable[Any], what: str) -> list[Any]:
    """As Python's own values. `what` is a plural, such as "rows"."""
    plain = [label.item() if isinstance(label, np.number | np.str_) else label for label in labels]
    if not plain:
        raise HeavytailError(f"there are no {what}")
    if any(map(is_missing, plain)):
        raise HeavytailError(f"one of the {what} has NaN or None as its label")
    label, count = Counter(plain).most_common(1)[0]
    if count > 1:
        raise HeavytailError(f"{count} {what} have the label {label!r}, and each needs one of its own")
    return plain


def wrong_type(data: Any, expected: str) -> HeavytailError:
    hint = (
        " To read a file, name it after a colon instead."
        if isinstance(data, str) or "pathlib" in library_of(data)
        else ""
    )
    return HeavytailError(f"the data must be {expected}, and not of the type {type(data).__name__}.{hint}")
