"""Evaluations until a run first has the ratio 1/3 − ε/n on synthetic instances: mean and standard error. The
red line is the theorem's bound with a constant of 1, for the studied operator whose bound is lowest. A ring
marks a mean that is only a lower bound, because some runs ended below the ratio and count with their budget.
"""

from typing import Any

import pandas as pd
from matplotlib.lines import Line2D

from heavytail.core.files import PathLike
from heavytail.paper.plots.theory_panels import PROBLEM_TITLES, algorithm_line, algorithms, panels
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Time to the guaranteed ratio", {"summary": "guarantee_summary"}, section="Theory")

_RED = "#CC3311"


def plot_guarantee_evaluations(summary: pd.DataFrame, path: PathLike) -> None:
    """Mean evaluations over n, one panel for each problem."""
    # A single random set does not search, so it has no time to reach anything.
    summary = summary[summary["operator"] != "random_set"]
    bound: dict[str, Any] = {"color": _RED, "marker": "_", "label": "theorem's bound"}
    ring: dict[str, Any] = {
        "color": _RED,
        "marker": "o",
        "mfc": "none",
        "ms": 8,
        "ls": "none",
        "label": "lower bound only",
    }
    with style.canvas(path, height=7.2, synthetic=True) as figure:
        grid = panels(figure, len(PROBLEM_TITLES), 3, sharex=True, sharey="row")
        for axes, (problem, title) in zip(grid, PROBLEM_TITLES.items(), strict=True):
            cases = summary[summary["problem"] == problem]
            for name, rows in cases.groupby("operator"):
                look = algorithm_line(str(name))
                look.update(elinewidth=0.5)
                axes.errorbar(rows["n"], rows["mean_evaluations"], rows["standard_error"].fillna(0), **look)
            cut_short = cases[cases["missed"] > 0]
            axes.plot(cut_short["n"], cut_short["mean_evaluations"], **ring)
            axes.plot(cases.groupby("n")["bound"].min(), **bound)
            axes.set(title=title, yscale="log", xticks=cases["n"].unique())
            axes.set_yticks([], minor=True)
        for axes in grid:
            axes.set_ylim(bottom=0.7)
        grid[-2].set_xlabel("Elements n")
        figure.supylabel("Evaluations to reach 1/3 − ε/n of the optimum: mean ± standard error")
        figure.suptitle("Theorem 4.2 (top row) and Theorem 5.2, with a constant of 1")
        looks = [*map(algorithm_line, algorithms(summary)), bound, ring]
        style.legend_below(figure, [Line2D([], [], **look) for look in looks])
