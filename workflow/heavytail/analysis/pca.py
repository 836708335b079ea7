"""The plane of Figure 2: the first two principal components of the graphs' features."""

import json
import logging
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

# Each feature, and whether it is a count or a mean of counts.
FEATURES = {
    "vertices": True,
    "edges": True,
    "density": False,
    "max_degree": True,
    "mean_degree": True,
    "assortativity": False,
    "triangles": True,
    "mean_triangles": True,
    "max_triangles": True,
    "mean_clustering": False,
    "global_clustering": False,
    "max_core": True,
    "clique_lower_bound": True,
}
PLANE = ["pc1", "pc2"]
_DECIMALS = 9  # later digits depend on the linear algebra library


class Projection(NamedTuple):
    """A PCA. Where there is no plane, all numbers are NaN and `note` says why."""

    scores: pd.DataFrame  # graph, pc1, pc2
    loadings: pd.DataFrame  # feature, pc1, pc2: vectors of length 1
    explained: np.ndarray  # each component's share of the variance
    note: str


def read_features(paths: Iterable[PathLike]) -> pd.DataFrame:
    """The graphs' feature files as one table, sorted by graph."""
    rows = []
    for path in paths:
        try:
            features = json.loads(Path(path).read_bytes())
            rows.append([features[name] for name in ("graph", *FEATURES)])
        except (OSError, KeyError, TypeError, ValueError) as error:
            raise HeavytailError(f"{path}: damaged features ({error}). Delete it and run again.") from error
    table = pd.DataFrame(rows, columns=["graph", *FEATURES]).astype({"assortativity": float})
    return table.sort_values("graph", ignore_index=True)


def standardized(features: pd.DataFrame, log: bool = True) -> pd.DataFrame:
    """Features with mean 0 and variance 1, counts as log(1 + x). Missing and constant values become 0."""
    values = features[[name for name in FEATURES if name in features]].astype(float)
    if log:
        counts = [name for name in values if FEATURES[name]]
        values[counts] = np.log1p(values[counts])
    spread = values.std(ddof=0)
    varies = spread > 1e-12 * values.abs().max()
    return ((values - values.mean()) / spread.where(varies)).fillna(0.0)


def project(features: pd.DataFrame, log: bool = True) -> Projection:
    """PCA of a table with `graph` and any of `FEATURES`. A component's largest loading is positive."""
    values = standardized(features, log)
    _, singular, directions = np.linalg.svd(values.to_numpy(), full_matrices=False)
    singular = singular[singular > 1e-9]
    note = ""
    if len(features) < 3:
        note = f"No PCA: it needs at least 3 graphs, and there {'is 1' if len(features) == 1 else 'are 2'}."
    elif len(singular) < 2:
        note = "No PCA: the graphs' features vary in fewer than 2 directions."
    if note:
        loadings, explained = np.full((values.shape[1], 2), np.nan), np.full(2, np.nan)
    else:
        loadings, explained = directions[:2].T, singular**2 / (singular**2).sum()
        loadings = loadings * np.sign(loadings[np.abs(loadings).round(_DECIMALS).argmax(axis=0), [0, 1]])
    return Projection(
        _plane("graph", features["graph"], values.to_numpy() @ loadings),
        _plane("feature", values.columns, loadings),
        explained.round(_DECIMALS),
        note,
    )


def _plane(column: str, names: Iterable[str], points: np.ndarray) -> pd.DataFrame:
    pc1, pc2 = points.round(_DECIMALS).T + 0.0  # adding 0 turns -0 into 0
    return pd.DataFrame({column: list(names), "pc1": pc1, "pc2": pc2})


def pca_tables(features: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The tables `graph_features`, `pca_loadings` and `pca_variance`."""
    if features.empty:
        raise HeavytailError("there are no graphs to project: the setting dicut.graphs is empty")
    scores, loadings, explained, note = project(features)
    if note:
        logger.warning("%s", note)
    constant = ~standardized(features).any().to_numpy()
    variance = {"component": np.arange(len(explained)) + 1, "explained": explained, "note": note}
    return (
        features.merge(scores, on="graph").assign(note=note),
        loadings.assign(note=note or np.where(constant, "The same on every graph that has it.", "")),
        pd.DataFrame(variance),
    )
