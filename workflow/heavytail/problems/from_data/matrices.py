"""A dense matrix from an array, a frame, a sparse matrix or a list of rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heavytail.core.memory import check_memory
from heavytail.data.tabular.headers import names_rows
from heavytail.errors import HeavytailError
from heavytail.problems.from_data.labels import distinct_labels, library_of, wrong_type

BLOCK = 2**16  # entries that stay in the CPU's cache


def matrix_of(data: Any) -> tuple[np.ndarray, Sequence[Any]]:
    """The numbers, stored row by row, and the rows' labels. They are copied only if that is not so yet."""
    libraries, labels = library_of(data), None
    if not (isinstance(data, list | tuple) or hasattr(data, "shape")):
        raise wrong_type(data, "a matrix: an array, a frame, or a list of rows")
    if isinstance(data, list | tuple) and len({np.shape(row) for row in data}) > 1:
        raise HeavytailError("the rows of the matrix differ in length")
    shape = np.shape(data) if isinstance(data, list | tuple) else tuple(data.shape)
    if len(shape) != 2 or not all(shape):
        raise HeavytailError(
            "the matrix needs a row for each element and a column for each customer, but its shape is "
            f"{shape}"
        )
    entries = f"the {shape[0]:,} × {shape[1]:,} entries of the matrix"
    if "pandas" in libraries:
        labels, data = distinct_labels(data.index, "rows"), numbers_of(data)
    elif "scipy" in libraries:
        check_memory(shape[0] * shape[1] * data.dtype.itemsize, entries)
        data = data.toarray(order="C")
    elif np.ma.is_masked(data):
        raise HeavytailError("the matrix has masked entries. Fill them, as with matrix.filled(0).")
    matrix = np.asarray(data)
    if matrix.dtype.kind not in "biuf":
        raise HeavytailError(f"the matrix must hold real numbers, and not {matrix.dtype}")
    is_usable = matrix.dtype.isnative and (matrix.dtype.kind != "f" or matrix.dtype.char in "fd")
    if not (is_usable and matrix.flags.c_contiguous):
        dtype = matrix.dtype if is_usable else np.dtype(float)
        if is_usable and matrix.flags.f_contiguous and _is_symmetric(matrix):
            matrix = matrix.T
        else:
            check_memory(matrix.size * dtype.itemsize, entries)
            matrix = np.ascontiguousarray(matrix, dtype)
    return matrix.view(np.uint8) if matrix.dtype == bool else matrix, labels or range(shape[0])


def numbers_of(frame: Any) -> np.ndarray:
    """Of a frame whose columns all hold numbers. A missing one is NaN."""
    for name, dtype in frame.dtypes.items():
        if dtype.kind not in "biuf":
            raise HeavytailError(
                f"the column {name!r} holds {dtype} and not numbers. If it names the rows, make it the "
                f"index, with set_index({name!r})."
            )
    if (
        names_rows(str(first := frame.columns[0]))
        and frame.iloc[:, 0].is_unique
        and (frame.iloc[:, 0] % 1 == 0).all()
    ):
        raise HeavytailError(
            f"the column {first!r} seems to name the rows. Make it the index, with set_index({first!r}), or "
            "else rename it."
        )
    is_plain = len(kinds := set(frame.dtypes)) == 1 and isinstance(kinds.pop(), np.dtype)
    return frame.to_numpy() if is_plain else frame.to_numpy(float, na_value=np.nan)


def _is_symmetric(matrix: np.ndarray) -> bool:
    n, step = len(matrix), 256
    return matrix.shape == (n, n) and all(
        np.array_equal(matrix[i : i + step, j : j + step], matrix[j : j + step, i : i + step].T)
        for i in range(0, n, step)
        for j in range(i, n, step)
    )


def finite_range(matrix: np.ndarray, labels: Sequence[Any], name: str) -> tuple[float, float]:
    """The least and the largest entry, in one pass."""
    least, largest, step = np.inf, -np.inf, max(BLOCK // matrix.shape[1], 1)
    for first in range(0, len(matrix), step):
        block = matrix[first : first + step]
        low, high = float(block.min()), float(block.max())
        if not (np.isfinite(low) and np.isfinite(high)):
            row, column = np.argwhere(~np.isfinite(block))[0]
            raise HeavytailError(
                f"{name} has {block[row, column]} in the row {labels[first + row]!r}, at position {column}. "
                "Every entry must be a finite number."
            )
        least, largest = min(least, low), max(largest, high)
    return least, largest
