"""Tables 2 and 3, from the tables `graph_ranks` and `paper_graphs`."""

from typing import NamedTuple

import pandas as pd

from heavytail.analysis.gaps import comparisons
from heavytail.paper.five_results.graphs import graphs_sentence, is_synthetic
from heavytail.paper.published import paper_gaps, paper_ranks
from heavytail.paper.readings import OPERATORS

STATISTICS = ("min", "mean", "max")


def _used(ranks: pd.DataFrame, graphs: pd.DataFrame) -> pd.DataFrame:
    return ranks[ranks["graph"].isin(graphs["graph"][graphs["in_tables"]])]


def table2(ranks: pd.DataFrame, graphs: pd.DataFrame) -> pd.DataFrame:
    """The average ranks. Tied operators share the lowest of their ranks."""
    ours = _used(ranks, graphs).groupby(["evaluations", "operator"], as_index=False)["rank"].mean()
    return ours.merge(paper_ranks().rename(columns={"average_rank": "published"}))


def table3(ranks: pd.DataFrame, graphs: pd.DataFrame) -> pd.DataFrame:
    """The gaps between mean cuts, in percent of the worse cut."""
    means = _used(ranks, graphs).pivot(index=["evaluations", "graph"], columns="operator", values="mean")
    rows = []
    for budget, comparison, *published in paper_gaps().itertuples(index=False):
        gaps = pd.Series(
            comparisons(means.loc[budget, list(OPERATORS)], OPERATORS, over_worse=True)[comparison]
        )
        for statistic, theirs in zip(STATISTICS, published, strict=True):
            rows.append([budget, comparison, statistic, gaps.agg(statistic), theirs])
    return pd.DataFrame(rows, columns=["evaluations", "comparison", "statistic", "gap", "published"])


class Shown(NamedTuple):
    """A table as the paper lays it out. Each cell is ours, with the published value beside it."""

    title: str
    corner: str  # above the rows' names
    cells: pd.DataFrame  # its columns have the levels `evaluations`, perhaps `comparison`, and the source
    note: str
    synthetic: bool


def shown_table2(ranks: pd.DataFrame, graphs: pd.DataFrame) -> Shown:
    table = table2(ranks, graphs).set_index(["operator", "evaluations"])
    note = "Average ranks by mean cut; 1 is best, and tied operators share the lowest of their ranks."
    return Shown(
        "Table 2",
        "mutation",
        _cells(table, "rank"),
        f"{note} {graphs_sentence(graphs)}",
        is_synthetic(graphs),
    )


def shown_table3(ranks: pd.DataFrame, graphs: pd.DataFrame) -> Shown:
    table = table3(ranks, graphs).assign(statistic=lambda rows: rows["statistic"] + " gap")
    cells = _cells(table.set_index(["statistic", "evaluations", "comparison"]), "gap")
    note = (
        "Gaps between mean cuts, in percent of the worse cut; total is from the best operator to the worst."
    )
    return Shown("Table 3", "", cells, f"{note} {graphs_sentence(graphs)}", is_synthetic(graphs))


def _cells(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The first level of the index becomes the rows. Both rows and columns keep their order."""
    cells: dict[tuple, dict[str, float]] = {}
    for (row, *heads), values in table.iterrows():
        for source, value in ("ours", values[column]), ("paper", values["published"]):
            cells.setdefault((*heads, source), {})[row] = value
    return pd.DataFrame(cells)


TABLES = {"table2": (table2, shown_table2), "table3": (table3, shown_table3)}
