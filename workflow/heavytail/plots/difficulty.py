"""Figure 2 of the paper, right, at the largest budget. Each point is a graph, placed as in the footprints.
Its colour counts the operators whose mean cut is within 1% of the best: dark means that few are, so that the
choice of operator matters. Its shape is the graph's family, the part of its name before the first hyphen.
"""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm
from matplotlib.lines import Line2D

from heavytail.core.files import PathLike
from heavytail.plots import plane, style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "difficulty",
    {"mean_cuts": "mean_cuts", "features": "graph_features", "variance": "pca_variance"},
    section="Features",
)


def plot_difficulty(
    mean_cuts: pd.DataFrame,
    features: pd.DataFrame,
    variance: pd.DataFrame,
    path: PathLike,
) -> None:
    """Draw the graphs' difficulty at the largest budget."""
    budget, operators = mean_cuts["evaluations"].max(), mean_cuts["operator"].nunique()
    counts = mean_cuts[mean_cuts["evaluations"] == budget].groupby("graph", as_index=False)["good"].sum()
    points = features.merge(counts, on="graph")
    with style.canvas(path, plane.SIZE[0] + 0.6, plane.SIZE[1]) as figure:
        figure.suptitle(f"Difficulty after {budget:,} evaluations")
        axes = figure.subplots()
        if not plane.has_plane(axes, variance):
            return
        family = plane.families(points["graph"])
        markers = plane.family_markers(family)
        colours = colormaps["viridis"].resampled(operators)
        steps = BoundaryNorm(np.arange(operators + 1) + 0.5, operators)
        for name, marker in markers.items():
            rows = points[(family == name).to_numpy()]
            dots = axes.scatter(rows["pc1"], rows["pc2"], 30, rows["good"], marker=marker, cmap=colours)
            dots.set(norm=steps, edgecolor="black", linewidth=0.4)
        bar = figure.colorbar(dots, ticks=range(1, operators + 1), aspect=30)
        bar.set_label("operators within 1% of the best mean cut")
        bar.minorticks_off()
        if len(markers) > 1:
            keys = [
                Line2D([], [], color=style.GREY, linestyle="", marker=marker, label=style.plain(name, 16))
                for name, marker in markers.items()
            ]
            style.legend_below(figure, keys)
        plane.name_points([(axes, points)])
