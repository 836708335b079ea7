"""What made a study: settings, versions, input checksums and time spent."""

import csv
import json
import math
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from heavytail.core.files import PathLike, atomic_write, sha256
from heavytail.data.prepared import read_correlation
from heavytail.tables import read_table

_PACKAGES = (
    "heavytail",
    "snakemake",
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "igraph",
    "scikit-posthocs",
    "matplotlib",
)


def versions() -> dict[str, str]:
    """Of Python, the system and the packages that results depend on."""
    installed = {"python": platform.python_version(), "system": f"{platform.system()} {platform.machine()}"}
    for package in _PACKAGES:
        try:
            installed[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            installed[package] = "not installed"
    return installed


def input_checksums(
    graphs: PathLike | None, sigma: PathLike | None, code: Iterable[PathLike]
) -> list[dict[str, str]]:
    """The files that a study read, from its table `graphs`, its prepared Σ and the user's Python files."""
    rows: list[tuple[str, ...]] = []
    if graphs:
        for graph in read_table(graphs).itertuples():
            rows.append(("graph", graph.graph, "synthetic" if graph.synthetic else graph.sha256))
    if sigma:
        _, info = read_correlation(sigma)
        rows += [("series", *item) for item in (info["inputs"] or {info["name"]: "synthetic"}).items()]
    rows += [("operator", Path(file).name, sha256(file)) for file in code]
    return [dict(zip(("kind", "name", "sha256"), row, strict=True)) for row in rows]


def time_spent(benchmarks: Mapping[str, Iterable[PathLike]]) -> list[dict[str, Any]]:
    """For each rule, the sums over its jobs' benchmark files. `timed` counts those that can be read."""
    rows = []
    for rule, paths in benchmarks.items():
        jobs = list(map(_benchmark, paths))
        timed = [job for job in jobs if "s" in job]
        row = {
            "rule": rule,
            "jobs": len(jobs),
            "timed": len(timed),
            "seconds": round(sum(job["s"] for job in timed), 1),
            "cpu_seconds": round(sum(job.get("cpu_time", 0) for job in timed), 1),
            "peak_megabytes": round(max((job.get("max_rss", 0) for job in timed), default=0)),
        }
        rows += [row] if jobs else []
    return rows


def _benchmark(path: PathLike) -> dict[str, float]:
    """The numbers of a benchmark file's first row. Snakemake writes NA for a job too short to sample."""
    try:
        with open(path, encoding="utf-8", errors="replace", newline="") as file:
            row = next(csv.DictReader(file, delimiter="\t"), {})
    except (OSError, csv.Error):
        return {}
    numbers = {}
    for column, cell in row.items():
        try:
            numbers[column] = float(cell)
        except (TypeError, ValueError):
            continue
    return {column: number for column, number in numbers.items() if math.isfinite(number)}


def write_provenance(record: Mapping[str, Any], path: PathLike) -> None:
    """Write a record as JSON."""
    with atomic_write(path) as file:
        file.write(json.dumps(record, indent=1).encode() + b"\n")


def read_provenance(path: PathLike) -> dict[str, Any]:
    """Read what `write_provenance` wrote."""
    return json.loads(Path(path).read_bytes())
