"""Figure 1 of the paper. Each operator stands at its average rank in Table 2, and further left is better. Two
operators differ significantly (Nemenyi's test, α = 0.05) if they are further apart than the critical distance
CD. A black bar joins operators that are not.
"""

import math

import pandas as pd

from heavytail.analysis.significance import critical_distance
from heavytail.core.files import PathLike
from heavytail.paper.five_results.graphs import graphs_sentence, is_synthetic
from heavytail.paper.five_results.tables import table2
from heavytail.plots import style
from heavytail.plots.figure import Figure
from heavytail.plots.rank_diagram import RankDiagram

FIGURE = Figure("Figure 1", {"ranks": "graph_ranks", "graphs": "paper_graphs"}, section="Five results")


def plot_figure1(ranks: pd.DataFrame, graphs: pd.DataFrame, path: PathLike) -> None:
    """A diagram for each of the paper's two budgets."""
    count, diagrams = graphs["in_tables"].sum(), {}
    for budget, rows in table2(ranks, graphs).groupby("evaluations"):
        averages = rows.set_index("operator")["rank"].sort_values(kind="stable")
        distance = critical_distance(len(rows), count) if count > 1 else math.nan
        diagrams[budget] = RankDiagram(averages, len(rows), distance, decimals=1)
    heights = [diagram.inches for diagram in diagrams.values()]
    with style.canvas(path, style.width(), sum(heights) + 0.7, synthetic=is_synthetic(graphs)) as figure:
        panels = figure.subplots(len(diagrams), height_ratios=heights)
        for axes, letter, (budget, diagram) in zip(panels, "ab", diagrams.items(), strict=True):
            axes.set_title(f"({letter}) Average rank after {budget:,} evaluations", pad=0)
            diagram.draw(axes)
        test = "Bars join operators that do not differ (Nemenyi, α = 0.05). Ties share the lowest rank."
        style.note(figure, style.plain(f"{test} {graphs_sentence(graphs)}"))
