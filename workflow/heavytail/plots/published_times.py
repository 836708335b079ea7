"""Our evaluations to the optimum over the published ones, with a 95% interval for each instance and solver. A
ring marks a ratio that differs from 1 by Welch's test, after Holm's correction over the suite. A grey stroke
shows our exact expected time over the published one.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from heavytail.analysis.basis import basis_of
from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("published times", {"times": "published_times"})

_EXACT: dict[str, Any] = {"marker": "|", "markersize": 7, "color": style.GREY, "linestyle": ""}
_DIFFERS: dict[str, Any] = {
    "marker": "o",
    "markersize": 10,
    "color": "black",
    "fillstyle": "none",
    "linestyle": "",
}


def plot_published_times(times: pd.DataFrame, path: PathLike) -> None:
    """One panel for each source, with a band for each instance and a row in it for each solver."""
    times = times[times["operator"].isin(style.shown(times["operator"]))]
    if times.empty:
        with style.canvas(path, height=1.5) as figure:
            style.explain(figure.subplots(), "None of the solvers in figures.solvers has a published time.")
        return
    sources = [rows for _, rows in times.groupby("source", sort=False)]
    heights = [
        0.4 + rows["instance"].nunique() * (0.05 + 0.1 * rows["operator"].nunique()) for rows in sources
    ]
    with style.canvas(path, height=1.1 + sum(heights)) as figure:
        panels = figure.subplots(len(sources), squeeze=False, sharex=True, height_ratios=heights)[:, 0]
        for axes, rows in zip(panels, sources, strict=True):
            _panel(axes, rows)
        _ratio_axis(panels[-1], basis_of(times).goal)
        extra = [Line2D([], [], label="exact time", **_EXACT)] if times["exact_time"].notna().any() else []
        extra += [Line2D([], [], label="differs", **_DIFFERS)] if "differs" in set(times["verdict"]) else []
        style.operator_legend(figure, times["operator"].unique(), extra)


def _panel(axes: Axes, table: pd.DataFrame) -> None:
    instances, operators = style.in_order(table["instance"]), style.shown(table["operator"])
    for place, operator in enumerate(operators):
        rows = table[table["operator"] == operator]
        heights = rows["instance"].map(instances.index) + 0.85 * ((place + 0.5) / len(operators) - 0.5)
        line: dict[str, Any] = style.line(operator) | {"linestyle": ""}
        is_drawn, differs = np.isfinite(rows["ratio"]) & (rows["ratio"] > 0), rows["verdict"] == "differs"
        axes.hlines(heights, rows["ratio_low"], rows["ratio_high"], color=line["color"])
        axes.plot(rows["ratio"].where(is_drawn), heights, **line)
        axes.plot((rows["exact_time"] / rows["their_time"]).where(is_drawn), heights, **_EXACT)
        axes.plot(rows["ratio"][differs], heights[differs], **_DIFFERS)
        for height in heights[~is_drawn]:
            note = f" no ratio: one side never reached {basis_of(table).goal}"
            axes.text(0, height, note, color=line["color"], va="center", transform=axes.get_yaxis_transform())
    for band in range(0, len(instances), 2):
        axes.axhspan(band - 0.5, band + 0.5, color="#f3f3f3", zorder=0, linewidth=0)
    axes.axvline(1, color=style.GREY, linewidth=0.6, zorder=1)
    axes.set_yticks(range(len(instances)), [style.label(name, 32) for name in instances])
    axes.set_ylim(len(instances) - 0.5, -0.5)
    axes.set_title(style.plain(str(table["source"].iloc[0]), 60))


def _ratio_axis(axes: Axes, goal: str) -> None:
    axes.set(xscale="log", xlabel=f"Our evaluations to {goal}, over theirs")
    low, high = axes.get_xlim()
    wide = LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,))
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5]) if high < 5 * low else wide)
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
