"""Figure 2, left and middle: the graphs on which one operator is good."""

import pandas as pd

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import plane, style

# The same for every operator: an operator's own marker can be a cross, which reads as a failure.
_GOOD, _BEHIND = "#0072B2", "#D55E00"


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
    with style.canvas(path, *plane.SIZE, synthetic=synthetic) as figure:
        figure.suptitle(f"Footprint of {style.label(operator)}")
        axes = figure.subplots()
        axes.set_title(f"good on {len(good)} of {len(points)} graphs after {budget:,} evaluations")
        if not plane.has_plane(axes, variance):
            return
        axes.plot(
            good["pc1"],
            good["pc2"],
            "o",
            color=_GOOD,
            mec="white",
            mew=0.4,
            ms=6,
            label="within 1% of the best mean cut",
        )
        axes.plot(rest["pc1"], rest["pc2"], "x", color=_BEHIND, mew=1.3, ms=5, label="more than 1% below")
        style.legend_below(figure, axes.get_lines())
        plane.name_points([(axes, points)])
