"""What the algorithms have recorded with ``problem.record``, over the evaluations. A line is the median over
the runs that have recorded a number so far, and its band holds the middle half of them. A run that has ended
keeps its last number. Each quantity has a panel for each instance; if that would be more than 12 panels, it
has one for the runs on all instances.
"""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from heavytail.analysis.appearance import by_numbers
from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("recorded quantities", {"recorded": "recorded"})


def plot_recorded(recorded: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `recorded`."""
    recorded = recorded[recorded["operator"].isin(style.shown(recorded["operator"]))]
    if recorded.empty:
        with style.canvas(path, height=1.5) as figure:
            style.explain(figure.subplots(), "No solver has recorded a number with problem.record.")
        return
    count = recorded["instance"].nunique()
    is_pooled = count > 1 and count * recorded["quantity"].nunique() > style.MOST_PANELS
    parts = recorded.assign(instance=f"{count} instances") if is_pooled else recorded
    groups = dict(list(parts.groupby(["quantity", "instance"])))
    keys = [
        (quantity, name)
        for quantity in by_numbers(parts["quantity"])
        for name in style.in_order(parts["instance"])
    ]
    keys = [key for key in keys if key in groups]
    with style.canvas(path) as figure:
        figure.suptitle("Recorded by the algorithms: median and middle half of the runs")
        panels = style.panels(figure, len(keys))
        for axes, (quantity, name) in zip(panels, keys, strict=True):
            axes.set(title=style.panel_title(name), ylabel=style.quantity(quantity))
            _panel(axes, groups[quantity, name])
        bands.label_last_row(panels, "evaluations")
        style.operator_legend(figure, recorded["operator"].unique())


def _panel(axes: Axes, rows: pd.DataFrame) -> None:
    values = rows["value"].where(np.isfinite(rows["value"])).groupby([rows["operator"], rows["evaluations"]])
    points = (
        values.quantile(np.array([0.25, 0.5, 0.75]))
        .unstack()
        .set_axis(["low", "y", "high"], axis=1)
        .reset_index()
    )
    bands.operator_lines(axes, points, "evaluations", "y", markersize=3.5)
    bands.evaluations_axis(axes, points["evaluations"])
    if points["low"].min() > 0 and points["high"].max() > 100 * points["low"].min():
        axes.set_yscale("log")
        axes.minorticks_off()
    axes.grid(axis="y")
