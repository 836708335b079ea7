"""What numba does not reach by itself: some CPU instructions, which LLVM emulates if need be, and Python."""

import ctypes
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir

from heavytail.compiling.numba_internals import cgutils, intrinsic

LANES = 8  # 64-bit words in one vector
HALF = LANES // 2

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, LANES)


def aligned_zeros(shape: tuple[int, ...], dtype: type = np.float64) -> np.ndarray:
    """Zeros of 64 bits each that start on a cache line, so that no vector straddles two."""
    spare: np.ndarray = np.zeros(np.prod(shape) + LANES, dtype)
    return spare[-spare.ctypes.data % 64 // 8 :][: np.prod(shape)].reshape(shape)


def _data(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments, with each array replaced by a pointer to its first entry."""
    return [
        context.make_array(kind)(context, builder, value).data
        if isinstance(kind, numba.types.Array)
        else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Ask for an entry that is needed soon. An index past the end is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data, offset = _data(context, builder, signature, arguments)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        options = map(cgutils.int32_t, (0, 3, 1))  # to read, into the nearest cache, as data
        _call(builder, "llvm.prefetch.p0", ir.VoidType(), address, *options)

    return numba.void(array, numba.int64), generate


@intrinsic(prefer_literal=True)
def stack_array(typing_context: Any, length: Any) -> Any:
    """A constant number of words, for a function that may not allocate. They last until it returns."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once(builder, _WORD, size=length.literal_value)

    return numba.types.CPointer(numba.uint64)(length), generate


@intrinsic
def count_differences(
    typing_context: Any,
    rows: Any,
    words: Any,
    chosen: Any,
    inverted: Any,
    count: Any,
    pattern: Any,
    mask: Any,
) -> Any:
    """Σ popcount((rows[chosen[i]] ^ inverted[i] ^ pattern) & mask) over i < count.

    Rows have `words` 64-bit words, a multiple of `LANES`. The sum stays in a vector until the end.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        rows, words, chosen, inverted, count, pattern, mask = _data(context, builder, signature, arguments)

        def vector(data: Any, offset: Any) -> Any:
            return builder.load(builder.bitcast(builder.gep(data, [offset]), _VECTOR.as_pointer()), align=8)

        def repeated(word: Any) -> Any:
            first = builder.insert_element(_VECTOR(None), word, cgutils.int32_t(0))
            return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)(None))

        total = cgutils.alloca_once_value(builder, _VECTOR(None))
        with cgutils.for_range_slice(builder, _WORD(0), words, _WORD(LANES)) as (column, _):
            wanted, kept = vector(pattern, column), vector(mask, column)
            with cgutils.for_range(builder, count) as loop:
                row = builder.zext(builder.load(builder.gep(chosen, [loop.index])), _WORD)
                bits = vector(rows, builder.add(builder.mul(row, words), column))
                bits = builder.xor(bits, repeated(builder.load(builder.gep(inverted, [loop.index]))))
                ones = _call(
                    builder, "llvm.ctpop.v8i64", _VECTOR, builder.and_(builder.xor(bits, wanted), kept)
                )
                builder.store(builder.add(builder.load(total), ones), total)
        return _call(builder, "llvm.vector.reduce.add.v8i64", _WORD, builder.load(total))

    return numba.int64(rows, numba.int64, chosen, inverted, numba.int64, pattern, mask), generate


@intrinsic
def store_and_not(typing_context: Any, target: Any, at: Any, words: Any, first: Any, second: Any) -> Any:
    """`target[at + i] = words[first + i] & ~words[second + i]` for i < `HALF`, as one vector."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, at, words, first, second = _data(context, builder, signature, arguments)
        pointer = ir.VectorType(_WORD, HALF).as_pointer()
        result, kept, cleared = (
            builder.bitcast(builder.gep(data, [offset]), pointer)
            for data, offset in ((target, at), (words, first), (words, second))
        )
        kept, cleared = builder.load(kept, align=8), builder.load(cleared, align=8)
        builder.store(builder.and_(kept, builder.not_(cleared)), result, align=8)

    return numba.void(target, numba.int64, words, numba.int64, numba.int64), generate


def handle(function: Callable[[float, float, float, float], float]) -> np.ndarray:
    """A function's address, for `call_python`, in an array that keeps the function alive."""
    return np.frombuffer((ctypes.py_object * 1)(function), np.intp)  # type: ignore[misc, call-overload]


@intrinsic
def call_python(typing_context: Any, function: Any, first: Any, second: Any, third: Any, fourth: Any) -> Any:
    """Call the function behind a `handle`. numba's `objmode` would compile anew in every job."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, *numbers = _data(context, builder, signature, arguments)
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        boxed = [python.float_from_double(number) for number in numbers]
        result = python.call_function_objargs(builder.inttoptr(builder.load(address), python.pyobj), boxed)
        for number in boxed:
            python.decref(number)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            python.gil_release(lock)
            context.call_conv.return_exc(builder)
        returned = python.float_as_double(result)
        python.decref(result)
        python.gil_release(lock)
        return returned

    return numba.float64(function, *[numba.float64] * 4), generate
