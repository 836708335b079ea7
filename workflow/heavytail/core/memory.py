"""Refusing at once what cannot fit into this machine's memory."""

import psutil

from heavytail.errors import HeavytailError

BYTES_AN_ELEMENT = 80  # for its label, the operator's law, and the sets and scratch arrays of a run


def check_elements(count: int, where: str) -> None:
    check_memory(count * BYTES_AN_ELEMENT, f"{where}: {count:,} elements")
    if count >= 2**31:
        raise HeavytailError(f"{where}: {count:,} elements are too many, since 2³¹ are the limit.")


def check_memory(needed: int, what: str) -> None:
    """`what` is a plural, such as "n: 5 elements"."""
    if needed > (memory := psutil.virtual_memory().total):
        sizes = f"about {needed // 2**30:,} GB, and this machine has {memory // 2**30:,} GB"
        raise HeavytailError(f"{what} are too many. They need {sizes}.")


def reservable(wanted: int) -> int:
    """The bytes to reserve for later use. Some clusters limit a job's addresses, and not only its memory."""
    limit = psutil.Process().rlimit(psutil.RLIMIT_AS)[0] if hasattr(psutil, "RLIMIT_AS") else -1
    return wanted if limit < 0 else min(wanted, limit // 32)
