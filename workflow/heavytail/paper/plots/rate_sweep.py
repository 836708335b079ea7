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
    "small": ("the smallest Facebook graphs", "v", "#E69F00"),
    "large": ("the largest Facebook graphs", "^", "#009E73"),
    "listed": ("the catalog's Facebook graphs", "s", "#CC79A7"),
}
# The claim in each panel, and what its parts measure.
_TESTS = {
    "total_gap_mean_10000": "Table 3: mean gap from best to worst operator\nafter 10,000 evaluations (%)",
    "total_gap_mean_100000": "The same after 100,000 evaluations (%)",
    "footprint_unif": "Figure 2: share of Facebook graphs on which\nstandard mutation is over 1% behind",
    "socfb_hard": "Figure 2: share of Facebook graphs on which\nat most 3 operators are within 1%",
    "mi_small_k": "Figure 3: lead of pmut_1.5 over standard mutation\nin mean fitness, at the smallest k",
}


def plot_rate_sweep(fit: pd.DataFrame, tests: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `rate_fit`, and of `rate_tests` the main parts at the rate 1/n and at the fitted one."""
    tests = tests[(tests["rate"] == 1) | tests["fitted"]]
    tests = tests[(tests["id"] != "mi_small_k") | (tests["part"] == "pmut_1.5 over unif_1")]
    panels = {title: _labelled(tests, claim) for claim, title in _TESTS.items()}
    panels = {title: parts for title, parts in panels.items() if len(parts)}
    with style.canvas(path, 7.5, 5.6) as figure:
        figure.suptitle("Another rate in the place of unif_1: a diagnosis after the fact")
        grid = figure.add_gridspec(len(panels), 2, height_ratios=[len(parts) for parts in panels.values()])
        left = figure.add_subplot(grid[:, 0])
        _fit(left, fit)
        for row, (title, parts) in enumerate(panels.items()):
            axes = figure.add_subplot(grid[row, 1])
            axes.set_title(title if row else f"Tests that had no part in the fit\n\n{title}", size=8)
            agreement.draw_parts(axes, parts)
        style.legend_below(figure, [*left.get_lines(), *agreement.keys(tests)])


def _labelled(tests: pd.DataFrame, claim: str) -> pd.DataFrame:
    parts = tests[tests["id"] == claim].sort_values("rate")
    return parts.assign(
        part=[f"{'stated' if rate == 1 else 'fitted'} rate, {rate}/n" for rate in parts["rate"]]
    )


def _fit(axes: Axes, fit: pd.DataFrame) -> None:
    for choice, rows in fit.groupby("lean", sort=False):
        label, marker, colour = _CHOICES[str(choice)]
        axes.plot(rows["rate"], rows["error"], marker=marker, color=colour, label=label)
    best = fit[fit["fitted"]]
    axes.plot(best["rate"], best["error"], "o", color=style.GREY, fillstyle="none", ms=11, label="best fit")
    axes.set(
        title="The fit to Table 2",
        xlabel="rate of standard mutation, in units of 1/n",
        xticks=fit["rate"].unique(),
    )
    axes.set_ylabel("distance from the 14 printed ranks (root mean square)")
    axes.set_ylim(bottom=0)
    axes.grid(axis="y")
