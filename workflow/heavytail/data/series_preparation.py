"""Preparing a study's Σ from the data that its settings name."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.core.names import name_of
from heavytail.data import china2019
from heavytail.data.correlation import Correlation, correlate
from heavytail.data.demo_stations import demo_readings
from heavytail.data.prepared import Info
from heavytail.data.series import parse_series
from heavytail.data.series.options import checked_options
from heavytail.data.series_sources import DEMO
from heavytail.data.streams import read_bytes
from heavytail.errors import HeavytailError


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
    if data == DEMO:
        readings = demo_readings(seed)
    else:
        contents = _china2019(files, inputs) if data == china2019.NAME else _own(files, inputs)
        readings = parse_series(contents, checked_options(read))
    first, last = readings.index[[0, -1]]
    try:
        result = correlate(readings, min_coverage, shrinkage)
    except HeavytailError as error:
        raise HeavytailError(f"{data}, from {first} to {last}: {error}") from error
    step = readings.index[1] - first
    hours = len(readings) * step / pd.Timedelta(hours=1)
    return result, {
        "name": name_of(Path(data).absolute()),
        "synthetic": data == DEMO,
        "stations": result.stations,
        "hours": int(hours) if hours % 1 == 0 else hours,
        "times": len(readings),
        "first": first.isoformat(),
        "last": last.isoformat(),
        "condition": round(result.condition),
        "inputs": inputs,
    }


def _own(files: Sequence[PathLike], inputs: dict[str, str]) -> Iterator[tuple[str, bytes]]:
    """Each file's unpacked bytes, whose checksums go to `inputs`."""
    for file in files:
        content = read_bytes(file)
        inputs[Path(file).name] = hashlib.sha256(content).hexdigest()
        yield str(file), content


def _china2019(files: Sequence[PathLike], inputs: dict[str, str]) -> Iterator[tuple[str, bytes]]:
    """As `_own`, under the names of the plain files, and only if the checksums are the known ones."""
    for (name, expected), file in zip(china2019.checksums().items(), files, strict=True):
        content = read_bytes(file)
        inputs[name] = hashlib.sha256(content).hexdigest()
        if inputs[name] != expected:
            raise HeavytailError(
                f"{file}: wrong bytes: their SHA-256, unpacked, is {inputs[name]}, not {expected}. Delete "
                "the file to download it again. To use other daily files, set mi.data to their folder."
            )
        yield str(file), content
