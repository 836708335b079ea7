"""Figure 3 of the paper, after {budget} evaluations; higher is better. (a) The paper's measure, the mean
fitness of all runs. A run that still holds more than k stations scores k minus their number, so means at
small k can be negative. (b) The share of runs with at most k stations. (c) The mutual information of those
runs alone, beside the greedy and random baselines. (d) The same, minus the median over the operators at each
k. Bands are 95% confidence intervals of the mean. Where (b) is low, (c) and (d) rest on a few lucky runs.
Standard mutation may flip no bit as ``unif_1_plain``, which is how the paper defines it, and draws again in
that case as ``unif_1``.
"""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.bands import operator_lines
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "Figure 3: mutual information, {budget}",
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
    with style.canvas(path, height=5.6, synthetic=rows["synthetic"].any()) as figure:
        bands = "with 95% intervals" if rows["runs"].min() > 1 else "one run each"
        (every, share), (level, close) = panels = figure.subplots(2, 2)
        figure.suptitle(f"Mutual information after {budget:,} evaluations, {bands}")

        every.set(title="(a) All runs", ylabel="mean fitness: MI (nats), or k − |S|")
        if (rows["mean"] < 0).any():
            every.axhline(0, color=style.GREY, linewidth=0.6)
        operator_lines(every, rows, "k", "mean", markersize=3)
        keys = _baselines(every, baselines)

        share.set(title="(b) Runs that end feasible", ylabel="share of runs (%)", ylim=(-4, 104))
        operator_lines(share, shares, "k", "share", markersize=3)

        level.set(title="(c) Feasible runs", ylabel="mean MI (nats)")
        close.set(title="(d) Feasible runs, close up", ylabel="mean MI − operators' median (nats)")
        if feasible["mean"].notna().any():
            _baselines(level, baselines)
            _feasible(level, feasible, baselines["fitness"])
            median = feasible.groupby("k")["mean"].transform("median")
            _feasible(close, feasible.assign(**{name: feasible[name] - median for name in _INTERVAL}))
        else:
            for axes in (level, close):
                style.explain(axes, "No run has at most k stations at this budget.", 30)
        for axes in panels.flat:
            _k_axis(axes, rows["k"])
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


def _k_axis(axes: Axes, k: pd.Series) -> None:
    margin = max(0.04 * (k.max() - k.min()), 0.5)
    axes.set(xlabel="k (most stations allowed)", xlim=(k.min() - margin, k.max() + margin))
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axes.grid(axis="y")
