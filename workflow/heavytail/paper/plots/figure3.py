"""Figure 3 of the paper: the mean fitness of all runs, by the limit k on the number of stations; higher is
better. A run that still holds more than k stations scores k minus their number, so means at small k can be
negative. The lower row tells the lines apart, by how far each operator is behind the best one, on a scale
that is logarithmic beyond 1. Bands are 95% intervals of an operator's mean. Standard mutation may flip no bit
as ``unif_1_plain``, which is how the paper defines it, and draws again in that case as ``unif_1``.
"""

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.paper.plots.limit_axis import limit_axis
from heavytail.paper.readings import MI_BUDGETS, OPERATORS, PLAIN
from heavytail.plots import style
from heavytail.plots.bands import operator_lines
from heavytail.plots.figure import Figure

FIGURE = Figure("Figure 3", {"summary": "mi_summary"}, section="Five results")


def plot_figure3(summary: pd.DataFrame, path: PathLike) -> None:
    """A pair of panels for each of the paper's three budgets."""
    summary, is_narrow = summary[summary["operator"].isin([*OPERATORS, PLAIN])], style.width() < style.NARROW
    with style.canvas(
        path, style.width(), 6.4 if is_narrow else 5.0, synthetic=summary["synthetic"].any()
    ) as figure:
        pairs = figure.subplots(3, 2) if is_narrow else figure.subplots(2, 3).T
        for (means, behind), letter, budget in zip(pairs, "abc", MI_BUDGETS, strict=True):
            rows = summary[summary["evaluations"] == budget]
            means.set_title(f"({letter}) {budget:,} evaluations")
            operator_lines(means, rows, "k", "mean", markersize=2.5, linewidth=0.9)
            _behind(behind, rows)
            for axes in means, behind:
                limit_axis(axes, rows["k"], ticks=4)
                if not axes.get_subplotspec().is_last_row():
                    axes.set_xlabel("")
            if is_narrow or letter == "a":
                means.set_ylabel("mean fitness (nats)")
                behind.set_ylabel("behind the best mean")
        runs = summary["runs"].min()
        note = (
            f"Each dot is the mean of {runs} runs, in its 95% interval."
            if runs > 1
            else "Each dot is one run."
        )
        keys = [style.key(operator) for operator in style.shown(summary["operator"])]
        style.legend_below(figure, keys, note=f"{note} A set S of more than k stations scores k − |S|.")


def _behind(axes: Axes, rows: pd.DataFrame) -> None:
    best = rows.groupby("k")["mean"].transform("max")
    gaps = rows.assign(mean=best - rows["mean"], low=best - rows["high"], high=best - rows["low"])
    operator_lines(axes, gaps, "k", "mean", markersize=2.5, linewidth=0.9)
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    ticks = [0, 1, 3, 10, 30, 100, 300, 1000]
    axes.set_yticks(ticks, map(str, ticks))
    axes.set_ylim(1.4 * max(gaps["mean"].max(), 1), -0.3)
    axes.minorticks_off()
