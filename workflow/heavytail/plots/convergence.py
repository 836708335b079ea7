"""How the mean cut nears the best one found, in a small panel for each graph."""

import math

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.plots import bands, style

_PANEL = (1.55, 1.3)  # inches
_GAPS = (0, 1, 3, 10, 30, 100)  # percent


def plot_convergence(convergence: pd.DataFrame, path: PathLike, synthetic: bool = False) -> None:
    """Draw the table `convergence`. The figure grows with the graphs, so that panels keep their size."""
    best = convergence["best"].clip(lower=1)
    gap, half = convergence["gap"], 100 * (convergence["high"] - convergence["mean"]) / best
    table = convergence.assign(low=gap - half, high=gap + half)
    graphs = table["graph"].nunique()
    columns = math.ceil(math.sqrt(graphs))
    rows = math.ceil(graphs / columns)
    width, height = max(style.WIDTH, 0.4 + _PANEL[0] * columns), max(4.0, 1.2 + _PANEL[1] * rows)
    with style.canvas(path, width, height, synthetic=synthetic) as figure:
        figure.suptitle("Convergence on each graph" + (", with 95% intervals" if half.notna().any() else ""))
        figure.supylabel("mean cut's gap to the best cut found (%)")
        grid = figure.add_gridspec(rows, columns)
        for place, (graph, points) in enumerate(table.groupby("graph")):
            axes = figure.add_subplot(grid[place])
            _panel(axes, str(graph), points)
            is_lowest = place + columns >= graphs
            axes.tick_params(labelleft=place % columns == 0, labelbottom=is_lowest, labelsize=7)
            axes.set_xlabel("evaluations" if is_lowest else "")
        style.operator_legend(figure, table["operator"].unique())


def _panel(axes: Axes, graph: str, points: pd.DataFrame) -> None:
    axes.set_title(style.plain(graph, 24), size=7.5, y=1, pad=3)
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    axes.set_ylim(-0.1, 100)
    axes.set_yticks(_GAPS, map(str, _GAPS))
    axes.grid(axis="y")
    bands.evaluations_axis(axes, points["evaluations"])
    markers = bands.sparse_markers(points["evaluations"]) | {"markersize": 2}
    bands.operator_lines(axes, points, "evaluations", "gap", linewidth=0.8, **markers)
