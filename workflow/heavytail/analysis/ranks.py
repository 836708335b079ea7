"""Ranks of solvers on each instance, and their averages (Table 2).

Functions on arrays take mean cuts as [..., graph, operator]. Leading axes, such as a bootstrap's, stay.
The tables rank exact `Score`s in the place of means.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from heavytail.analysis import noise
from heavytail.analysis.basis import HYPERVOLUME, basis_of
from heavytail.analysis.scores import feasible_of, instance_scores, is_timed, kind_of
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


def arranged(runs: pd.DataFrame, evaluations: int) -> tuple[pd.Index, list[str], pd.DataFrame]:
    """The instances, the operators, and one budget's rows in the order [instance, operator, run]."""
    kind = "instance" if "instance" in runs else "graph"
    rows = only(runs, "evaluations", evaluations).sort_values([kind, "operator", "run"])
    if basis_of(runs) == HYPERVOLUME:  # an infeasible run has none, and goes by its penalty
        rows = rows.assign(fitness=rows["hypervolume"].where(rows["feasible"], rows["fitness"]))
    instances, operators = pd.Index(sorted(set(rows[kind])), name=kind), sorted(set(rows["operator"]))
    counts = rows.groupby([kind, "operator"]).size()
    if len(counts) != len(instances) * len(operators) or counts.nunique() > 1:
        raise HeavytailError(f"every operator needs the same number of runs on every {kind}")
    return instances, operators, rows


def cuts_at(dicut_runs: pd.DataFrame, evaluations: int) -> Cuts:
    """The runs in the table `dicut_runs` at the budget `evaluations`.

    The result has the sorted names of the `graphs` and `operators`, and the cuts as an array `values` of the
    shape [graph, operator, run]. Its `means` are a DataFrame with a column for each operator.

    >>> import pandas as pd
    >>> from heavytail.analysis.ranks import cuts_at
    >>> runs = pd.DataFrame({"operator": ["a", "a", "b", "b"], "run": [0, 1, 0, 1], "fitness": [8, 9, 7, 7]})
    >>> cuts_at(runs.assign(graph="ring", evaluations=100), 100).means
            a    b
    ring  8.5  7.0
    """
    graphs, operators, rows = arranged(dicut_runs, evaluations)
    values = rows["fitness"].to_numpy(float).reshape(len(graphs), len(operators), -1)
    return Cuts(list(graphs), operators, values)


def each_budget(dicut_runs: pd.DataFrame) -> Iterator[tuple[int, Cuts]]:
    """Each budget, ascending, with its cuts."""
    for evaluations in sorted(dicut_runs["evaluations"].unique()):
        yield int(evaluations), cuts_at(dicut_runs, evaluations)


def scores_by_budget(runs: pd.DataFrame) -> dict[int, pd.DataFrame]:
    """For each budget, ascending: the `Score` of each operator (column) on each instance (row)."""
    scores = {}
    for evaluations in sorted(runs["evaluations"].unique()):
        instances, operators, rows = arranged(runs, evaluations)
        fitness, feasible = (
            column.to_numpy().reshape(len(instances), len(operators), -1).tolist()
            for column in (rows["fitness"], feasible_of(rows))
        )
        cells = map(instance_scores, fitness, feasible, _speeds(rows, len(instances), len(operators)))
        scores[int(evaluations)] = pd.DataFrame(list(cells), instances, operators)
    return scores


def _speeds(rows: pd.DataFrame, instances: int, operators: int) -> list[list[Fraction]]:
    """Successes over evaluations, where times decide. With `auto`, most of all runs must succeed."""
    measure = rows["measure"].iloc[0] if "measure" in rows else "auto"
    if "hitting_time" not in rows or measure not in ("auto", "time"):
        return [[Fraction(0)] * operators] * instances
    hit, used = (
        column.to_numpy(np.int64).reshape(instances, operators, -1)
        for column in (rows["hitting_time"].notna(), rows["hitting_time"].fillna(rows["spent"]))
    )
    successes = hit.sum(axis=-1) * (hit.mean(axis=(1, 2)) > (0.5 if measure == "auto" else 0))[:, None]
    totals = zip(successes.tolist(), used.sum(axis=-1).tolist(), strict=True)
    return [list(map(Fraction, *instance)) for instance in totals]


def ranks(mean_cuts: ArrayLike, *, lowest: bool = False) -> np.ndarray:
    """The rank of each operator on each graph, where 1 is the best.

    `mean_cuts` has the shape [..., graph, operator]. Leading axes stay, so one call ranks a whole bootstrap.
    Tied operators share the mean of their ranks, or with `lowest` the lowest of them.

    >>> from heavytail.analysis.ranks import ranks
    >>> print(ranks([[10, 8, 8]]), ranks([[10, 8, 8]], lowest=True))
    [[1.  2.5 2.5]] [[1. 2. 2.]]
    """
    means = np.asarray(mean_cuts)
    own, others = means[..., :, None], means[..., None, :]
    return (others > own).sum(axis=-1) + (1.0 if lowest else ((others == own).sum(axis=-1) + 1) / 2)


def average_ranks(mean_cuts: ArrayLike, *, lowest: bool = False) -> np.ndarray:
    """Each operator's mean rank over the graphs. `mean_cuts` and `lowest` are as for `ranks`.

    >>> from heavytail.analysis.ranks import average_ranks
    >>> print(average_ranks([[10, 8, 9], [5, 4, 6]]))
    [1.5 3.  1.5]
    """
    return ranks(mean_cuts, lowest=lowest).mean(axis=-2)


def rank_summary(mean_cuts: pd.DataFrame) -> pd.DataFrame:
    """A row for each operator: its average rank, and the standard error over instances."""
    places = ranks(mean_cuts)
    return pd.DataFrame(
        {
            "operator": mean_cuts.columns,
            "average_rank": places.mean(axis=0),
            "standard_error": pd.DataFrame(places).sem().to_numpy(),
            f"{kind_of(mean_cuts)}s": len(mean_cuts),
            "average_rank_ties_lowest": average_ranks(-places, lowest=True),
        }
    )


def stacked(parts: dict[int, pd.DataFrame]) -> pd.DataFrame:
    """Tables of several budgets as one, with `evaluations` as the first column."""
    return pd.concat(parts, names=["evaluations"]).reset_index("evaluations").reset_index(drop=True)


def average_ranks_table(runs: pd.DataFrame) -> pd.DataFrame:
    """The table `average_ranks`. A suite's counts the infeasible runs, and where times decide."""
    by_budget = scores_by_budget(runs)
    table = stacked({budget: rank_summary(scores) for budget, scores in by_budget.items()})
    if "feasible" in runs:
        counts = (~runs["feasible"]).groupby([runs["evaluations"], runs["operator"]]).sum()
        table = table.join(counts.rename("infeasible_runs"), on=["evaluations", "operator"])
        table["timed_instances"] = table["evaluations"].map(lambda budget: is_timed(by_budget[budget]).sum())
    else:  # the directed cut's lies beside the paper's Table 2, which has another
        table["convention"] = "in average_rank, ties share the mean rank"
    return noise.mark_like(table, runs)
