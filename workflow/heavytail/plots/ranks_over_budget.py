"""The average rank by fitness at every recorded number of evaluations; higher up is better. Where two lines
cross, the better solver depends on the budget. Bands are one standard error over instances. At the first
evaluations the ranks reflect only the starts, and solvers that have reached the optimum tie. A solver that
plans by its budget, such as ``geometric_annealing``, is shown with its longest runs, and may do much better
in the tables of a smaller budget.
"""

import pandas as pd

from heavytail.analysis.basis import FITNESS, basis_of
from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("average rank", {"ranks": "ranks_over_budget"})


def plot_ranks_over_budget(ranks: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `ranks_over_budget`."""
    kind = "graph" if "graphs" in ranks else "instance"
    count, evaluations = ranks[f"{kind}s"].iloc[0], ranks["evaluations"]
    with style.canvas(path) as figure:
        by = "" if basis_of(ranks) == FITNESS else " by hypervolume"
        figure.suptitle(
            f"Average rank{by} on {count} {kind}s, ± 1 standard error"
            if count > 1
            else f"Rank{by} on 1 {kind}"
        )
        axes = figure.subplots()
        rows = bands.with_standard_error(ranks)
        bands.operator_lines(axes, rows, "evaluations", "average_rank")
        bands.evaluations_axis(axes, evaluations)
        bands.rank_axis(axes, ranks["operator"].nunique())
        axes.set_xlabel("evaluations")
        style.operator_legend(figure, ranks["operator"].unique())
