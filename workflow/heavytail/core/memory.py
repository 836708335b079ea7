"""Refusing at once what cannot fit into this machine's memory."""

import psutil

from heavytail.errors import HeavytailError

BYTES_AN_ELEMENT = 80  # for its label, the operator's law, and the sets and scratch arrays of a run


def check_elements(count: int, where: str) -> None:
    needed, memory = count * BYTES_AN_ELEMENT, psutil.virtual_memory().total
    if needed > memory or count >= 2**31:
        raise HeavytailError(
            f"{where}: {count:,} elements are too many. They need about {needed // 2**30:,} GB, this machine "
            f"has {memory // 2**30:,} GB, and 2³¹ elements are the limit on any."
        )
