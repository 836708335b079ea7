"""How a study's data differ from the paper's."""

import pandas as pd

from heavytail.data import china2019
from heavytail.data.recorded_arcs import DIFFERENT
from heavytail.data.series_sources import DEMO
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.graphs import (
    FACEBOOK_COUNT,
    LARGEST,
    LARGEST_VERTICES,
    OTHER_COUNT,
    judged_graphs,
    paper_graphs,
)

PAPER_RUNS = 100


def graphs_note(evidence: Evidence) -> str:
    """The note on claims about the directed cut."""
    if "graphs" not in evidence.tables:
        return ""
    graphs, vertices = evidence.tables["graphs"], evidence.vertices()
    count, synthetic = len(graphs), int(graphs["synthetic"].sum())
    notes = [f"Synthetic data: {synthetic} of {count} graphs."] if synthetic else []
    if paper_graphs() & vertices.keys():
        notes += _choice_notes(vertices)
    else:
        notes.append("None of the graphs is the paper's, so the numbers only illustrate.")
    # A table of an earlier release lacks the column.
    if "recorded_arcs" in graphs and (other := list(graphs["graph"][graphs["recorded_arcs"] == DIFFERENT])):
        notes.append(f"These graphs do not have the recorded arcs: {', '.join(other)}.")
    arcs = {"stored": "Arcs as stored", "both": "Edges count in both directions"}[evidence.direction]
    notes.append(f"{arcs}, and unif_1 draws again if no bit flips; the paper leaves both open.")
    return " ".join(notes) + _runs_note(evidence.tables["dicut_runs"], "graph")


def _choice_notes(vertices: dict[str, int]) -> list[str]:
    others, facebook = judged_graphs(vertices)
    notes = [
        f"Measured on random choices of {min(len(facebook), FACEBOOK_COUNT)} among {len(facebook)} Facebook "
        f"graphs, beside {len(others)} of the {OTHER_COUNT} graphs that stand for the paper's others."
    ]
    if facebook and LARGEST not in facebook:
        notes.append(
            f"The largest Facebook graphs are missing: these have up to {vertices[facebook[-1]]:,} vertices, "
            f"and the paper's had up to {LARGEST_VERTICES:,}."
        )
    if left_out := len(vertices) - len(others) - len(facebook):
        notes.append(f"The study's other graphs ({left_out}) are left out.")
    return notes


def features_note(evidence: Evidence) -> str:
    """The note on claims about the plane of Figure 2."""
    return (
        "Measured, in every study, on the features that Network Repository publishes for the 67 graphs of "
        "our catalog, since the paper took its features from there."
        if "graphs" in evidence.tables
        else ""
    )


def stations_note(evidence: Evidence) -> str:
    """The note on claims about mutual information."""
    if "mi_runs" not in evidence.tables:
        return ""
    known = {
        DEMO: "Synthetic data, in place of the paper's stations of 2014.",
        china2019.NAME: "The stations of 2019, in place of the paper's of 2014.",
    }
    note = known.get(evidence.mi_data, "Your own series, in place of the paper's stations of 2014.")
    return note + _runs_note(evidence.tables["mi_runs"], "k")


def theory_note(evidence: Evidence) -> str:
    """The note on claims of §3 to §5."""
    if not {"lemma_constants", "guarantees"} & set(evidence.tables):
        return ""
    return "Synthetic problems of finite size: a check, not a proof."


def _runs_note(runs: pd.DataFrame, instance: str) -> str:
    counts = sorted(set(runs.groupby(instance)["run"].nunique()))
    return (
        ""
        if counts == [PAPER_RUNS]
        else f" Runs: {' or '.join(map(str, counts))}, for the paper's {PAPER_RUNS}."
    )
