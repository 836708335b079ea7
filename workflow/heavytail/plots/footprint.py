"""Figure 2, left and middle: the graphs on which one operator is good."""

from typing import Any

import pandas as pd

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import plane, style


def plot_footprint(
    mean_cuts: pd.DataFrame,
    features: pd.DataFrame,
    variance: pd.DataFrame,
    operator: str,
    path: PathLike,
    synthetic: bool = False,
) -> None:
    """Draw an operator's footprint at the largest budget."""
    budget = mean_cuts["evaluations"].max()
    points = features.merge(only(only(mean_cuts, "evaluations", budget), "operator", operator), on="graph")
    good, rest = points[points["good"]], points[~points["good"]]
    colour, marker, _ = style.look(operator)
    with style.canvas(path, *plane.SIZE, synthetic=synthetic) as figure:
        figure.suptitle(f"Footprint of {style.label(operator)}")
        axes = figure.subplots()
        axes.set_title(f"good on {len(good)} of {len(points)} graphs after {budget:,} evaluations")
        if not plane.has_plane(axes, variance):
            return
        filled: dict[str, Any] = {
            "color": colour,
            "marker": marker,
            "label": "within 1% of the best mean cut",
        }
        hollow: dict[str, Any] = {
            "color": style.GREY,
            "marker": "o",
            "markerfacecolor": "white",
            "label": "more than 1% below",
        }
        for rows, look in ((good, filled), (rest, hollow)):
            axes.plot(rows["pc1"], rows["pc2"], linestyle="", markersize=5, markeredgewidth=0.7, **look)
        style.legend_below(figure, axes.get_lines())
        plane.name_points([(axes, points)])
