"""The generators that users' code draws from when it calls `np.random` or `random`."""

import json
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

FURTHER_GENERATORS: list[Callable[[int], None]] = []  # what seeds those of compiled code, once there is any


def seed(*key: int | str) -> None:
    """Let a key decide both, also in compiled code, and the NumPy generators that are made without a seed."""
    source = random.Random(json.dumps(key))
    random.seed(source.getrandbits(128))
    np.random.seed([source.getrandbits(32) for _ in range(4)])  # noqa: NPY002
    vars(np.random.bit_generator)["randbits"] = source.getrandbits  # in place of the system's entropy
    for seed_more in FURTHER_GENERATORS:
        seed_more(random.Random(json.dumps([*key, "numba"])).getrandbits(32))


@contextmanager
def restored() -> Iterator[None]:
    """Undo what is drawn and seeded in Python meanwhile."""
    ours, numpys = random.getstate(), np.random.get_state()  # noqa: NPY002
    entropy = vars(np.random.bit_generator)["randbits"]
    try:
        yield
    finally:
        random.setstate(ours)
        np.random.set_state(numpys)  # noqa: NPY002
        vars(np.random.bit_generator)["randbits"] = entropy


def state() -> object:
    """Differs once anything was drawn or seeded."""
    _, words, *rest = np.random.get_state()  # noqa: NPY002
    return random.getstate(), bytes(np.asarray(words)), rest
