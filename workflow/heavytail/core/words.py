"""Sets as words of bits."""

from typing import Any

from numba import types
from numba.extending import intrinsic


@intrinsic
def count_ones(context: Any, word: Any) -> Any:
    """In a kernel: how many bits of an integer are set."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.cast(builder, builder.ctpop(arguments[0]), word, types.int64)

    return types.int64(word), generate
