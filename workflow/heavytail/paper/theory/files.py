"""What the theory's rules, jobs and figures agree on: names, and which settings give which files."""

import json
import re
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError

Row = dict[str, Any]

FORMAT = 2
BEST_STATIC = "best_static"
BASELINES = (
    "random_set",
    "random_search",
    "feige_local_search",
    "lee_local_search",
    "double_greedy",
    "gsemo",
)

# Each file, with the parts of which it needs at least one.
TABLE_PARTS = {
    "runtimes": {"onemax", "jump"},
    "jump_sweep": {"jump"},
    "lemma_constants": {"onemax", "jump"},
    "guarantees": {"guarantees"},
    "guarantee_summary": {"guarantees"},
}
FIGURE_PARTS = {
    "runtime_onemax": {"onemax"},
    "runtime_jump": {"jump"},
    "lemma_constants": {"onemax", "jump"},
    "guarantee_ratios": {"guarantees"},
    "guarantee_evaluations": {"guarantees"},
}


def wanted(files: Mapping[str, set[str]], theory: Mapping[str, Any]) -> list[str]:
    """The files that the settings `theory` ask for. An empty list of operators or sizes leaves them out."""
    parts = {
        part
        for part in ("onemax", "jump", "guarantees")
        if theory["operators"] and theory[part]["n"] and theory[part].get("m", True)
    }
    return [name for name, needs in files.items() if needs & parts]


def pmut_beta(name: str) -> float | None:
    """β, if the name is that of a built-in pmut."""
    match = re.fullmatch(r"pmut_([0-9.]+)", name)
    return float(match[1]) if match else None


def write_rows(rows: Mapping[str, Iterable[Row]], path: PathLike) -> None:
    """Keep one job's rows of each table, with every digit."""
    tables = {table: list(table_rows) for table, table_rows in rows.items()}
    with atomic_write(path) as file:
        file.write(json.dumps({"format": FORMAT, "crc32": _checksum(tables), "tables": tables}).encode())


def read_rows(paths: Iterable[PathLike]) -> dict[str, list[Row]]:
    """Join what `write_rows` wrote."""
    rows: dict[str, list[Row]] = {}
    for path in paths:
        try:
            for table, table_rows in _tables(json.loads(Path(path).read_bytes()), path).items():
                rows.setdefault(table, []).extend(table_rows)
        except HeavytailError:
            raise
        except (ValueError, AttributeError, KeyError, TypeError) as error:
            raise HeavytailError(f"{path}: damaged file ({error}). Delete it and run again.") from error
    return rows


def _tables(stored: dict[str, Any], path: PathLike) -> dict[str, list[Row]]:
    if stored.keys() <= TABLE_PARTS.keys():  # format 1 has the tables alone
        return stored
    if stored["format"] > FORMAT:
        raise HeavytailError(f"{path}: written by a newer heavytail (format {stored['format']}). Upgrade.")
    if stored["crc32"] != _checksum(stored["tables"]):
        raise ValueError("wrong checksum")
    return stored["tables"]


def _checksum(tables: dict[str, list[Row]]) -> int:
    return zlib.crc32(json.dumps(tables).encode())
