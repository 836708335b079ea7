import numpy as np
import pytest

from heavytail.compiling.words import pack, unpack


@pytest.mark.parametrize("spare", [0, 3])
@pytest.mark.parametrize("n", [1, 7, 8, 63, 64, 65, 300])
def test_packing_leaves_nothing_of_the_set_that_was_there(n, spare):
    bits = np.random.default_rng(n).integers(2, size=n, dtype=np.uint8)
    words, again = np.full(-(-n // 64) + spare, 2**64 - 1, np.uint64), np.empty_like(bits)
    pack(bits, words)
    expected = np.packbits(np.pad(bits, (0, 64 * len(words) - n)), bitorder="little")
    assert words.tobytes() == expected.tobytes()
    assert unpack(words, again) == bits.sum() and (again == bits).all()
