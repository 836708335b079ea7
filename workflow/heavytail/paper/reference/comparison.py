"""How a study's tables differ from the reference snapshot's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike
from heavytail.errors import HeavytailError
from heavytail.paper.reference.files import changed_settings, portable, read_manifest
from heavytail.tables import read_table

TOLERANCE = 1e-9  # relative, and absolute; later digits depend on the machine

# The columns that name a row, in whichever table has them. Some tables have theirs apart.
_KEYS = (
    *("direction", "reading", "variant", "scale", "statement", "problem", "target", "evaluations", "k", "n"),
    *("m", "min_vertices", "graph", "station", "feature", "component", "comparison", "method", "operator"),
    *("operator_a", "operator_b"),
)
_OWN_KEYS = {
    "claims": ("id",),
    "findings": ("id",),
    "table3": ("evaluations", "comparison", "statistic"),
    "paper_graphs": ("graph",),
    "controls": ("evaluations", "operator", "control"),
    "claim_parts": ("id", "part"),
    "best_stations": ("k", "station"),
    "best_ea_stations": ("k", "station"),
    "lemma_constants": ("statement", "problem", "operator", "n"),
    "rate_fit": ("rate", "lean"),
    "rate_tests": ("rate", "id", "part"),
    "large_guarantees": ("problem", "operator", "run"),
    "guarantee_summary": ("problem", "n", "operator"),
}
_CELLS = ["table", "row", "column", "reference", "study", "difference"]
_PRESENT, _ABSENT = "present", "absent"


class Comparison(NamedTuple):
    """The differences between a snapshot and a study."""

    names: tuple[str, str]  # of the snapshot's study, and of this one
    settings: dict[str, tuple[Any, Any]]
    tables: pd.DataFrame  # a row for each table
    cells: pd.DataFrame  # a row for each cell that differs, and each row or column that one side lacks


def compare(snapshot: Path, tables: Iterable[PathLike], settings: Mapping[str, Any]) -> Comparison:
    """Compare a study's CSV files with the snapshot's of the same names."""
    manifest = read_manifest(snapshot)
    theirs = {Path(name).stem: snapshot / name for name in manifest["files"] if name.endswith(".csv")}
    ours = {Path(path).stem: path for path in tables}
    summary, cells = [], []
    for name in sorted(theirs | ours):
        if name in theirs and name in ours:
            result, table_cells = _compare_table(name, _read(theirs[name]), _read(ours[name]))
            cells += table_cells
        else:
            result = f"only in the {'reference' if name in theirs else 'study'}"
        summary.append((name, result))
    return Comparison(
        (manifest["settings"].get("study"), settings["study"]),
        changed_settings(manifest["settings"], portable(settings)),
        pd.DataFrame(summary, columns=["table", "result"]),
        pd.DataFrame(cells, columns=_CELLS),
    )


def _read(path: PathLike) -> pd.DataFrame:
    try:
        return read_table(path)
    except (OSError, ValueError) as error:
        raise HeavytailError(f"{path}: the table cannot be read ({error}). Restore it.") from error


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) else f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def _by_row(table: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Index rows by their keys as text. Rows with equal keys are numbered."""
    names = pd.Series(
        [", ".join(f"{key}={_text(row[key])}" for key in keys) for row in table.to_dict("records")],
        dtype=object,
    )
    repeats = names.groupby(names).cumcount()
    index = [f"{name} #{count + 1}" if count else name for name, count in zip(names, repeats, strict=True)]
    return table.drop(columns=list(keys)).set_axis(index)


def _compare_table(name: str, reference: pd.DataFrame, study: pd.DataFrame) -> tuple[str, list[tuple]]:
    keys = [key for key in _OWN_KEYS.get(name, _KEYS) if key in reference and key in study]
    reference, study = _by_row(reference, keys), _by_row(study, keys)
    rows = reference.index.intersection(study.index, sort=False)
    cells = [
        (name, *cell)
        for column in reference.columns.intersection(study.columns, sort=False)
        for cell in _changed_cells(reference.loc[rows, column], study.loc[rows, column])
    ]
    changed = len({cell[1] for cell in cells})
    results = [f"{changed} of {len(rows)} shared rows differ" if len(rows) else "no shared rows"]
    sides = {
        "reference": (reference, study, _PRESENT, _ABSENT),
        "study": (study, reference, _ABSENT, _PRESENT),
    }
    for side, (table, other, *presence) in sides.items():
        own_rows, own_columns = table.index.difference(other.index), table.columns.difference(other.columns)
        cells += [(name, row, "", *presence, np.nan) for row in own_rows]
        cells += [(name, "", column, *presence, np.nan) for column in own_columns]
        counts = {"rows": len(own_rows), "columns": len(own_columns)}
        results += [f"{kind} only in the {side}: {count}" for kind, count in counts.items() if count]
    return "; ".join(results) if cells else "equal", cells


def _changed_cells(reference: pd.Series, study: pd.Series) -> Iterator[tuple]:
    if {reference.dtype.kind, study.dtype.kind} <= set("iuf"):
        same = np.isclose(study, reference, rtol=TOLERANCE, atol=TOLERANCE, equal_nan=True)
        differences = study - reference
    else:
        same = reference.map(_text).to_numpy() == study.map(_text).to_numpy()
        differences = pd.Series(np.nan, index=study.index)
    for row in reference.index[~same]:
        yield row, reference.name, _text(reference[row]), _text(study[row]), float(f"{differences[row]:.6g}")


def summary_text(comparison: Comparison) -> str:
    """The settings, verdicts and ranks that differ, and a line on each table."""
    cells = comparison.cells
    verdicts = cells.query("table == 'claims' and column == 'verdict'")[["row", "reference", "study"]]
    ranks = cells.query("table == 'average_ranks' and column == 'average_rank'")
    settings = [(name, *map(_setting, values)) for name, values in sorted(comparison.settings.items())]
    sections = {
        "Settings that differ": pd.DataFrame(
            settings, columns=["setting", "reference", "study"], dtype=object
        ),
        "Verdicts that differ": verdicts.rename(columns={"row": "claim"}),
        "Average ranks that differ": ranks[["row", *_CELLS[3:]]]
        .astype(dict.fromkeys(_CELLS[3:], float))
        .round(2),
        "Tables": comparison.tables,
    }
    reference, study = comparison.names
    outcome = f"{len(cells):,} differences" if len(cells) else "no difference"
    shared = (~comparison.tables["result"].str.startswith("only")).sum()
    head = f"Study {study!r} against the reference {reference!r}: {outcome} in {shared} shared tables.\n"
    return "\n".join(
        [head, *(f"{title}\n{_aligned(table)}" for title, table in sections.items() if len(table))]
    )


def _setting(value: Any) -> str:
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list) else str(value)


def _aligned(table: pd.DataFrame) -> str:
    rows = [list(table), *([str(cell) for cell in row] for row in table.itertuples(index=False))]
    widths = [min(max(map(len, column)), 45) for column in zip(*rows, strict=True)]
    return "".join(f"  {'  '.join(map(str.ljust, row, widths)).rstrip()}\n" for row in rows)
