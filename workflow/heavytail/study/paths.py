"""Where a study's files are."""

from typing import NamedTuple

DOWNLOADED_GRAPH = "resources/graphs/{graph}.zip"
DOWNLOADED_DAY = "resources/no2/{day}"


class Paths(NamedTuple):
    results: str
    prepared: str
    runs: str
    tables: str
    figures: str
    report: str
    logs: str
    benchmarks: str  # a rule's second log gets the time and memory that its job took


def paths_of(study: str) -> Paths:
    results = f"results/{study}"
    return Paths(results, *(f"{results}/{folder}" for folder in Paths._fields[1:]))
