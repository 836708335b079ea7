"""How the mean cut nears the best one found, in a panel for each graph or each family of graphs."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.plots import bands, plane, style

MOST_PANELS = 12
_COLUMNS = 3
_DECADES = 3  # of evaluations; before these, all operators are near their random start
_GAPS = (0, 1, 3, 10, 30, 100)  # percent


def plot_convergence(convergence: pd.DataFrame, path: PathLike, synthetic: bool = False) -> None:
    """Draw the table `convergence`."""
    table = panel_gaps(
        convergence[convergence["evaluations"] * 10**_DECADES >= convergence["evaluations"].max()]
    )
    panels = table["panel"].nunique()
    columns = min(_COLUMNS, math.ceil(math.sqrt(panels)))
    rows = math.ceil(panels / columns)
    with style.canvas(path, height=max(4.0, 1.1 + 1.8 * rows), synthetic=synthetic) as figure:
        figure.suptitle("Convergence" + (", with 95% intervals" if table["low"].notna().any() else ""))
        figure.supylabel("mean cut's gap to the best cut found (%)")
        grid = figure.add_gridspec(rows, columns)
        for place, (title, points) in enumerate(table.groupby("panel")):
            axes = figure.add_subplot(grid[place])
            _panel(axes, str(title), points)
            axes.tick_params(labelleft=place % columns == 0)
            axes.set_xlabel("evaluations" if place >= (rows - 1) * columns else "")
        style.operator_legend(figure, table["operator"].unique())


def panel_gaps(convergence: pd.DataFrame) -> pd.DataFrame:
    """Each panel's mean gap over its graphs, with the interval that their runs give."""
    panel = convergence["graph"]
    if panel.nunique() > MOST_PANELS:
        family = plane.families(panel.unique())
        panel = panel.map(family + ": mean of " + family.map(family.value_counts()).astype(str))
    half = 100 * (convergence["high"] - convergence["mean"]) / convergence["best"].clip(lower=1)
    points = convergence.assign(panel=panel, square=half**2).groupby(["panel", "operator", "evaluations"])
    gap, half = points["gap"].mean(), np.sqrt(points["square"].mean() / points.size())
    return pd.DataFrame({"gap": gap, "low": gap - half, "high": gap + half}).reset_index()


def _panel(axes: Axes, title: str, points: pd.DataFrame) -> None:
    axes.set_title(style.plain(title, 28))
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    axes.set_ylim(-0.1, 100)
    axes.set_yticks(_GAPS, map(str, _GAPS))
    axes.grid(axis="y")
    bands.evaluations_axis(axes, points["evaluations"])
    markers = bands.sparse_markers(points["evaluations"])
    bands.operator_lines(axes, points, "evaluations", "gap", linewidth=0.8, **markers)
