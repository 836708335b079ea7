"""Would standard mutation at another rate, in the place of ``unif_1``, explain the paper's results? On the
left, the rate is fitted to Table 2 alone, on Facebook graphs of all sizes; the other lines show other choices
of them. On the right, the fit is tested on statements that it has not seen, beside the paper's rate of 1/n.
``tables/rate_tests.csv`` has all the tests. This is a diagnosis made after the fact. It changes no verdict,
and says nothing of what the authors did.
"""

import pandas as pd
from matplotlib.axes import Axes

from heavytail.core.files import PathLike
from heavytail.paper.plots import agreement
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("The rate of unif_1", {"fit": "rate_fit", "tests": "rate_tests"}, section="Sensitivity")

_CHOICES = {
    "random": ("Facebook graphs of all sizes", "o", "#000000"),
    "small": ("the smallest", "v", "#E69F00"),
    "large": ("the largest", "^", "#009E73"),
    "listed": ("those of the catalog", "s", "#CC79A7"),
}
# Each panel's title, with its claims and what their parts measure.
_TESTS = {
    "Table 3: mean gap from best to worst (%)": {
        "total_gap_mean_10000": "10,000 evaluations",
        "total_gap_mean_100000": "100,000",
    },
    "Figure 2: share of socfb graphs": {
        "footprint_unif": "unif is over 1% behind",
        "socfb_hard": "few are good",
    },
    "Figure 3: lead in mean fitness at small k": {"mi_small_k": "pmut_1.5 over unif"},
}


def plot_rate_sweep(fit: pd.DataFrame, tests: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `rate_fit`, and of `rate_tests` the main parts at the rate 1/n and at the fitted one."""
    tests = tests[(tests["rate"] == 1) | tests["fitted"]]
    tests = tests[(tests["id"] != "mi_small_k") | (tests["part"] == "pmut_1.5 over unif_1")]
    panels = {title: _labelled(tests, names) for title, names in _TESTS.items()}
    panels = {title: parts for title, parts in panels.items() if len(parts)}
    with style.canvas(path, 7.5, 4.6) as figure:
        figure.suptitle("Another rate in the place of unif_1: a diagnosis after the fact")
        grid = figure.add_gridspec(len(panels), 2, height_ratios=[len(parts) for parts in panels.values()])
        left = figure.add_subplot(grid[:, 0])
        _fit(left, fit)
        for row, (title, parts) in enumerate(panels.items()):
            axes = figure.add_subplot(grid[row, 1])
            axes.set_title(title if row else f"Not fitted\n{title}")
            agreement.draw_parts(axes, parts)
        style.legend_below(figure, [*left.get_lines(), *agreement.keys(tests)])


def _labelled(tests: pd.DataFrame, names: dict[str, str]) -> pd.DataFrame:
    parts = tests[tests["id"].isin(names)].sort_values(["id", "rate"])
    return parts.assign(part=[f"{names[row.id]}, {row.rate}/n" for row in parts.itertuples()])


def _fit(axes: Axes, fit: pd.DataFrame) -> None:
    for choice, rows in fit.groupby("lean", sort=False):
        label, marker, colour = _CHOICES[str(choice)]
        axes.plot(rows["rate"], rows["error"], marker=marker, color=colour, label=label)
    best = fit[fit["fitted"]]
    axes.plot(best["rate"], best["error"], "o", color=style.GREY, fillstyle="none", ms=11, label="best fit")
    axes.set(title="Fitted\nTable 2", xlabel="mutation rate × n", xticks=fit["rate"].unique())
    axes.set_ylabel("distance from the 14 printed ranks (root mean square)")
    axes.set_ylim(bottom=0)
    axes.grid(axis="y")
