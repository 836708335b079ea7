"""Ranks of operators by mean cut (Table 2).

Functions on arrays take mean cuts as [..., graph, operator]. Leading axes, such as a bootstrap's, stay.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from heavytail.analysis.selection import only
from heavytail.errors import HeavytailError


class Cuts(NamedTuple):
    """Every run's cut at one budget. Graphs and operators are sorted by name."""

    graphs: list[str]
    operators: list[str]
    values: np.ndarray  # [graph, operator, run]

    @property
    def means(self) -> pd.DataFrame:
        """Mean cut of each operator (column) on each graph (row)."""
        return pd.DataFrame(self.values.mean(axis=-1), index=self.graphs, columns=self.operators)


def cuts_at(dicut_runs: pd.DataFrame, evaluations: int) -> Cuts:
    """One budget of the table `dicut_runs`, as an array."""
    rows = only(dicut_runs, "evaluations", evaluations).sort_values(["graph", "operator", "run"])
    graphs, operators = sorted(set(rows["graph"])), sorted(set(rows["operator"]))
    counts = rows.groupby(["graph", "operator"]).size()
    if len(counts) != len(graphs) * len(operators) or counts.nunique() > 1:
        raise HeavytailError("dicut_runs: every operator needs the same number of runs on every graph")
    return Cuts(graphs, operators, rows["fitness"].to_numpy(float).reshape(len(graphs), len(operators), -1))


def each_budget(dicut_runs: pd.DataFrame) -> Iterator[tuple[int, Cuts]]:
    """Each budget, ascending, with its cuts."""
    for evaluations in sorted(dicut_runs["evaluations"].unique()):
        yield int(evaluations), cuts_at(dicut_runs, evaluations)


def ranks(mean_cuts: ArrayLike, *, lowest: bool = False) -> np.ndarray:
    """Rank of each operator on each graph: 1 is best, and ties share the mean rank, or the `lowest`."""
    means = np.asarray(mean_cuts)
    own, others = means[..., :, None], means[..., None, :]
    return (others > own).sum(axis=-1) + (1.0 if lowest else ((others == own).sum(axis=-1) + 1) / 2)


def average_ranks(mean_cuts: ArrayLike, *, lowest: bool = False) -> np.ndarray:
    """Mean rank over graphs: [..., operator]."""
    return ranks(mean_cuts, lowest=lowest).mean(axis=-2)


def rank_summary(mean_cuts: pd.DataFrame) -> pd.DataFrame:
    """A row for each operator: its average rank, and the standard error over graphs."""
    return pd.DataFrame(
        {
            "operator": mean_cuts.columns,
            "average_rank": average_ranks(mean_cuts),
            "standard_error": pd.DataFrame(ranks(mean_cuts)).sem().to_numpy(),
            "graphs": len(mean_cuts),
            "average_rank_ties_lowest": average_ranks(mean_cuts, lowest=True),
        }
    )


def stacked(parts: dict[int, pd.DataFrame]) -> pd.DataFrame:
    """Tables of several budgets as one, with `evaluations` as the first column."""
    return pd.concat(parts, names=["evaluations"]).reset_index("evaluations").reset_index(drop=True)


def average_ranks_table(dicut_runs: pd.DataFrame) -> pd.DataFrame:
    """The table `average_ranks`."""
    return stacked({budget: rank_summary(cuts.means) for budget, cuts in each_budget(dicut_runs)})
