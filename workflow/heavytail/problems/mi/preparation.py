"""Preparing a study's Σ from the data that its settings name."""

import hashlib
import logging
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.core.names import name_of
from heavytail.data import china2019
from heavytail.data.correlation import Correlation, correlate, is_matrix
from heavytail.data.prepared import Info
from heavytail.data.series import parse_series
from heavytail.data.series_sources import DEMO
from heavytail.data.streams import read_bytes
from heavytail.data.tabular.cells import listed
from heavytail.errors import HeavytailError
from heavytail.problems.mi.demo_stations import demo_readings

logger = logging.getLogger(__name__)


def prepare_correlation(
    data: str,
    files: Sequence[PathLike],
    seed: int,
    read: Mapping[str, Any],
    min_coverage: float,
    shrinkage: float,
) -> tuple[Correlation, Info]:
    """Σ for the setting `mi.data`, which stands for `files`, and the facts to store beside it."""
    inputs: dict[str, str] = {}
    is_own, contents = data not in (DEMO, china2019.NAME), _contents(data, files, inputs)
    readings = demo_readings(seed) if data == DEMO else parse_series(contents, read, is_own)
    info: Info = {"name": name_of(Path(data).absolute()), "synthetic": data == DEMO, "inputs": inputs}
    if isinstance(readings.index, pd.RangeIndex):
        info["times"] = len(readings)
    elif not is_matrix(readings):
        first, last = readings.index[[0, -1]]
        hours = len(readings) * (last - first) / pd.Timedelta(hours=len(readings) - 1)
        info |= {"hours": int(hours) if hours % 1 == 0 else hours, "times": len(readings)}
        info |= {"first": first.isoformat(), "last": last.isoformat()}
        data += f", from {first} to {last}"
    try:
        result = correlate(readings, min_coverage, shrinkage)
    except HeavytailError as error:
        raise HeavytailError(f"{data}: {error}") from error
    if is_own and len(dropped := result.report[~result.report["kept"]]):
        names = listed([*dropped["station"]], 4)
        message = "dropped %d of these stations (%s); the table `stations` says why"
        logger.info(message, len(dropped), names, extra={"show": "always"})
    return result, info | {"stations": result.stations, "condition": round(result.condition)}


def _contents(data: str, files: Sequence[PathLike], inputs: dict[str, str]) -> Iterator[tuple[str, bytes]]:
    """Each file's unpacked bytes, whose checksums go to `inputs`. Those of china2019 are known."""
    known = china2019.checksums() if data == china2019.NAME else {}
    for name, file in zip(known or [Path(file).name for file in files], files, strict=True):
        content = read_bytes(file)
        inputs[name] = hashlib.sha256(content).hexdigest()
        if known and inputs[name] != known[name]:
            raise HeavytailError(
                f"{file}: wrong bytes: their SHA-256, unpacked, is {inputs[name]}, not {known[name]}. Put "
                "the original in its place, or move the file away to have it downloaded. To use other daily "
                "files, set mi.data to their folder."
            )
        yield str(file), content
