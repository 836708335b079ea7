"""The runs against the true optimum, on the graphs where ``tables/optima.csv`` proves it. (a) The mean gap,
on an axis that is linear up to 1% and logarithmic above. (b) The lowest ratio of any run on any graph, with
the 1/3 that the paper's theorem promises for pmut in polynomial time. (c) The share of runs that are optimal.
(d) A dot for each graph at the largest budget, and a bar at the median; the axis is linear up to 0.1% and
logarithmic above.
"""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.paper.optima import ratios
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "Distance from the optimum",
    {"over_budget": "ratios_over_budget", "optima": "optima", "mean_cuts": "mean_cuts"},
    section="Directed cut over the budget",
)

_DECADES = 4  # of evaluations
_MEAN_GAPS, _GAPS = (0, 1, 3, 10, 30, 100), (0, 0.1, 1, 10, 100)  # percent


def plot_optimum_distance(
    over_budget: pd.DataFrame,
    optima: pd.DataFrame,
    mean_cuts: pd.DataFrame,
    path: PathLike,
) -> None:
    """Draw the graphs whose optimum is proven. If there are none, draw all against their upper bounds."""
    proven = optima["proven"].any()
    goal, graphs = ("optimum", optima[optima["proven"]]) if proven else ("upper bound", optima)
    budget = over_budget["evaluations"].max()
    rows = over_budget[over_budget["scope"] == ("proven" if proven else "all")]
    rows = rows[rows["evaluations"] * 10**_DECADES >= budget]
    rows = rows.assign(gap=100 * (1 - rows["mean_ratio"]), share=100 * rows["optimal_share"])
    with style.canvas(path, height=6.0) as figure:
        shown = f"proven on {len(graphs)} of {len(optima)} graphs" if proven else "as no optimum is proven"
        figure.suptitle(f"Distance from the {goal}, {shown}")
        grid = figure.add_gridspec(2)
        upper, lower = map(figure.add_subfigure, (grid[0], grid[1]))
        (mean, lowest), (share, by_graph) = upper.subplots(1, 2), lower.subplots(1, 2, width_ratios=(1, 1.1))
        for axes, column in [(mean, "gap"), (lowest, "lowest_ratio"), (share, "share")]:
            bands.operator_lines(axes, rows, "evaluations", column, linewidth=0.9, markersize=3)
            bands.evaluations_axis(axes, rows["evaluations"])
            axes.set_xlabel("evaluations")
            axes.grid(axis="y")
        mean.set(title="(a) Mean of all runs", ylabel=f"gap to the {goal} (%)")
        mean.set_yscale("symlog", linthresh=1, linscale=0.4)
        mean.set_yticks(_MEAN_GAPS, map(str, _MEAN_GAPS))
        mean.set_ylim(-0.1, 110)
        lowest.set(title="(b) The worst run", ylabel=f"cut / {goal}", ylim=(-0.03, 1.03))
        lowest.axhline(1 / 3, color=style.GREY, linewidth=0.7)
        lowest.text(0.92, 0.31, "1/3", color=style.GREY, va="top", transform=lowest.get_yaxis_transform())
        top = max(1, rows["share"].max())
        share.set(
            title=f"(c) Runs that reach the {goal}",
            ylabel="share of runs (%)",
            ylim=(-0.03 * top, 1.05 * top),
        )
        by_graph.set(title=f"(d) Each graph after {budget:,}", xlabel=f"mean gap to the {goal} (%)")
        _strips(by_graph, mean_cuts[mean_cuts["evaluations"] == budget].merge(graphs, on="graph"))
        style.operator_legend(figure, rows["operator"].unique())


def _strips(axes: Axes, means: pd.DataFrame) -> None:
    """A row of dots for each operator, the best median at the top."""
    gaps = means.assign(gap=100 * (1 - ratios(means["mean"].to_numpy(), means["upper_bound"].to_numpy())))
    medians = (
        gaps.groupby("operator")["gap"].median()[style.shown(gaps["operator"])].sort_values(kind="stable")
    )
    for place, (operator, median) in enumerate(medians.items()):
        values = gaps.loc[gaps["operator"] == operator, "gap"]
        spread = np.linspace(-0.25, 0.25, len(values) + 2)[1:-1]
        axes.plot(values, place + spread, ".", color=style.look(str(operator)).color, ms=3, mew=0)
        axes.vlines(median, place - 0.4, place + 0.4, color="black", linewidth=0.9, zorder=3)
    axes.set_xscale("symlog", linthresh=0.1, linscale=0.4)
    axes.set_xticks(_GAPS, map(str, _GAPS))
    axes.set_yticks(range(len(medians)), [style.label(name, 16) for name in medians.index])
    axes.set(xlim=(-0.03, 130), ylim=(len(medians) - 0.4, -0.6))
    axes.grid(axis="x")
