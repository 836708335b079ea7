"""How far each solver's mean is below the best value; lower is better. That value is the optimum if a suite
knows it, and otherwise the best that any run found. An infeasible run counts as a gap of 100%. A panel is one
instance or, with more than 12, the mean over a family; the table ``convergence`` has each instance. The gap's
axis is linear up to 1% and logarithmic above. Bands are 95% confidence intervals over runs. A solver that
plans by its budget, such as ``geometric_annealing``, is shown with its longest runs, and may do much better
in the tables of a smaller budget.
"""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from heavytail.analysis.basis import FITNESS, basis_of
from heavytail.core.files import PathLike
from heavytail.plots import bands, plane, style
from heavytail.plots.figure import Figure

FIGURE = Figure("convergence", {"convergence": "convergence"})

_DECADES = 3  # of evaluations; before these, all solvers are near their start
_GAPS = (0, 1, 3, 10, 30, 100)  # percent


def plot_convergence(convergence: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `convergence`, up to where it stops changing."""
    table = panel_gaps(convergence)
    with style.canvas(path) as figure:
        figure.suptitle("Convergence" + (", with 95% intervals" if table["low"].notna().any() else ""))
        best = "value" if basis_of(convergence) == FITNESS else "hypervolume"
        figure.supylabel(f"mean gap to the best {best} (%)")
        titles = style.in_order(table["panel"])
        panels = style.panels(figure, len(titles), sharey=True)
        for axes, title in zip(panels, titles, strict=True):
            _panel(axes, title, _changing(table[table["panel"] == title]))
        bands.label_last_row(panels, "evaluations")
        style.operator_legend(figure, table["operator"])


def panel_gaps(convergence: pd.DataFrame) -> pd.DataFrame:
    """Each panel's mean gap over its instances, with the interval that their runs give."""
    panel = convergence["graph" if "graph" in convergence else "instance"]
    if panel.nunique() > style.MOST_PANELS:
        family = plane.families(panel.unique())
        panel = panel.map(family + ": mean of " + family.map(family.value_counts()).astype(str))
    squares = convergence.assign(panel=panel, square=convergence["gap_margin"] ** 2)
    points = squares.groupby(["panel", "operator", "evaluations"])
    gap, half = points["gap"].mean(), np.sqrt(points["square"].mean() / points.size())
    return pd.DataFrame({"gap": gap, "low": gap - half, "high": gap + half}).reset_index()


def _changing(points: pd.DataFrame) -> pd.DataFrame:
    """The last decades in which some gap still falls."""
    evaluations = points["evaluations"]
    falling = evaluations[points.groupby("operator")["gap"].diff() < 0]
    last = min(evaluations.max(), 2 * falling.max()) if len(falling) else evaluations.max()
    return points[evaluations.between(last / 10**_DECADES, last)]


def _panel(axes: Axes, title: str, points: pd.DataFrame) -> None:
    axes.set_title(style.panel_title(title))
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    axes.set_ylim(-0.1, 110)
    axes.set_yticks(_GAPS, map(str, _GAPS))
    axes.grid(axis="y")
    bands.evaluations_axis(axes, points["evaluations"])
    bands.operator_lines(axes, points, "evaluations", "gap", linewidth=0.8, markersize=3.5)
