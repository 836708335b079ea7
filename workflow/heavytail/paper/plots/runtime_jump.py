"""Exact expected evaluations on Jump over the gap m. The broad band is standard bit mutation at the best rate
up to 1/2 for that m. The axis ends a little above 2ⁿ, the time of guessing, and slower operators leave the
panel. An operator that can flip nearly all bits comes down again on the right, where n − m is small.
"""

import math

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from heavytail.core.files import PathLike
from heavytail.paper.plots.theory_panels import infinite_note, panels
from heavytail.paper.theory.files import BEST_STATIC
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Time on Jump", {"sweep": "jump_sweep"}, section="Theory")

_STATIC = {"color": "#D9CBA3", "linewidth": 4.5, "label": "best static rate ≤ 1/2", "zorder": 1}


def plot_runtime_jump(sweep: pd.DataFrame, path: PathLike) -> None:
    """One panel for each n. The axis ends a little above 2ⁿ, where guessing would be faster."""
    sizes = sweep.groupby("n")
    columns = 2 if len(sizes) in (2, 4) else 3
    with style.canvas(path, height=0.9 + 2.3 * math.ceil(len(sizes) / columns)) as figure:
        for axes, (n, times) in zip(panels(figure, len(sizes), columns), sizes, strict=True):
            for index, (name, rows) in enumerate(times.groupby("operator")):
                spacing = max(1, len(rows) // 6)
                markers = {"markevery": (index % spacing, spacing)}
                look = _STATIC if name == BEST_STATIC else style.line(str(name)) | markers
                axes.plot(rows["m"], rows["log10_exact"], **look)
            axes.set_ylim(0, 1.3 * times.loc[times["operator"] == BEST_STATIC, "log10_exact"].max() + 2)
            axes.set(title=f"n = {n}", xlabel="Gap m")
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
            axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            axes.yaxis.set_major_formatter(lambda power, _: f"$10^{{{power:.0f}}}$")
            if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
                axes.set_ylabel("Expected evaluations")
        figure.suptitle(
            "Jump: exact times" + infinite_note(sweep[np.isinf(sweep["log10_exact"])], "infinite")
        )
        operators = [name for name in sweep["operator"].unique() if name != BEST_STATIC]
        style.operator_legend(figure, operators, [Line2D([], [], **_STATIC)])  # type: ignore[arg-type]
