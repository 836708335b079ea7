"""What the theory's rules, jobs and figures agree on: names, and which settings give which files."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError

Row = dict[str, Any]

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
    found = re.fullmatch(r"pmut_([0-9.]+)", name)
    return float(found[1]) if found else None


def write_rows(rows: Mapping[str, Iterable[Row]], path: PathLike) -> None:
    """Keep one job's rows of each table, with every digit."""
    text = json.dumps({table: list(its_rows) for table, its_rows in rows.items()})
    with atomic_write(path) as file:
        file.write(text.encode())


def read_rows(paths: Iterable[PathLike]) -> dict[str, list[Row]]:
    """Join what `write_rows` wrote."""
    rows: dict[str, list[Row]] = {}
    for path in paths:
        try:
            for table, its_rows in json.loads(Path(path).read_bytes()).items():
                rows.setdefault(table, []).extend(its_rows)
        except (ValueError, AttributeError, TypeError) as error:
            raise HeavytailError(f"{path}: damaged file ({error}). Delete it and run again.") from error
    return rows


def job_settings(theory: Mapping[str, Any], *keys: str) -> str:
    """These of the settings `theory`, as a job's argument."""
    return json.dumps({key: theory[key] for key in keys}, sort_keys=True)
