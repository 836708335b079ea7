"""The choices that a table of time series may leave open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from heavytail.config.settings import load_settings


@dataclass(frozen=True)
class Options:
    """The settings under `mi.read`; their schema has the meanings and defaults."""

    encoding: str | None
    sheet: str | None
    header_line: int | None
    time_column: str | None
    station_column: str | None
    value_column: str | None
    ignore_columns: Sequence[str]
    pollutant: str
    decimal: str | None
    missing: Sequence[str | float]
    genuine: Sequence[float]
    date_order: str | None
    time_format: str | None
    timezone: str | None
    step: str | None
    repeated: str


def checked_options(given: Mapping[str, Any]) -> Options:
    """`given` over the defaults, checked as the workflow checks `mi.read`."""
    return Options(**load_settings({"mi": {"read": given}})["mi"]["read"])
