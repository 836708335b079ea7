"""The best fitness that each solver found within each cost, at the end of its runs; further up and left is
better. A line is what at least half of the runs attained, and its band reaches from the worst run to the
best. With several solvers, a second panel shows how far each line is below the best set that any run found
within that cost. The figure has the first 12 instances, and the table ``fronts`` has all.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("fronts", {"fronts": "fronts", "hypervolume": "hypervolume"})

_MOST_STEPS = 500  # of a line


def plot_fronts(fronts: pd.DataFrame, hypervolume: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `fronts`. The other table has the runs that found no feasible set too."""
    instances, runs = style.in_order(hypervolume["instance"]), hypervolume["run"].nunique()
    shown, solvers = instances[: style.MOST_PANELS], style.shown(hypervolume["operator"])
    with style.canvas(path) as figure:
        which = f" on {len(shown)} of {len(instances)} instances" if shown != instances else ""
        spread = f": median and range of {runs} runs" if runs > 1 else ""
        figure.suptitle(f"Fronts after {hypervolume['evaluations'].max():,} evaluations{which}{spread}")
        columns = 2 if len(solvers) > 1 else 1
        figure.set_figheight(1.1 + len(shown) * (1.7 if len(shown) > 2 else 2.3))
        grid = figure.subplots(len(shown), columns, squeeze=False, sharex="row")
        for panels, name in zip(grid, shown, strict=True):
            _instance(panels, fronts[fronts["instance"] == name], solvers, runs)
            panels[0].set_title(style.label(name, int(15 * style.width())), loc="left", in_layout=True)
        for axes in grid[-1]:
            axes.set_xlabel("cost")
        style.operator_legend(figure, solvers)


def attained(points: pd.DataFrame, costs: np.ndarray, runs: int) -> np.ndarray:
    """Each run's best fitness within each cost, as [run, cost], sorted along the runs. −∞ stands for none."""
    values = np.full((runs, len(costs)), -np.inf)
    for run, front in points.groupby("run"):
        steps = np.append(-np.inf, front["fitness"].to_numpy(float))
        values[run] = steps[front["cost"].to_numpy().searchsorted(costs, "right")]
    return np.sort(values, axis=0)


def _instance(panels: list[Axes], points: pd.DataFrame, solvers: list[str], runs: int) -> None:
    if points.empty:
        for axes in panels:
            style.explain(axes, "No run found a feasible set.", 20)
        return
    costs = np.unique(points["cost"])
    costs = costs[np.unique(np.linspace(0, len(costs) - 1, _MOST_STEPS).round().astype(int))]
    values = {name: attained(rows, costs, runs) for name, rows in points.groupby("operator")}
    best = np.max([own[-1] for own in values.values()], axis=0)
    for axes, zero, label in zip(panels, (0, best), ("fitness", "fitness − best found"), strict=False):
        for place, name in enumerate(name for name in solvers if name in values):
            with np.errstate(invalid="ignore"):
                low, median, high = np.where(
                    np.isfinite(own := values[name][[0, runs // 2, -1]]), own - zero, np.nan
                )
            step = max(1, len(costs) // 5) if len(costs) > bands.MOST_MARKERS else 1
            look: dict[str, Any] = style.line(name) | {"markevery": (place * step // len(solvers), step)}
            axes.plot(costs, median, drawstyle="steps-post", markersize=3.5, linewidth=0.9, **look)
            shade: dict[str, Any] = {"color": look["color"], "alpha": 0.15, "linewidth": 0}
            axes.fill_between(costs, np.where(np.isnan(low), median, low), high, step="post", **shade)
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=bool((costs % 1 == 0).all())))
        axes.set_ylabel(label)
        axes.grid(axis="y")
