"""Where ``{operator}`` does well, at the largest budget. Each point is an instance, placed by its features,
so that similar instances lie close together. Its colour says how far the solver is from the best solver
there: warm colours are within 1%. Its shape is the instance's family. Instances are named where there is
room.
"""

import pandas as pd

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import plane, standings, style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "footprint, {operator}",
    {"footprints": "footprints", "features": "features", "variance": "pca_variance"},
    per="operator",
)


def plot_footprint(
    footprints: pd.DataFrame, features: pd.DataFrame, variance: pd.DataFrame, operator: str, path: PathLike
) -> None:
    """Draw a solver's footprint at the largest budget."""
    budget = footprints["evaluations"].max()
    rows = only(only(footprints, "evaluations", budget), "operator", operator)
    with style.canvas(path, *plane.SIZE) as figure:
        by = ", by mean cut" if "graph" in rows else ""
        figure.suptitle(f"Footprint of {style.label(operator)} after {budget:,} evaluations{by}")
        axes = figure.subplots()
        if (points := plane.placed(axes, features, variance)) is None:
            return
        points = plane.with_columns(points, rows[rows.columns.intersection(["graph", "instance", "gap"])])
        axes.set_title(f"{standings.count_of_good(points['gap'])} of {len(points)}")
        keys = plane.draw_points(axes, points, standings.gap_colours(points["gap"]))
        style.legend_below(figure, [*standings.gap_keys(points["gap"]), *keys])
        plane.name_points([(axes, points)])
