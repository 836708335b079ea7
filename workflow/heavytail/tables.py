"""The CSV form of result tables."""

import pandas as pd

from heavytail.core.files import PathLike, atomic_write

# Columns of names stay text even where a graph or station is called "007" or "NA".
NAME_COLUMNS = ("graph", "station", "instance")

# A spreadsheet runs a cell that starts with one of these; an apostrophe before it makes it text.
_FORMULA = r"^(?='*\s*[=+\-@\t\r])"


def write_table(table: pd.DataFrame, path: PathLike) -> None:
    """Write UTF-8 CSV with a header and no index, in the order given. No text cell is a formula."""
    table = table.copy()
    for column in table.select_dtypes(include=["object", "string", "category"]):
        is_text = table[column].map(lambda cell: isinstance(cell, str)).astype(bool)
        cells = table[column].astype(object)
        table[column] = cells.mask(is_text, cells.astype(str).str.replace(_FORMULA, "'", regex=True))
    with atomic_write(path) as file:
        table.to_csv(file, index=False, float_format="%.12g", lineterminator="\n", encoding="utf-8")


def read_table(path: PathLike) -> pd.DataFrame:
    """Read what `write_table` wrote. Only an empty cell is missing."""
    table = pd.read_csv(path, dtype=dict.fromkeys(NAME_COLUMNS, str), keep_default_na=False, na_values=[""])
    for column in table.select_dtypes(include="string"):
        table[column] = table[column].str.replace("^'" + _FORMULA[1:], "", regex=True)
    return table
