"""Figure 2 of the paper, for ``{operator}`` at the largest budget. Each point is a graph, placed by the first
two principal components of its features, so that similar graphs lie close together. It is a blue dot where
the operator's mean cut is within 1% of the best operator's, and an orange cross elsewhere. Graphs are named
where there is room; ``tables/graph_features.csv`` places them all.
"""

import pandas as pd

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import plane, style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "footprint, {operator}",
    {"mean_cuts": "mean_cuts", "features": "graph_features", "variance": "pca_variance"},
    per="operator",
    section="Features",
)

# The same for every operator: an operator's own marker can be a cross, which reads as a failure.
_GOOD, _BEHIND = "#0072B2", "#D55E00"


def plot_footprint(
    mean_cuts: pd.DataFrame,
    features: pd.DataFrame,
    variance: pd.DataFrame,
    operator: str,
    path: PathLike,
) -> None:
    """Draw an operator's footprint at the largest budget."""
    budget = mean_cuts["evaluations"].max()
    points = features.merge(only(only(mean_cuts, "evaluations", budget), "operator", operator), on="graph")
    good, rest = points[points["good"]], points[~points["good"]]
    with style.canvas(path, *plane.SIZE) as figure:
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
