"""The job that prepares Σ."""

from typing import Any

import pandas as pd

from heavytail.data.prepared import write_correlation
from heavytail.data.series_preparation import prepare_correlation


def prepare(series: list[str], settings: dict[str, Any], seed: int, sigma_path: str) -> pd.DataFrame:
    """Store Σ, and return the table `stations`."""
    correlation, info = prepare_correlation(files=series, seed=seed, **settings)
    write_correlation(correlation.sigma, info, sigma_path)
    return correlation.report
