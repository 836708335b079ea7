"""Which column of a file holds the weights, the weight in a cell, and the one weight of each edge."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from heavytail.data.graph_file.listing import Labels, Listing
from heavytail.data.graph_file.text import GraphText, advice
from heavytail.data.tabular.cells import shown
from heavytail.data.tabular.headers import plain
from heavytail.data.tabular.numbers import is_number, to_float
from heavytail.errors import suggest

OPEN = "unused; a weighted problem needs the setting weights"
UNWEIGHTED = advice("every edge is to count 1", weights="none")

_WEIGHT = re.compile(r"(edge_?)?weights?|w|wt|value")
_TIME = re.compile(r"\w*(timestamp|date)|(unix_?)?(time|ts)|t|year|start|end")
_ID = re.compile(r"(\w+_)?(id|index|key|row|type|kind|layer|color|penwidth|unnamed_\d+)")
_ENTRY = re.compile(r"""['"]([^'"]+)['"]: *([^,}]*)""")


def entries(attributes: str) -> dict[str, str]:
    """The keys and values of the likes of {'weight': 2}."""
    return dict(_ENTRY.findall(attributes))


def further_roles(text: GraphText, columns: Mapping[str, Sequence[str]], chosen: str) -> dict[str, str]:
    """The role of each column beside the vertices, from its name and cells. A number stands for no name."""
    roles = {}
    for name, cells in columns.items():
        if _TIME.fullmatch(plain(name)):
            roles[name] = "time"
        elif chosen != "auto" or _ID.fullmatch(plain(name)) or not any(map(is_number, cells[:1000])):
            roles[name] = "unused"
        else:
            roles[name] = OPEN
    if chosen == "auto":
        named = [name for name in columns if _WEIGHT.fullmatch(plain(name))]
        open_ones = [name for name, role in roles.items() if role == OPEN]
        if named:
            chosen = max(named, key=len)
            roles |= dict.fromkeys(open_ones, "unused")
        elif len(open_ones) == 1 and open_ones[0].isdigit():
            values = [to_float(cell) for cell in columns[open_ones[0]] if is_number(cell)]
            chosen = "auto" if _unlike_weights(np.array(values)) else open_ones[0]
        if chosen == "auto" and open_ones and text.weighted:
            choices = (*(int(name) if name.isdecimal() else name for name in open_ones[:5]), "none")
            cause = f"column {open_ones[0]} may hold weights, or something else such as times"
            raise text.refusal(None, cause, advice(weights=choices))
    if chosen in columns:
        roles[chosen] = "weight"
        if text.weighted and all(any(mark in cell for cell in columns[chosen]) for mark in ".,"):
            cause = f"column {chosen} has both points and commas. Write its weights with decimal points alone"
            raise text.refusal(None, cause, UNWEIGHTED)
    elif chosen not in ("auto", "none") and text.weighted:
        cause = f"no column {chosen!r} for dicut.read.weights.{suggest(chosen, columns)}"
        raise text.refusal(None, cause.rstrip("."))
    return roles


def _unlike_weights(values: np.ndarray) -> bool:
    """Whether numbers look like seconds since 1970, dates, years, steps of time, or keys of repeated arcs."""
    low, high = values.min(), values.max()
    rising = len(values) >= 8 and (values[1:] >= values[:-1]).all() and len(np.unique(values)) >= 3
    median = np.median(values)
    return bool((low >= 0 and (median >= 1e6 or rising or median == 0)) or 1800 <= low <= high <= 2100)


def check_unnamed(text: GraphText, column: int, weights: np.ndarray) -> None:
    """Refuse a column without a name whose first rows passed for weights, but whose whole does not."""
    if text.weights == "auto" and _unlike_weights(weights):
        cause = f"column {column} may hold weights, or something else such as times"
        raise text.refusal(None, cause, advice(weights=(column, "none")))


def weight_of(text: GraphText, line: int | None, cell: str) -> float:
    """The number in a cell, or 1 for an empty one. 1,200 may be 1.2 or 1200."""
    if cell and (not is_number(cell) or re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell)):
        cause = f"the weight {shown(cell)} is no plain number"
        raise text.refusal(line, cause, UNWEIGHTED)
    return to_float(cell or "1")


class WeightedEdges(NamedTuple):
    """Each edge of the undirected simple graph once, sorted, from its lower vertex to its higher."""

    vertices: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray  # int64 if all are whole, else float64
    labels: Labels


def merged(text: GraphText, listing: Listing) -> WeightedEdges:
    """Drop the loops, and give an edge that is listed several times one weight, as `repeats` says."""
    n, labels, ends = len(listing.labels), listing.labels, np.sort(listing.ends, axis=1).astype(np.int64)
    unweighted = listing.weights is None or text.weights == "none"
    weights = np.ones(len(ends)) if unweighted else np.asarray(listing.weights, np.float64)
    keys, proper = ends[:, 0] * n + ends[:, 1], ends[:, 0] != ends[:, 1]
    if not unweighted and text.loops == "check":
        _check_diagonal(text, n, weights, weights[~proper & (weights != 0)])
    order = np.flatnonzero(proper)[np.argsort(keys[proper], kind="stable")]
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    (tails, heads), weights = ends[order[starts]].T.copy(), weights[order]
    low, high = np.minimum.reduceat(weights, starts), np.maximum.reduceat(weights, starts)
    with np.errstate(all="ignore"):
        weights = {"sum": np.add.reduceat(weights, starts), "min": low}.get(text.repeats, high)
    for i in np.flatnonzero(~np.isfinite(weights) | ((low != high) & (text.repeats == "same")))[:1]:
        edge = f"the edge between {labels[tails[i]]} and {labels[heads[i]]}"
        if not np.isfinite(weights[i]):
            raise text.refusal(None, f"{edge} has the weight {weights[i]}, which is not finite")
        cause = f"{edge} is given with the weights {low[i]:.15g} and {high[i]:.15g}"
        raise text.refusal(None, cause, advice(repeats=("sum", "min", "max")))
    whole = (weights == np.rint(weights)).all() and np.abs(weights).max() <= 2**53
    return WeightedEdges(n, tails, heads, weights.astype(np.int64) if whole else weights, labels)


def _check_diagonal(text: GraphText, n: int, weights: np.ndarray, diagonal: np.ndarray) -> None:
    """Refuse weighted loops beside negative weights, or at half of the vertices: a graph seldom has them."""
    if len(diagonal) and ((weights < 0).any() or (2 * len(diagonal) >= n and (diagonal != 1).any())):
        cause = (
            f"this looks like a QUBO, with weights at {len(diagonal):,} of the {n:,} places on its diagonal, "
            "for which a cut has no use. Write a QUBO as a problem of your own (docs/compare/suites.md)"
        )
        raise text.refusal(None, cause, advice("it is a graph with self-loops", loops="drop"))
