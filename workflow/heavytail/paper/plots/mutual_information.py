"""Mutual information after {budget} evaluations, beside the greedy and random baselines; higher is better.
A run that still holds more than k stations scores k minus their number, so means at small k can be negative.
If there are such runs, two further panels show the share of the others, and their mean alone. The last panel
subtracts the operators' median. Bands are 95% intervals of the mean. Standard mutation may flip no bit as
``unif_1_plain``, which is how the paper defines it, and draws again in that case as ``unif_1``.
"""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.paper.plots.limit_axis import limit_axis
from heavytail.plots import style
from heavytail.plots.bands import operator_lines
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "Mutual information, {budget}",
    {"summary": "mi_summary", "baselines": "mi_baselines"},
    per="budget",
    section="Mutual information",
)

_BASELINES: dict[str, tuple[str, Any]] = {"greedy": ("#117733", "-."), "random": ("#44AA99", (0, (1, 2)))}
_INTERVAL = ["mean", "low", "high"]


def plot_mutual_information(
    summary: pd.DataFrame, baselines: pd.DataFrame, budget: int, path: PathLike
) -> None:
    """Draw the four panels of one budget, from the tables `mi_summary` and `mi_baselines`."""
    rows = only(summary, "evaluations", budget)
    feasible = rows.assign(**{name: rows[f"feasible_{name}"] for name in _INTERVAL})
    shares = rows[["operator", "k"]].assign(share=100 * rows["feasible_runs"] / rows["runs"])
    are_all_feasible = (shares["share"] == 100).all()
    with style.canvas(
        path, height=3.4 if are_all_feasible else 5.6, synthetic=rows["synthetic"].any()
    ) as figure:
        bands = "with 95% intervals" if rows["runs"].min() > 1 else "one run each"
        panels = figure.subplots(1 if are_all_feasible else 2, 2)
        every, *further, close = panels.flat
        figure.suptitle(f"Mutual information after {budget:,} evaluations, {bands}")

        every.set(title="(a) All runs", ylabel="mean fitness: MI (nats), or k − |S|")
        if (rows["mean"] < 0).any():
            every.axhline(0, color=style.GREY, linewidth=0.6)
        operator_lines(every, rows, "k", "mean", markersize=3)
        keys = _baselines(every, baselines)

        title = "(d) Feasible runs, close up" if further else "(b) Close up"
        close.set(title=title, ylabel="mean MI − operators' median (nats)")
        if further:
            share, level = further
            share.set(title="(b) Runs that end feasible", ylabel="share of runs (%)", ylim=(-4, 104))
            operator_lines(share, shares, "k", "share", markersize=3)
            level.set(title="(c) Feasible runs", ylabel="mean MI (nats)")
        if feasible["mean"].notna().any():
            if further:
                _baselines(level, baselines)
                _feasible(level, feasible, baselines["fitness"])
            median = feasible.groupby("k")["mean"].transform("median")
            _feasible(close, feasible.assign(**{name: feasible[name] - median for name in _INTERVAL}))
        else:
            for axes in (level, close):
                style.explain(axes, "No run has at most k stations at this budget.", 30)
        for axes in panels.flat:
            limit_axis(axes, rows["k"])
        style.operator_legend(figure, rows["operator"].unique(), keys)


def _baselines(axes: Axes, baselines: pd.DataFrame) -> list[Line2D]:
    lines = []
    for method, (colour, dashes) in _BASELINES.items():
        rows = baselines[baselines["method"] == method].sort_values("k")
        look = {"color": colour, "linestyle": dashes, "marker": "_" if len(rows) == 1 else "", "ms": 14}
        lines += axes.plot(rows["k"], rows["fitness"], label=f"{method} baseline", **look)
    return lines


def _feasible(axes: Axes, rows: pd.DataFrame, also_show: Iterable[float] = ()) -> None:
    operator_lines(axes, rows, "k", "mean", markersize=3)
    # The interval of two or three runs is so wide that it would hide the means: let it leave the panel.
    steady = rows.loc[rows["feasible_runs"] >= 4, ["low", "high"]].to_numpy().ravel()
    shown = pd.Series([*rows["mean"], *steady, *also_show])
    if margin := 0.06 * (shown.max() - shown.min()):
        axes.set_ylim(shown.min() - margin, shown.max() + margin)
