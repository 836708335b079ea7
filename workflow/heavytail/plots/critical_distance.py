"""The solvers after {budget} evaluations, as in Figure 1 of the paper. They are ranked on each instance, and
each is placed at its average rank: further left is better. Two solvers differ significantly (Nemenyi's test,
α = 0.05) when they are further apart than the ruler CD. A black bar joins solvers that are not.
"""

import pandas as pd

from heavytail.analysis.selection import only
from heavytail.core.files import PathLike
from heavytail.plots import style
from heavytail.plots.figure import Figure
from heavytail.plots.rank_diagram import RankDiagram

FIGURE = Figure(
    "critical distance, {budget}", {"average_ranks": "average_ranks", "friedman": "friedman"}, per="budget"
)


def plot_critical_distance(
    average_ranks: pd.DataFrame, friedman: pd.DataFrame, budget: int, path: PathLike
) -> None:
    """Draw the diagram of one budget."""
    everyone = only(average_ranks, "evaluations", budget).sort_values(["average_rank", "operator"])
    rows = everyone[everyone["operator"].isin(style.shown(everyone["operator"]))]
    test = only(friedman, "evaluations", budget).iloc[0]
    diagram = RankDiagram(
        rows.set_index("operator")["average_rank"], len(everyone), test["critical_distance"]
    )
    with style.canvas(path, style.width(), 0.45 + diagram.inches) as figure:
        figure.suptitle(f"Average rank after {budget:,} evaluations")
        style.note(figure, _footer(test))
        diagram.draw(figure.subplots())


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
