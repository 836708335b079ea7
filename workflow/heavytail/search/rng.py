"""Random streams: SplitMix64 (Steele, Lea and Flood), whose whole state is one counter in a register."""

import hashlib
import json

import numpy as np

from heavytail.compiling.decorators import inlined, kernel

State = np.uint64
STEP = np.uint64(0x9E3779B97F4A7C15)  # of the counter, for each word


def stream(seed: int, *names: str | int) -> np.ndarray:
    """The generator state that belongs to a seed and a run's names, and depends on nothing else."""
    key = json.dumps([int(seed), *(name if isinstance(name, str) else int(name) for name in names)])
    return np.array([int.from_bytes(hashlib.sha256(key.encode()).digest()[:8], "little")], dtype=np.uint64)


@inlined
def load(stored: np.ndarray) -> State:
    """Take the state out of its array; kernels pass it by value."""
    return stored[0]


@inlined
def store(state: State, stored: np.ndarray) -> None:
    """Put the state back."""
    stored[0] = state


@kernel
def next_word(state: State) -> tuple[np.uint64, State]:
    """64 random bits."""
    state += STEP
    word = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31)), state


@kernel
def scale(state: State, bits: np.uint64, bound: np.uint64) -> tuple[np.uint64, State]:
    """From 32 random bits, a number exactly uniform on 0..bound − 1 (Lemire's method). Rarely draws more."""
    product = bits * bound
    if np.uint32(product) < bound:
        while np.uint32(product) < np.uint64(1 << 32) % bound:
            word, state = next_word(state)
            product = (word >> np.uint64(32)) * bound
    return product >> np.uint64(32), state


@kernel(allocates=False)
def fill_bits(stored: np.ndarray, bits: np.ndarray) -> None:
    """Make a uniform bit string, a byte a bit."""
    state = load(stored)
    for first in range(0, len(bits), 64):
        word, state = next_word(state)
        for offset in range(min(64, len(bits) - first)):
            bits[first + offset] = (word >> np.uint64(offset)) & np.uint64(1)
    store(state, stored)


@kernel(allocates=False)
def uniform(stored: np.ndarray) -> float:
    """A multiple of 2⁻⁵³ in [0, 1)."""
    word, state = next_word(load(stored))
    store(state, stored)
    return (word >> np.uint64(11)) * 2.0**-53
