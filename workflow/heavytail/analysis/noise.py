"""What tables say of noisy instances. The column `noise` exists only in a suite that has one."""

from collections.abc import Collection

import pandas as pd

COLUMN = "noise"
LUCKY = "each value is the luckiest draw, not the set's true value."


def noisy_instances(table: pd.DataFrame) -> set[str]:
    """Those of a table that `mark_rows` has marked."""
    return set(table.loc[table[COLUMN].notna(), "instance"]) if COLUMN in table else set()


def mark_rows(table: pd.DataFrame, noisy: Collection[str]) -> pd.DataFrame:
    """For a table whose rows are each about one instance."""
    if not noisy:
        return table
    return table.assign(**{COLUMN: table["instance"].map(dict.fromkeys(noisy, f"Noisy: {LUCKY}"))})


def mark_all(table: pd.DataFrame, noisy: int, instances: int, left_out: bool = False) -> pd.DataFrame:
    """For a table whose rows sum up all instances, of which so many are noisy."""
    return table.assign(**{COLUMN: _sentence(noisy, instances, left_out)}) if noisy else table


def mark_like(table: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """`mark_all`, for a table that is made from this table of runs."""
    noisy = noisy_instances(runs)
    return mark_all(table, len(noisy), runs["instance"].nunique()) if noisy else table


def caveat(table: pd.DataFrame) -> str:
    """What a figure or page that shows this table must say of noise; empty if there is none."""
    if COLUMN not in table or table[COLUMN].isna().all():
        return ""
    if "instance" in table:
        return _sentence(len(noisy_instances(table)), table["instance"].nunique())
    return str(table[COLUMN].iloc[0])


def _sentence(noisy: int, instances: int, left_out: bool = False) -> str:
    which = f"{noisy} of {instances} instance{'s' if instances > 1 else ''}"
    return f"Noise on {which}{', left out here' if left_out else ''}: {LUCKY}"
