"""numba has generators of its own behind `np.random` and `random`."""

import random

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.runtime import global_random


@kernel
def seed_kernels(seed: int) -> None:
    np.random.seed(seed)  # noqa: NPY002
    random.seed(seed + 1 & 0xFFFFFFFF)


global_random.FURTHER_GENERATORS.append(seed_kernels)
