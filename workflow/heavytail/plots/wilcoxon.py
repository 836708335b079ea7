"""Each pair of solvers after {budget} evaluations, by Wilcoxon's signed-rank test over the instances with
Holm's correction. A cell has the rank-biserial correlation, from −1 to 1, and the row's median lead over the
column. A blue cell says that the row is significantly better, and an orange one that it is worse. Grey says
that no difference was shown for that pair; two such pairs say nothing about a third.
"""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("each pair, {budget}", {"tests": "wilcoxon"}, per="budget")

_COLOURS = LinearSegmentedColormap.from_list("lead", ["#E8925A", "#FFFFFF", "#6BAED6"]).with_extremes(
    bad="#F2F2F2"
)
_CELL = "In each cell: the rank-biserial correlation, and below it the row's median lead over the column."
_SIGNS = "In each cell: + if the row is better than the column, − if it is worse."
_KEY = (
    "Coloured: the pair differs (Wilcoxon's signed-rank test with Holm's correction, α = 0.05).\n"
    "Grey: no difference was shown. That holds for this pair alone."
)
_NAMES, _NUMBERS = 1.6, 0.37  # inches for the names and the colour bar, and for a cell with numbers


def plot_wilcoxon(tests: pd.DataFrame, budget: int, path: PathLike) -> None:
    """Draw one budget of the table `wilcoxon`. Where cells are too small for numbers, they get signs."""
    title, solvers = (
        f"Each pair after {budget:,} evaluations",
        style.shown([*tests.operator_a, *tests.operator_b]),
    )
    if len(solvers) < 2:
        with style.canvas(path, height=1.5) as figure:
            figure.suptitle(title)
            style.explain(figure.subplots(), "No test: it needs at least 2 operators.")
        return
    rows = only(tests, "evaluations", budget)
    cells, first = both_ways(rows).query("row in @solvers and column in @solvers"), rows.iloc[0]
    side = (style.width() - _NAMES) / len(solvers)
    with style.canvas(path, style.width(), 1.6 + min(side, 0.3) * len(solvers)) as figure:
        instances = int(first[["wins", "ties", "losses"]].sum())
        figure.suptitle(f"{title}, on {instances} instance{'s' if instances > 1 else ''}")
        notes = [_CELL if side >= _NUMBERS else _SIGNS, _KEY, *rows["note"].dropna()[:1]]
        style.note(figure, "\n".join(notes))
        _matrix(figure.subplots(), cells, side)


def both_ways(rows: pd.DataFrame) -> pd.DataFrame:
    """Each pair from both sides. `effect` is the rank-biserial correlation, where the pair differs."""
    sides = [
        {
            "row": rows[row],
            "column": rows[column],
            "lead": sign * rows["median_difference"],
            "effect": sign * rows["rank_biserial"].where(rows["significant"]),
            "strength": sign * rows["rank_biserial"],
        }
        for row, column, sign in [("operator_a", "operator_b", 1), ("operator_b", "operator_a", -1)]
    ]
    return pd.concat(map(pd.DataFrame, sides), ignore_index=True)


def _matrix(axes: Axes, cells: pd.DataFrame, side: float) -> None:
    names = list(cells.groupby("row")["strength"].sum().sort_values(ascending=False, kind="stable").index)
    effects = cells.pivot(index="row", columns="column", values="effect").loc[names, names]
    mesh = axes.pcolormesh(effects, cmap=_COLOURS, vmin=-1, vmax=1, edgecolors="white", linewidth=1)
    if side >= _NUMBERS:
        bar = axes.figure.colorbar(mesh, aspect=30, ticks=[-1, -0.5, 0, 0.5, 1])
        bar.set_label("rank-biserial correlation", fontsize=7)
    for cell in cells.itertuples():
        axes.text(
            names.index(cell.column) + 0.5,
            names.index(cell.row) + 0.5,
            _text(cell) if side >= _NUMBERS else _sign(cell.effect),
            color="black" if pd.notna(cell.effect) else style.GREY,
            fontsize=5.5 if _NUMBERS <= side < 0.5 else 7,
            ha="center",
            va="center",
        )
    middles, labels = [place + 0.5 for place in range(len(names))], [style.label(name, 24) for name in names]
    axes.set_xticks(
        middles,
        labels,
        rotation=40 if side >= _NUMBERS else 90,
        ha="left",
        va="center",
        rotation_mode="anchor",
    )
    axes.set_yticks(middles, labels)
    axes.invert_yaxis()
    axes.xaxis.tick_top()
    axes.tick_params(length=0, pad=4)
    axes.spines[:].set_visible(False)


def _sign(effect: float) -> str:
    return "·" if pd.isna(effect) else "+" if effect > 0 else "−"


def _text(cell: Any) -> str:
    effect = f"{cell.strength:z.2f}"
    lead = np.format_float_positional(
        cell.lead + 0.0, precision=1 if abs(cell.lead) < 1 else 2, fractional=False, trim="-"
    )
    lead = "≈0" if 0 < abs(cell.lead) < 0.001 else lead
    return f"{effect if pd.notna(cell.effect) else f'({effect})'}\n{lead}%".replace("-", "−")
