"""Where the choice of solver matters, at the largest budget. Each point is an instance, placed as in the
footprints. Its colour counts the solvers that are within 1% of the best: dark means that few are. Its shape
is the instance's family.
"""

import pandas as pd

from heavytail.analysis.pca import kind_of
from heavytail.core.files import PathLike
from heavytail.plots import plane, standings, style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "difficulty", {"footprints": "footprints", "features": "features", "variance": "pca_variance"}
)


def plot_difficulty(
    footprints: pd.DataFrame, features: pd.DataFrame, variance: pd.DataFrame, path: PathLike
) -> None:
    """Draw the instances' difficulty at the largest budget."""
    budget, solvers = footprints["evaluations"].max(), footprints["operator"].nunique()
    rows = footprints[footprints["evaluations"] == budget]
    with style.canvas(path, plane.SIZE[0] + 0.6, plane.SIZE[1]) as figure:
        figure.suptitle(f"Difficulty after {budget:,} evaluations")
        axes = figure.subplots()
        if (points := plane.placed(axes, features, variance)) is None:
            return
        points = plane.with_columns(points, rows.groupby(kind_of(rows), as_index=False)["good"].sum())
        colours = standings.count_colours(axes, points["good"], solvers, "solvers within 1% of the best")
        style.legend_below(figure, plane.draw_points(axes, points, colours))
        plane.name_points([(axes, points)])
