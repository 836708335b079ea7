"""What a table's values are. The column `based_on` exists only in a suite that goes by hypervolumes."""

from typing import NamedTuple

import pandas as pd

COLUMN = "based_on"


class Basis(NamedTuple):
    """In words."""

    value: str
    goal: str


FITNESS, HYPERVOLUME = Basis("fitness", "the optimum"), Basis("hypervolume", "the whole front")


def basis_of(table: pd.DataFrame) -> Basis:
    return HYPERVOLUME if COLUMN in table else FITNESS


def marked(table: pd.DataFrame, basis: Basis) -> pd.DataFrame:
    return table.assign(**{COLUMN: basis.value}) if basis == HYPERVOLUME else table
