"""The solvers after {budget} evaluations, as in Figure 1 of the paper. They are ranked on each instance, and
each is placed at its average rank: further left is better. Two solvers differ significantly (Nemenyi's test,
α = 0.05) when they are further apart than the ruler CD. A black bar joins solvers that are not.
"""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure(
    "critical distance, {budget}", {"average_ranks": "average_ranks", "friedman": "friedman"}, per="budget"
)

_ROW = 0.19  # inches to one unit of y, which runs downwards from the rank axis at 0
_BAR = 0.45  # units of y between bars


def cliques(ranks: Sequence[float], distance: float) -> list[tuple[float, float]]:
    """The first and last rank of each longest stretch of operators within the critical distance."""
    bars: list[tuple[float, float]] = []
    ordered, reached = sorted(ranks), 0
    for first, rank in enumerate(ordered):
        last = sum(other - rank <= distance for other in ordered) - 1
        if last > max(first, reached):
            bars.append((rank, ordered[last]))
            reached = last
    return bars


def plot_critical_distance(
    average_ranks: pd.DataFrame, friedman: pd.DataFrame, budget: int, path: PathLike
) -> None:
    """Draw the diagram of one budget."""
    everyone = only(average_ranks, "evaluations", budget).sort_values(["average_rank", "operator"])
    rows = everyone[everyone["operator"].isin(style.shown(everyone["operator"]))]
    test = only(friedman, "evaluations", budget).iloc[0]
    distance, ranks = test["critical_distance"], list(rows["average_rank"])
    bars = cliques(ranks, distance)
    # In a narrow figure, names on both sides would leave no room for the axis.
    on_left = len(rows) if style.width() < style.NARROW else (len(rows) + 1) // 2
    first_label = 1.1 + _BAR * len(bars)
    top, bottom = -3.0 if pd.notna(distance) else -1.8, first_label + on_left - 0.4
    with style.canvas(path, style.width(), 0.45 + _ROW * (bottom - top)) as figure:
        figure.suptitle(f"Average rank after {budget:,} evaluations")
        style.note(figure, _footer(test))
        axes = figure.subplots()
        axes.set_axis_off()
        end = max(len(everyone), 2)
        # With few graphs, the ruler is longer than the axis.
        axes.set(xlim=(1, max(end, 1 + distance) if pd.notna(distance) else end), ylim=(bottom, top))
        _rank_axis(axes, end)
        if pd.notna(distance):
            axes.plot([1, 1 + distance], [-1.9, -1.9], color="black", marker="|", clip_on=False)
            axes.text(1 + distance / 2, -2.1, f"CD = {distance:.2f}", ha="center", va="bottom")
        for place, (operator, rank) in enumerate(zip(rows["operator"], ranks, strict=True)):
            edge, row = (1, place) if place < on_left else (end, len(rows) - 1 - place)
            _operator(axes, operator, rank, edge, first_label + row)
        for row, bar in enumerate(bars):
            ends = (bar[0] - 0.004 * end, bar[1] + 0.004 * end)  # so that a bar over tied operators shows
            axes.plot(ends, [0.7 + _BAR * row] * 2, color="black", linewidth=2.5, clip_on=False, zorder=3)


def _footer(test: pd.Series) -> str:
    lines = [] if pd.isna(test["note"]) else [test["note"]]
    if pd.notna(test["p_value"]):
        p_value = f"p = {test['p_value']:.2g}" if test["p_value"] > 1e-300 else "p < 1e-300"
        unit = "graphs" if "graphs" in test else "instances"
        summary = (
            f"{test[unit]:.0f} {unit}, {test['operators']:.0f} solvers; 1 is best. Friedman test: {p_value}."
        )
        lines.insert(0, f"{summary} Bars join those that do not differ (Nemenyi, α = 0.05).")
    return "\n".join(lines).strip()


def _rank_axis(axes: Axes, end: int) -> None:
    axes.plot([1, end], [0, 0], color="black", linewidth=0.8, clip_on=False)
    axes.vlines(range(1, end + 1), -0.35, 0, color="black", linewidth=0.8, clip_on=False)
    for rank in range(1, end + 1, 1 + int(end / (3 * style.width()))):
        axes.text(rank, -0.5, str(rank), ha="center", va="bottom")


def _operator(axes: Axes, operator: str, rank: float, edge: int, y: float) -> None:
    look = style.look(operator)
    axes.plot([rank, rank, edge], [0, y, y], color=look.color, clip_on=False)
    axes.plot([rank, edge], [0, y], **look._replace(linestyle="")._asdict(), clip_on=False, zorder=4)
    axes.annotate(
        f"{style.label(operator, 28)} ({rank:.2f})",
        (edge, y),
        (-7 if edge == 1 else 7, 0),
        textcoords="offset points",
        ha="right" if edge == 1 else "left",
        va="center",
    )
