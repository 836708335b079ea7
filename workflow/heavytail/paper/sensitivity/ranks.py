"""Table 2 again, under each reading of unif_1 and each edge direction."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heavytail.analysis.ranks import average_ranks_table
from heavytail.core.runfile import Runs
from heavytail.paper.published import paper_ranks
from heavytail.paper.readings import DIRECTIONS, READINGS, rivals
from heavytail.paper.run_tables import cuts_table

_CASE = ["direction", "reading", "evaluations"]


def sensitivity_ranks_table(files: Iterable[Runs]) -> pd.DataFrame:
    """The table `sensitivity_ranks`. Each reading in turn is the only one among the operators."""
    by_direction: dict[str, list[pd.DataFrame]] = {direction: [] for direction in DIRECTIONS}
    for runs in files:
        by_direction[runs.settings["direction"]].append(cuts_table([runs]))
    parts = {}
    for direction, tables in by_direction.items():
        table = pd.concat(tables) if tables else cuts_table([])
        table = table[table["run"] <= table.groupby("operator")["run"].max().min()]  # as many for each
        for reading in READINGS:
            field = table[table["operator"].isin([*rivals(table["operator"].unique()), reading])]
            parts[direction, reading] = beside_paper(average_ranks_table(field), reading)
    return pd.concat(parts, names=_CASE[:2]).reset_index(_CASE[:2]).reset_index(drop=True)


def beside_paper(average_ranks: pd.DataFrame, reading: str) -> pd.DataFrame:
    """Add Table 2's ranks, with `reading` in the place of unif_1, wherever the two can be compared."""
    paper = paper_ranks().replace({"operator": {"unif_1": reading}})
    table = average_ranks.merge(paper.rename(columns={"average_rank": "published"}), how="left")
    notes = np.where(table["published"].isna(), "Table 2 does not have this budget.", "")
    if set(table["operator"]) != set(paper["operator"]):
        table["published"] = np.nan
        notes = np.full(len(table), "Table 2 ranks other operators.")
    return table.assign(difference=table["average_rank"] - table["published"], note=notes)


def sensitivity_fit_table(sensitivity_ranks: pd.DataFrame) -> pd.DataFrame:
    """The table `sensitivity_fit`: how near each case comes to Table 2."""
    rows = []
    for (direction, reading, budget), case in sensitivity_ranks.groupby(_CASE, sort=False):
        ours, paper = (case.set_index("operator")[column] for column in ("average_rank", "published"))
        comparable = paper.notna().all() and ours.nunique() > 1
        rows.append(
            {
                "direction": direction,
                "reading": reading,
                "evaluations": budget,
                "reading_rank": ours[reading],
                "best": " ".join(ours.index[ours == ours.min()]),
                "worst": " ".join(ours.index[ours == ours.max()]),
                "mean_difference": case["difference"].abs().mean(),
                "max_difference": case["difference"].abs().max(),
                "rank_correlation": round(ours.rank().corr(paper.rank()), 9) if comparable else np.nan,
                "note": case["note"].iloc[0],
            }
        )
    return pd.DataFrame(rows)
