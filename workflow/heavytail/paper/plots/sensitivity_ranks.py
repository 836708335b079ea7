"""The paper does not say how ``unif_1`` ensures a flip, nor which direction undirected edges get. Each column
ranks the study's other operators together with one reading: ``unif_1`` draws again, ``unif_1_shift`` flips
one bit instead of none, and ``unif_1_plain`` may flip none. The shaded column is the paper's Table 2. A
reading fits if its markers are level with those of Table 2 at both budgets. Error bars are one standard error
over graphs.
"""

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("Readings and directions", {"ranks": "sensitivity_ranks"}, section="Sensitivity")

_DIRECTIONS = {"stored": "arcs as stored", "both": "edges in both directions"}


def plot_sensitivity_ranks(ranks: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `sensitivity_ranks`: a row of panels for each budget, a column for each direction."""
    budgets = ranks["evaluations"].nunique()
    with style.canvas(path, height=1.2 + 2.4 * budgets) as figure:
        figure.suptitle("Average rank under each reading of unif_1, ± 1 standard error")
        panels = figure.subplots(budgets, 2, squeeze=False)
        for row, (budget, cases) in zip(panels, ranks.groupby("evaluations"), strict=True):
            for axes, (direction, words) in zip(row, _DIRECTIONS.items(), strict=True):
                axes.set_title(f"{budget:,} evaluations, {words}")
                _panel(axes, cases[cases["direction"] == direction])
        style.operator_legend(figure, sorted(set(ranks["operator"])))


def _panel(axes: Axes, cases: pd.DataFrame) -> None:
    readings = list(cases["reading"].unique())
    operators = len(cases) // len(readings)
    # Each operator keeps a place of its own within a column, so that equal ranks stay visible.
    shift = 0.5 * ((cases.groupby("reading").cumcount() + 0.5) / operators - 0.5)
    ours = cases.assign(x=cases["reading"].map(readings.index) + 1 + shift)
    for operator, rows in ours.groupby("operator"):
        look = style.line(str(operator))
        axes.errorbar(
            rows["x"], rows["average_rank"], rows["standard_error"].fillna(0), linewidth=0.7, **look
        )
    paper = ours[ours["reading"] == readings[0]].assign(x=lambda rows: rows["x"] - 1)
    bands.operator_lines(axes, paper, "x", "published", linestyle="")
    axes.axvspan(-0.5, 0.5, color="#f2f2f2", linewidth=0, zorder=0)
    if paper["published"].isna().all():
        axes.text(
            0, (operators + 1) / 2, paper["note"].iloc[0], rotation=90, ha="center", va="center", size=7
        )
    axes.set_xticks(range(len(readings) + 1), ["Table 2", *readings], size=7)
    axes.set_xlim(-0.5, len(readings) + 0.5)
    bands.rank_axis(axes, operators)
