"""`mi:<data>`: The mutual information between the stations in the set and the rest, in nats."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.data import china2019
from heavytail.data.mirror import Mirror
from heavytail.data.prepared import read_correlation, run_facts
from heavytail.data.series_sources import DEMO, input_files
from heavytail.errors import HeavytailError
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs, SeriesSource

ARGUMENT = "data"
EXAMPLES = ["mi:demo"]
DECIMALS = 9  # in tables; later digits depend on the linear algebra library


def needs(argument: str, mirror: Mirror) -> Needs:
    if not argument:
        raise HeavytailError(f"mi: takes the data of stations: {DEMO}, {china2019.NAME}, a file or a folder.")
    try:
        files = input_files(argument, mirror, Path("resources", "no2"))
    except HeavytailError as error:
        raise HeavytailError(str(error).replace("mi.data", f"mi:{argument}", 1)) from None
    # Until the data are read, guess the stations from the bytes: a table has more rows than columns.
    size = math.inf if argument == china2019.NAME else sum(file.stat().st_size for file in files)
    stations = min(1500, math.sqrt(size))
    return Needs(seconds=1e-5 + 4e-14 * stations**3, prepared=SeriesSource(argument, files))


def load(argument: str, file: str, largest_k: int = 1) -> Instance:
    """If the study names a `largest_k` above the number of stations, none of its runs starts."""
    from heavytail.problems.mi.plain import check_k

    sigma, info = read_correlation(file)
    check_k(largest_k, len(sigma))
    return _instance(sigma, info["stations"], run_facts(info) | {"problem": "suite_mi"})


def from_data(data: Any, min_coverage: float = 0.8, shrinkage: float = 0.0) -> Instance:
    from heavytail.problems.from_data.readings import correlation_of

    return _instance(*correlation_of(data, min_coverage, shrinkage), {})


def _instance(sigma: np.ndarray, labels: list[Any], facts: dict[str, Any]) -> Instance:
    from heavytail.problems.mi.plain import MutualInformation
    from heavytail.problems.mi.state import mi_instance

    return mi_instance(MutualInformation(sigma), len(sigma))._replace(
        least_feasible=-math.inf,
        capacity=math.inf,
        labels=labels,
        effort=4000 * len(sigma),
        moves_slowly=True,
        facts=facts | {"decimals": DECIMALS},
    )
