"""The CSV form of result tables."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike, atomic_write

# Columns of names stay text even where a graph or station is called "007" or "NA".
NAME_COLUMNS = ("graph", "station", "instance", "quantity")

# Columns that are compared exactly keep every digit. Other numbers get 12.
EXACT_COLUMNS = ("fitness", "hypervolume", "cost", "best_found", "best", "target")

# A spreadsheet runs a cell that starts with one of these; an apostrophe before it makes it text.
_FORMULA = r"^(?='*\s*[=+\-@\t\r])"


def exact_array(values: Sequence[float]) -> np.ndarray:
    """Python's numbers as integers or floats; or as objects, if there are integers that no float holds."""
    array = np.array(values)
    rounded = any(old != new for old, new in zip(values, array.tolist(), strict=True) if isinstance(old, int))
    return np.array(values, object) if rounded else array


def exact_concat(parts: Sequence[pd.DataFrame], column: str) -> pd.DataFrame:
    """Tables end to end. `pandas.concat` alone would make floats of the column's large integers."""
    values = exact_array([value for part in parts for value in part[column].tolist()])
    return pd.concat(parts, ignore_index=True).assign(**{column: values})


def _all_digits(cell: object) -> object:
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**63 else cell


def _number(text: str) -> float:
    return int(text) if text.removeprefix("-").isdecimal() else float(text)


def write_table(table: pd.DataFrame, path: PathLike) -> None:
    """Write the DataFrame `table` to `path` as UTF-8 CSV, with a header and without its index.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.

    >>> import pandas as pd
    >>> from heavytail.tables import read_table, write_table
    >>> write_table(pd.DataFrame({"graph": ["007", "=1+1"]}), "names.csv")
    >>> read_table("names.csv")["graph"].tolist()
    ['007', '=1+1']
    """
    table = table.copy()
    for column in table.select_dtypes(include=["object", "string", "category"]):
        is_text = table[column].map(lambda cell: isinstance(cell, str)).astype(bool)
        cells = table[column].astype(object)
        table[column] = cells.mask(is_text, cells.astype(str).str.replace(_FORMULA, "'", regex=True))
    for column in table.columns.intersection(EXACT_COLUMNS):
        table[column] = pd.Series(map(_all_digits, table[column].tolist()), table.index, object)
    with atomic_write(path) as file:
        table.to_csv(file, index=False, float_format="%.12g", lineterminator="\n", encoding="utf-8")


def read_table(path: PathLike) -> pd.DataFrame:
    """Read the result table at `path` as a DataFrame.

    Unlike `pandas.read_csv`, it keeps a name such as `007` or `NA` as text, and every digit of a fitness. It
    also removes the apostrophe that keeps a spreadsheet from taking a name for a formula.

    >>> from heavytail.tables import read_table
    >>> list(read_table("results/reference/tables/average_ranks.csv").columns[:3])
    ['evaluations', 'operator', 'average_rank']
    """
    as_text = dict.fromkeys((*NAME_COLUMNS, *EXACT_COLUMNS), str)
    table = pd.read_csv(path, dtype=as_text, keep_default_na=False, na_values=[""], low_memory=False)
    for column in table.columns.intersection(EXACT_COLUMNS):
        with suppress(ValueError):  # a column of words stays text
            table[column] = exact_array([_number(text) for text in table[column].fillna("nan").tolist()])
    for column in table.select_dtypes(include="string"):
        table[column] = table[column].str.replace("^'" + _FORMULA[1:], "", regex=True)
    return table
