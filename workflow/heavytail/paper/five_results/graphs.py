"""The table `paper_graphs`: which graphs the five results rest on, and where Figure 2 places them."""

from collections.abc import Collection

import pandas as pd

from heavytail.analysis.pca import PLANE, project
from heavytail.core.names import enumerated
from heavytail.data.recorded_arcs import DIFFERENT
from heavytail.paper.graphs import FACEBOOK, RANDOM, chosen, judged_graphs, paper_graphs
from heavytail.paper.published import published_features

# Why a graph is not in the tables.
LEFT_OUT, ABSENT, FOREIGN = "left out", "not in the study", "not among the paper's"


def paper_graphs_table(
    graphs: pd.DataFrame,
    ranks: pd.DataFrame,
    features: pd.DataFrame,
    direction: str,
    left_out: Collection[str],
) -> pd.DataFrame:
    """From the tables `graphs`, `graph_ranks` and `graph_features`, and the graphs that a setting leaves out.

    The graphs `in_tables` are those on which the verdicts measure their estimates.
    """
    graphs = graphs.set_index("graph")
    others, facebook = judged_graphs(graphs["vertices"].to_dict())
    is_published = not paper_graphs().isdisjoint(graphs.index)
    scores, _, explained, _ = project(published_features(), log=False) if is_published else project(features)
    plane = scores.set_index("graph")[PLANE]
    if is_published:  # a component has no sign of its own, and this is the paper's
        plane["pc2"] = 0 - plane["pc2"]
    reasons = dict.fromkeys(plane.index, ABSENT) | dict.fromkeys(left_out, LEFT_OUT)
    reasons |= dict.fromkeys(graphs.index, FOREIGN) | dict.fromkeys(facebook, "not chosen")
    reasons |= dict.fromkeys(used := others + chosen(facebook, RANDOM), "")
    names = pd.Index(sorted(reasons), name="graph")
    return (
        plane.reindex(names)
        .assign(
            runs=ranks.groupby("graph")["runs"].min().reindex(names, fill_value=0),
            in_tables=names.isin(used),
            reason=names.map(reasons),
            synthetic=graphs["synthetic"].reindex(names, fill_value=False),
            other_arcs=(graphs["recorded_arcs"] == DIFFERENT).reindex(names, fill_value=False),
            direction=direction,
            features="published" if is_published else "computed",
            pc1_explained=explained[0],
            pc2_explained=explained[1],
        )
        .reset_index()
    )


def graphs_sentence(graphs: pd.DataFrame) -> str:
    """What Tables 2 and 3 and Figure 1 say of their graphs."""
    used, is_facebook = graphs[graphs["in_tables"]], graphs["graph"].str.startswith(FACEBOOK)
    count, pool = (graphs["in_tables"] & is_facebook).sum(), (is_facebook & (graphs["runs"] > 0)).sum()
    text = f"{len(used)} graph{'s' if len(used) > 1 else ''}"
    if pool > count:
        text += (
            f" ({count} Facebook graphs, evenly spaced by size among {pool}, and {len(used) - count} others)"
        )
    return f"{text}, {_runs(used)}. {caveats(graphs)}".strip()


def _runs(graphs: pd.DataFrame) -> str:
    counts = sorted(set(graphs["runs"]))
    return f"with {' or '.join(map(str, counts))} run{'s' if counts != [1] else ''} of each operator on each"


def caveats(graphs: pd.DataFrame) -> str:
    """What sets the graphs apart from the catalog's, as stored."""
    sentences = []
    for start, rows in (
        ("Left out", graphs["reason"] == LEFT_OUT),
        ("Not counted, as the paper cannot have had them", graphs["reason"] == FOREIGN),
        ("Not the recorded arcs", graphs["other_arcs"] & (graphs["runs"] > 0)),
    ):
        if rows.any():
            sentences.append(f"{start}: {enumerated(list(graphs['graph'][rows]))}.")
    if absent := (graphs["reason"] == ABSENT).sum():
        sentences.append(f"The study lacks {absent} of the 67 graphs that stand for the paper's.")
    if (graphs["direction"] == "both").any():
        sentences.append("Edges count in both directions.")
    return " ".join(sentences)


def is_synthetic(graphs: pd.DataFrame) -> bool:
    return bool(graphs["synthetic"][graphs["in_tables"]].any())
