"""The graphs and ranks that the verdicts on the directed cut rest on. On the left, each column is one graph,
in the order of size, and its colours are the ranks of the paper's seven operators by mean cut. On the right,
the average ranks stand beside those of the paper's Table 2. The bars hold 95% of the random choices of 40
Facebook graphs, each with resampled runs. A rank agrees with the paper if it is within 1 of the published
one.
"""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh

from heavytail.core.files import PathLike
from heavytail.paper.graphs import FACEBOOK
from heavytail.paper.plots import agreement
from heavytail.paper.readings import OPERATORS
from heavytail.plots import style
from heavytail.plots.figure import Figure

FIGURE = Figure("Table 2, graph by graph", {"ranks": "graph_ranks", "parts": "claim_parts"}, section="Claims")


def plot_verdict_ranks(ranks: pd.DataFrame, parts: pd.DataFrame, path: PathLike) -> None:
    """Draw the table `graph_ranks`, and the average ranks in `claim_parts`: a row for each budget."""
    facebook = ranks["graph"].str.startswith(FACEBOOK)
    kinds = {
        "other graphs" if facebook.any() else "graphs": ranks[~facebook],
        "Facebook graphs": ranks[facebook],
    }
    kinds = {name: rows for name, rows in kinds.items() if len(rows)}
    widths = [max(1.3, 3.9 * len(rows) / len(ranks)) for rows in kinds.values()]
    budgets = sorted(set(ranks["evaluations"]))
    with style.canvas(path, 7.5, 4.4) as figure:
        panels = figure.subplots(len(budgets), len(kinds) + 1, width_ratios=[*widths, 2], squeeze=False)
        for (*maps, averages), budget in zip(panels, budgets, strict=True):
            for axes, (name, rows) in zip(maps, kinds.items(), strict=True):
                mesh = _each_graph(axes, rows[rows["evaluations"] == budget], name)
            maps[0].set_yticks(range(len(OPERATORS)), map(style.label, OPERATORS))
            maps[0].set_ylabel(f"after {budget:,} evaluations")
            at_budget = parts[parts["id"] == f"ranks_{budget}"]
            agreement.draw_parts(averages, at_budget)
            averages.set(title="Average rank", xlim=(0.5, 7.5), xticks=range(1, 8), ylim=maps[0].get_ylim())
            averages.set_yticks([])
        label = "rank on a graph (1 is best)"
        scale = figure.colorbar(mesh, ax=panels[:, :-1], ticks=range(1, 8), label=label, aspect=40, pad=0.02)
        scale.ax.invert_yaxis()
        style.legend_below(figure, agreement.keys(at_budget))


def _each_graph(axes: Axes, rows: pd.DataFrame, name: str) -> QuadMesh:
    """A column for each graph, the smallest first."""
    table = rows.pivot(index="operator", columns=["vertices", "graph"], values="rank").sort_index(
        axis="columns"
    )
    count, colours = table.shape[1], colormaps["cividis_r"].resampled(len(OPERATORS))
    edges = np.arange(count + 1) - 0.5, np.arange(len(OPERATORS) + 1) - 0.5
    mesh = axes.pcolormesh(*edges, table.loc[list(OPERATORS)], cmap=colours, vmin=0.5, vmax=7.5)
    ticks = np.unique(np.linspace(0.1 * count, 0.9 * count - 1, 2 + count // 25).clip(0).round().astype(int))
    axes.set_xticks(ticks, [f"{table.columns[tick][0]:,}" for tick in ticks], size=7)
    axes.set_title(f"{count} {name if count > 1 else name.removesuffix('s')}")
    axes.set(xlabel="vertices", yticks=[], ylim=(len(OPERATORS) - 0.5, -0.5))
    return mesh
