"""The results at the largest budget against a parameter that the study sweeps, with 95% intervals over runs.
Where most runs reach the optimum, the figure shows the expected evaluations to it, and lower is better; rings
mark exact expected times. Elsewhere it shows the mean fitness of the feasible runs, and higher is better.
Level lines are the solvers that lack the parameter. With more than 12 instances, a parameter of the solvers
is shown by the average rank.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter
from scipy.special import stdtrit

from heavytail.analysis.appearance import by_numbers
from heavytail.analysis.basis import basis_of
from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("against {parameter}", {"by_parameter": "by_parameter"}, per="parameter")

_EXACT: dict[str, Any] = {
    "marker": "o",
    "markersize": 8,
    "fillstyle": "none",
    "markeredgewidth": 0.5,
    "linestyle": "",
}
_LABELS = {
    "time": "evaluations to {goal}",
    "fitness": "mean {value}",
    "rank": "average rank (1 is best)",
}


def plot_parameter(by_parameter: pd.DataFrame, parameter: str, path: PathLike) -> None:
    """Draw one parameter of the table `by_parameter`."""
    rows = only(by_parameter, "parameter", parameter)
    rows = rows[rows["operator"].isin(style.shown(rows["operator"]))]
    name, of_solvers = style.quantity(parameter), (rows["of"] == "operator").any()
    with style.canvas(path) as figure:
        if rows["value"].isna().all():
            return style.explain(figure.subplots(), "The setting figures.solvers leaves out this sweep.")
        figure.suptitle(f"Against {name}, within {rows['evaluations'].iloc[0]:,} evaluations; 95% intervals")
        parts = _of_solvers(rows) if of_solvers else _of_instances(rows)
        panels = style.panels(figure, len(parts))
        for axes, (title, (measure, points)) in zip(panels, parts.items(), strict=True):
            points = points.assign(x=_x_axis(axes, points["value"])).sort_values("x")
            if per_n := parameter == "n" and measure == "time" and not of_solvers:  # or the lines would crowd
                times = points.columns.intersection(["y", "low", "high", "exact"])
                points[times] = points[times].div(points["x"], axis="index")
            label = _LABELS[measure].format(**basis_of(rows)._asdict()).replace(" the ", " ")
            axes.set(
                title=style.panel_title(title, is_family=not of_solvers),
                ylabel=f"{label} / n" if per_n else label,
            )
            keys = (_families if of_solvers else _solvers)(axes, points)
            _y_axis(axes, measure, points)
        bands.label_last_row(panels, name)
        if len(panels) > 1 and len({axes.get_ylabel() for axes in panels}) == 1:
            figure.supylabel(panels[0].get_ylabel())
            for axes in panels:
                axes.set_ylabel("")
        exact = [Line2D([], [], color=style.GREY, label="exact", **_EXACT)]
        style.legend_below(figure, keys + exact * any("exact" in points for _, points in parts.values()))


def _of_solvers(rows: pd.DataFrame) -> dict[str, tuple[str, pd.DataFrame]]:
    """A panel for each instance, or one for all if they are many."""
    if (count := rows["instance"].nunique()) <= style.MOST_PANELS:
        return {name: _measured(rows[rows["instance"] == name]) for name in style.in_order(rows["instance"])}
    ranks = rows.groupby(["operator", "family", "value"], dropna=False)["rank"]
    mean, margin = ranks.mean(), stdtrit(count - 1, 0.975) * ranks.sem()
    points = pd.DataFrame({"y": mean, "low": mean - margin, "high": mean + margin}).reset_index()
    return {f"{count} instances": ("rank", points)}


def _of_instances(rows: pd.DataFrame) -> dict[str, tuple[str, pd.DataFrame]]:
    """A panel for each family of instances."""
    return {name: _measured(rows[rows["family"] == name]) for name in by_numbers(rows["family"])}


def _measured(rows: pd.DataFrame) -> tuple[str, pd.DataFrame]:
    """Times if they decide on half of the instances or more, and else the mean of the feasible runs."""
    if (rows["measure"] == "time").mean() < 0.5:
        count = rows["feasible_runs"]
        measure, y, margin = "fitness", rows["mean"], stdtrit(count - 1, 0.975) * rows["sd"] / np.sqrt(count)
    else:
        measure, y, margin = "time", rows["ert"], rows["ert_margin"]
        rows = rows.assign(exact=rows["exact_time"]) if rows["exact_time"].notna().any() else rows
    return measure, rows.assign(y=y, low=y - margin, high=y + margin)


def _x_axis(axes: Axes, values: pd.Series) -> pd.Series:
    """Where each value lies. Words, and lists, are spaced evenly."""
    x = pd.to_numeric(values, errors="coerce")
    if x.count() < values.count():
        words = by_numbers(values.dropna().astype(str))
        axes.set_xticks(range(len(words)), [style.plain(word, 12) for word in words])
        return values.map({word: place for place, word in enumerate(words)})
    if x.min() > 0 and x.max() >= 10 * x.min():
        axes.set_xscale("log")
    if (ticks := sorted(set(x.dropna()))) and len(ticks) <= 4:
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.xaxis.set_minor_formatter(NullFormatter())
    return x


def _y_axis(axes: Axes, measure: str, points: pd.DataFrame) -> None:
    axes.grid(axis="y")
    if measure == "rank":
        axes.invert_yaxis()
    elif measure == "time" and (y := points["y"]).max() > 10 * y.min():
        axes.set(yscale="log", ylim=(y.min() / 2, y.max() * 2))
        axes.yaxis.set_minor_formatter(NullFormatter())
        if y.max() < 100 * y.min():  # a single power of ten would give no scale
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.yaxis.set_major_formatter("{x:,.12g}")


def _solvers(axes: Axes, points: pd.DataFrame) -> list[Line2D]:
    """A line for each solver."""
    bands.operator_lines(axes, points, "x", "y")
    _exact(axes, points)
    return [Line2D([], [], **style.line(name)) for name in style.shown(points["operator"])]


def _families(axes: Axes, points: pd.DataFrame) -> list[Line2D]:
    """A line for each family of solvers, in the look of its first member. Other solvers get level lines."""
    keys: list[Line2D] = []
    first: dict[str, str] = {}
    for name in style.shown(points["operator"]):
        own, look = points[points["operator"] == name].iloc[0], style.line(name)
        if pd.isna(own["family"]):
            places = [0.1 + (0.13 * len(keys) + 0.4 * at) % 0.8 for at in range(2)]
            marks: dict[str, Any] = {
                "markevery": [1, 2],
                "linewidth": 0.7,
                "transform": axes.get_yaxis_transform(),
            }
            axes.plot([0, *sorted(places), 1], [own["y"]] * 4, **look | marks)
            keys.append(Line2D([], [], **look))
        elif first.setdefault(own["family"], name) == name:
            family = points[points["family"] == own["family"]].assign(operator=name)
            bands.operator_lines(axes, family, "x", "y", linewidth=1.4)
            _exact(axes, family)
            look["label"] = style.label(own["family"], is_family=True)
            keys.append(Line2D([], [], **look))
    return keys


def _exact(axes: Axes, points: pd.DataFrame) -> None:
    for name, rows in points.groupby("operator") if "exact" in points else []:
        axes.plot(rows["x"], rows["exact"], color=style.look(str(name)).color, **_EXACT)
