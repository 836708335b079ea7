"""The layer beneath both readers, and the order of the stages above it."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heavytail.data.tabular.matrices import Rectangle
from heavytail.data.tabular.numbers import is_number, meanings, to_float
from heavytail.runtime.fingerprint import module_file, sources


@pytest.mark.parametrize(
    ("package", "unknown"),
    [
        ("tabular", "graph_file|series"),
        ("graph_file.detect", "graph_file/parse"),
        ("graph_file.parse", "graph_file/detect"),
    ],
)
def test_a_stage_knows_nothing_of_the_others(package, unknown):
    data = module_file("heavytail.data").parent
    files = module_file(f"heavytail.data.{package}").parent.glob("*.py")
    used = {source for file in files for source in sources(file) if source.is_relative_to(data)}
    assert used and not [file for file in used if re.match(unknown, file.relative_to(data).as_posix())]


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from([(".", "point"), (",", "comma")]))
def test_graphs_and_series_read_a_number_alike(value, decimal):
    cell = repr(value).replace(".", decimal[0])
    assert is_number(cell) and to_float(cell) == meanings(cell)[decimal[1]] == value


@pytest.mark.parametrize("has_header", [False, True])
@pytest.mark.parametrize("has_index", [False, True])
def test_a_matrix_loses_its_margins_and_short_rows_are_filled(has_header, has_index):
    table = Rectangle(["1", "2"], lambda cell: float(cell or -1))
    table.add(["4", "5", "6"])
    table.add(["7"])
    whole = np.array([[1, 2, -1], [4, 5, 6], [7, -1, -1]])
    matrix = table.matrix(has_header, has_index)
    np.testing.assert_array_equal(matrix.values, whole[has_header:, has_index:])
    assert list(matrix.rows) == ["1", "4", "7"][has_header:] * has_index
    assert list(matrix.columns) == ["1", "2"] * has_header
