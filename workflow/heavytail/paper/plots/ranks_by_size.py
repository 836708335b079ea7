"""Average ranks among the graphs of each size; higher up is better. Lines that are not level show that the
ranks of a study depend on the sizes of its graphs. Bands are one standard error over graphs; a class with one
graph has none.
"""

import pandas as pd

from heavytail.core.files import PathLike
from heavytail.plots import bands, style
from heavytail.plots.figure import Figure

FIGURE = Figure("Graph size", {"ranks": "ranks_by_size"}, section="Sensitivity")


def plot_ranks_by_size(ranks: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `ranks_by_size`, a panel for each budget."""
    classes = ranks.drop_duplicates("min_vertices").sort_values("min_vertices")
    table = bands.with_standard_error(ranks).assign(x=ranks["min_vertices"].rank(method="dense"))
    budgets = ranks["evaluations"].nunique()
    with style.canvas(path, height=1.5 + 2.1 * budgets) as figure:
        figure.suptitle("Average rank by graph size, ± 1 standard error")
        panels = figure.subplots(budgets, sharex=True, squeeze=False)[:, 0]
        for axes, (budget, rows) in zip(panels, table.groupby("evaluations"), strict=True):
            axes.set_title(f"{budget:,} evaluations")
            bands.operator_lines(axes, rows, "x", "average_rank")
            bands.rank_axis(axes, ranks["operator"].nunique())
        axes.set_xticks(range(1, len(classes) + 1), [_name(row) for _, row in classes.iterrows()], size=7)
        axes.set(xlabel="vertices", xlim=(0.7, len(classes) + 0.3))
        style.operator_legend(figure, ranks["operator"].unique())


def _name(size: pd.Series) -> str:
    upper = "or more" if pd.isna(size["max_vertices"]) else f"to {size['max_vertices']:,.0f}"
    return f"{size['min_vertices']:,}\n{upper}\n({size['graphs']} graph{'s' if size['graphs'] > 1 else ''})"
