"""Reading a ready covariance or correlation matrix."""

import logging
import re
from itertools import chain, islice

import numpy as np
import pandas as pd

from heavytail.data import limits
from heavytail.data.correlation import of_covariances
from heavytail.data.libraries import isolated, stored_matrices
from heavytail.data.series.header import no_times
from heavytail.data.series.known import Options
from heavytail.data.series.numbers import NotANumber, Numbers, is_missing
from heavytail.data.tabular.cells import Cell, filled_width, is_comment, key_of, shown, text_of
from heavytail.data.tabular.headers import numbered_names, word_of
from heavytail.data.tabular.matrices import Rectangle
from heavytail.data.tabular.numbers import meanings
from heavytail.data.tabular.sheets import Sheet
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


def stored_matrix(content: bytes, kind: str, name: str, options: Options) -> pd.DataFrame:
    """The one square matrix in a MATLAB or NumPy file, or the one that the setting `sheet` names."""
    arrays = isolated(name, kind.upper(), len(content), stored_matrices, content, kind)
    shapes = {key: values.shape for key, values in arrays.items()}
    square = [key for key, shape in shapes.items() if shape[0] == shape[1] and options.sheet in (None, key)]
    if len(square) != 1:
        raise HeavytailError(f"{name}: one square matrix is needed, of {shapes}. Name it in mi.read.sheet.")
    values = arrays[square[0]]
    limits.check_limit(values.shape[0], limits.MAX_STATIONS, "stations", name)
    dense = values if isinstance(values, np.ndarray) else values.toarray()
    return _frame(dense.astype(float), [], name, options)


def sheet_matrix(sheet: Sheet, options: Options) -> pd.DataFrame:
    """The matrix in a table without times: whole or a triangle, with names above, beside, both or neither."""
    rows = (row[: filled_width(row)] for _, row in sheet.rows() if not is_comment(row))
    head = list(islice(rows, 10))
    # A title, or the size on a line of its own; but a triangle's first row is as short.
    while len(head) > 2 and len(head[0]) == 1 and (len(head[1]) > 2 or not meanings(head[0][0])):
        del head[0]
    if len(head) > 3 and len(head[0]) == 2 and head[0][0] == head[0][1] == str(len(head[1])):  # `n n`
        del head[0]
    if len(head) < 2 or not _are_numbers(head[-1][1:]):
        raise no_times(sheet)
    numbers = Numbers(sheet, lambda: (cell for row in head[1:] for cell in row[1:]), options)
    numbers.codes.clear()  # a covariance may be any number
    table = Rectangle(head[0], numbers.__getitem__)
    try:
        for cells in chain(head[1:], rows):
            table.add(cells)
            if len(table.side) > table.width:
                raise no_times(sheet)
            limits.check_limit(len(table.side) * table.width, limits.MAX_READINGS, "numbers", sheet.name)
        has_header = _has_header(table)
        if (labels := table.width - len(table.side) - (not has_header)) not in (0, 1):
            raise no_times(sheet)
        values, firsts, names = table.matrix(has_header, bool(labels))
    except NotANumber as error:
        raise no_times(sheet, f"no matrix either, as {shown(error.cell)} is no number") from None

    above, beside = [*map(text_of, names)], [*map(text_of, firsts)]
    if above and sorted(above) == sorted(beside):
        values = values[:, [above.index(name) for name in beside]]
    elif above and [*map(_plain, beside)] != [*map(_plain, above)]:
        if not all(map(str.isdecimal, beside)):  # which number the rows
            raise HeavytailError(f"{sheet.name}: a matrix needs the same names above it and beside it.")
        beside = []
    return _frame(values, beside or above, sheet.name, options)


def _has_header(table: Rectangle) -> bool:
    top, side, width = table.top, table.side, table.width
    if len(side) == width or not text_of(top[0]) or not _are_numbers(top[1:]):
        return True
    # Numbers as names: the corner is absent or a word, and the first column repeats the first row.
    is_cornered = len(top) < width or not meanings(top[0])
    return is_cornered and [*map(key_of, top[1 - width :])] == [*map(key_of, side)]


def _are_numbers(cells: list[Cell]) -> bool:
    return all(meanings(cell) or is_missing(cell) for cell in cells)


def _plain(name: str) -> str:
    """A name without what R changes in those of columns."""
    return re.sub(r"^x(?=\d)", "", word_of(name))


def _frame(values: np.ndarray, names: list[str], where: str, options: Options) -> pd.DataFrame:
    size = len(values)
    names = names or numbered_names(size)
    if len({*names} - {""}) != size:
        raise HeavytailError(f"{where}: the matrix has {size} rows, but not as many different names.")
    logger.info("%s: a covariance or correlation matrix of %d stations, not differenced", where, size)
    index, ignored = pd.Index(names, name="station"), options.ignore_columns
    matrix = pd.DataFrame(np.where(np.isnan(values), values.T, values), index, index)
    matrix = matrix.drop(index=ignored, columns=ignored, errors="ignore")
    try:
        of_covariances(matrix)
    except HeavytailError as error:
        way = "If each row, or each column, is the next step, set mi.read.time_format to rows or columns."
        raise HeavytailError(f"{where}: no times in a known mi.read.time_format, and {error} {way}") from None
    return matrix
