"""The jobs on a finished study: its provenance, its pages, and the reference snapshot."""

from typing import Any

import pandas as pd

from heavytail.reporting.comparison import compare, summary_text
from heavytail.reporting.pages import provenance_page, verdicts_page, write_page
from heavytail.reporting.provenance import (
    input_checksums,
    read_provenance,
    time_spent,
    versions,
    write_provenance,
)
from heavytail.reporting.reference import FOLDER, find_snapshot
from heavytail.reporting.snapshot import take_snapshot


def record_provenance(
    settings: dict[str, Any],
    benchmarks: dict[str, list[str]],
    run_code: dict[str, str],
    graphs: str,
    sigma: str,
    path: str,
) -> None:
    specs = [*settings["operators"], *settings["algorithms"], *settings["theory"]["operators"]]
    specs += [name for suite in settings["suites"].values() for name in suite["instances"]]
    record = {
        "settings": settings,
        "versions": versions() | run_code,
        "inputs": input_checksums(graphs, sigma, specs),
        "time": time_spent(benchmarks),
    }
    write_provenance(record, path)


def report_pages(
    claims: pd.DataFrame, parts: pd.DataFrame, record: str, verdicts_path: str, provenance_path: str
) -> None:
    provenance = read_provenance(record)
    write_page(verdicts_page(claims, parts, provenance["settings"]["study"]), verdicts_path)
    write_page(provenance_page(provenance), provenance_path)


def renew_reference(files: list[str], record: str) -> None:
    take_snapshot(files, read_provenance(record), FOLDER)


def compare_with_reference(files: list[str], settings: dict[str, Any]) -> tuple[str, pd.DataFrame]:
    snapshot = find_snapshot()
    comparison = compare(snapshot, files, settings)
    summary = summary_text(comparison)
    print(f"{summary}\nThe reference is {snapshot}. Each difference is in comparison/differences.csv.")
    return summary, comparison.cells
