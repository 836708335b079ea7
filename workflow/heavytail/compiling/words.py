"""Sets as words of 64 bits: element e is bit e % 64 of word e // 64."""

from typing import Any

import numpy as np
from numba import types

from heavytail.compiling.decorators import helper, kernel
from heavytail.compiling.numba_internals import cgutils, intrinsic

ONE = np.uint64(1)
_GATHER = np.uint64(0x0102040810204080)  # times eight bytes of 0 or 1, it has their bits in its top byte
_SPREAD = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").view(np.uint64)  # a byte a bit


@intrinsic
def count_ones(context: Any, word: Any) -> Any:
    """In a kernel: how many bits of a word are set."""
    return types.int64(types.uint64), lambda context, builder, signature, words: builder.ctpop(*words)


@intrinsic
def _trailing_zeros(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(*arguments, cgutils.false_bit)

    return types.uint64(types.uint64), generate


@helper
def lowest(index: int, word: np.uint64) -> np.uint64:
    """In a kernel: the first element in the word of this index."""
    return np.uint64(64 * index) + _trailing_zeros(word)


@kernel(allocates=False)
def toggle(words: np.ndarray, flips: np.ndarray) -> None:
    for element in flips:
        words[np.uint64(element >> 6)] ^= ONE << np.uint64(element & 63)


@kernel(allocates=False)
def copy_flipped(words: np.ndarray, flips: np.ndarray, copy: np.ndarray) -> None:
    for index in range(len(copy)):
        copy[index] = words[index]
    toggle(copy, flips)


@kernel(allocates=False)
def pack(bits: np.ndarray, words: np.ndarray) -> None:
    """Write a set that has a byte an element as words, of which there may be more than it needs."""
    whole = len(bits) // 8
    words[len(bits) // 64 :] = 0
    packed, eights = words.view(np.uint8), bits[: 8 * whole].view(np.uint64)
    for index in range(whole):
        packed[index] = eights[index] * _GATHER >> np.uint64(56)
    for element in range(8 * whole, len(bits)):
        packed[whole] |= bits[element] << (element & 7)


@kernel(allocates=False)
def unpack(words: np.ndarray, bits: np.ndarray) -> int:
    """Write a set with a byte an element, and return its size."""
    whole = len(bits) // 8
    packed, eights = words.view(np.uint8), bits[: 8 * whole].view(np.uint64)
    for index in range(whole):
        eights[index] = _SPREAD[packed[index]]
    for element in range(8 * whole, len(bits)):
        bits[element] = packed[whole] >> (element & 7) & 1
    size = 0
    for index in range(len(words)):
        size += count_ones(words[index])
    return size


@kernel(allocates=False)
def list_differences(words: np.ndarray, others: np.ndarray, flips: np.ndarray) -> int:
    """Put the elements in which two sets differ into `flips`, and return their number."""
    count = 0
    for index in range(len(words)):
        different = words[index] ^ others[index]
        while different:
            flips[np.uint64(count)] = lowest(index, different)
            count, different = count + 1, different & (different - ONE)
    return count
