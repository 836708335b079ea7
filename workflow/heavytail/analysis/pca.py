"""The plane of the footprints: the first two principal components of the instances' features."""

import json
import logging
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from heavytail.core.files import PathLike
from heavytail.core.names import NOT_FEATURES, enumerated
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
    """The files of features as one sorted table. Its first column is `graph` if all are those of graphs."""
    names, rows, kind = [], [], "graph"
    for path in paths:
        try:
            features = json.loads(Path(path).read_bytes())
            if "graph" in features:
                names.append(features.pop("graph"))
                rows.append({name: features[name] for name in FEATURES} | features)
            else:
                names.append(features.pop(kind := "instance"))
                rows.append(features)
        except (OSError, KeyError, TypeError, ValueError) as error:
            raise HeavytailError(f"{path}: damaged features ({error}). Delete it and run again.") from error
    table = pd.DataFrame(rows, range(len(rows)), list(dict.fromkeys(chain(*rows))))
    table = table.astype(dict.fromkeys(table.select_dtypes(object), float))  # where no row has a value
    table.insert(0, kind, names)
    return table.sort_values(kind, ignore_index=True)


def kind_of(table: pd.DataFrame) -> str:
    """The column that names a table's rows."""
    return "graph" if "graph" in table else "instance"


def feature_names(features: pd.DataFrame) -> list[str]:
    """The columns that are features, with those of graphs first."""
    others = [name for name in features if name not in (*FEATURES, *NOT_FEATURES)]
    return [*(name for name in FEATURES if name in features), *map(str, others)]


def standardized(features: pd.DataFrame, log: bool = True) -> pd.DataFrame:
    """Features with mean 0 and variance 1. Missing and constant values become 0.

    With `log`, the counts among a graph's features are taken as log(1 + x) first.
    """
    values = features[feature_names(features)].astype(float)
    if log:
        counts = [name for name in values if FEATURES.get(name)]
        values[counts] = np.log1p(values[counts])
    spread = values.std(ddof=0)
    varies = spread > 1e-12 * values.abs().max()
    return ((values - values.mean()) / spread.where(varies)).fillna(0.0)


def project(features: pd.DataFrame, log: bool = True) -> Projection:
    """PCA of a table with `graph` or `instance`, and features. A component's largest loading is positive."""
    values, kind = standardized(features, log), kind_of(features)
    _, singular, directions = np.linalg.svd(values.to_numpy(), full_matrices=False)
    singular = singular[singular > 1e-9]
    note = ""
    if len(features) < 3:
        note = f"No PCA: it needs at least 3 {kind}s, and there {'is 1' if len(features) == 1 else 'are 2'}."
    elif len(singular) < 2:
        note = f"No PCA: the {kind}s' features vary in fewer than 2 directions."
    if note:
        loadings, explained = np.full((values.shape[1], 2), np.nan), np.full(2, np.nan)
    else:
        loadings, explained = directions[:2].T, singular**2 / (singular**2).sum()
        loadings = loadings * np.sign(loadings[np.abs(loadings).round(_DECIMALS).argmax(axis=0), [0, 1]])
    points = np.full((len(values), 2), np.nan) if note else values.to_numpy() @ loadings
    return Projection(
        _plane(kind, features[kind], points),
        _plane("feature", values.columns, loadings),
        explained.round(_DECIMALS),
        note,
    )


def _plane(column: str, names: Iterable[str], points: np.ndarray) -> pd.DataFrame:
    pc1, pc2 = points.round(_DECIMALS).T + 0.0  # adding 0 turns -0 into 0
    return pd.DataFrame({column: list(names), "pc1": pc1, "pc2": pc2})


def pca_tables(features: pd.DataFrame, log: bool = True) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The tables `features` or `graph_features`, `pca_loadings` and `pca_variance`."""
    if features.empty:
        raise HeavytailError("there are no features: only graphs and your own problems have any")
    scores, loadings, explained, note = project(features, log)
    if note:  # a suite's footprints do without a PCA
        logger.log(logging.WARNING if "graph" in features else logging.INFO, "%s", note)
    names = feature_names(features)
    # A regular graph has no assortativity.
    if partial := [name for name in names if features[name].isna().any() and not (log and name in FEATURES)]:
        lacking = enumerated(list(features[kind_of(features)][features[partial].isna().any(axis="columns")]))
        logger.warning(
            "the features %s are lacking for %s, so the others' mean stands in", ", ".join(partial), lacking
        )
    constant = ~standardized(features, log).any().to_numpy(bool)
    same = f"The same on every {kind_of(features)} that has it."
    variance = {"component": np.arange(len(explained)) + 1, "explained": explained, "note": note}
    return (
        features.merge(scores, on=kind_of(features)).assign(note=note),
        loadings.assign(note=note or np.where(constant, same, "")),
        pd.DataFrame(variance),
    )
