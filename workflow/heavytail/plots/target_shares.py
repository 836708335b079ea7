"""The share of runs that have reached a target, averaged over the instances; further up and left is better. A
target is a percentage of the instance's best value: its optimum if a suite knows it, and otherwise the best
that any run found. Bands are one standard error over runs. Noisy instances are left out. A solver that plans
by its budget, such as ``geometric_annealing``, is shown with its longest runs, and may do much better in the
tables of a smaller budget.
"""

import pandas as pd

from heavytail.analysis.basis import basis_of
from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("runs that reach a target", {"shares": "target_shares"})


def plot_target_shares(shares: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `target_shares`, a panel for each of its four highest targets."""
    if shares["share"].isna().all():
        with style.canvas(path, height=1.5) as figure:
            style.explain(figure.subplots(), "No run counts as reaching a target: every instance is noisy.")
        return
    shares = shares[shares["target"].isin(sorted(set(shares["target"]))[-4:])]
    share, error = 100 * shares["share"], 100 * shares["standard_error"]
    table = shares.assign(share=share, low=share - error, high=share + error)
    # Leave out the early evaluations, at which nothing happens.
    started = table.loc[table["share"] > table["share"].min(), "evaluations"].min()
    table = table[~(table["evaluations"] < started / 10)]
    with style.canvas(path) as figure:
        figure.suptitle(
            f"Runs that have reached a target {basis_of(shares).value}"
            + (", ± 1 standard error" if error.notna().any() else "")
        )
        panels = style.panels(figure, 4, sharex=True, sharey=True)
        for axes, (target, rows) in zip(panels, table.groupby("target"), strict=True):
            bands.operator_lines(axes, rows, "evaluations", "share", markersize=3.5)
            bands.evaluations_axis(axes, rows["evaluations"])
            axes.set(title=f"{target}% of the best", ylim=(-3, 103))
            axes.set(xlabel="evaluations", ylabel="share of runs (%)")
            axes.grid(axis="y")
            axes.label_outer()
        style.operator_legend(figure, table["operator"].unique())
