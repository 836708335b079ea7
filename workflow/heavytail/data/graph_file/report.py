"""Telling the log, and the terminal, how a file was read."""

import json
import logging

from heavytail.core.names import name_of
from heavytail.data.graph_file.listing import Listing
from heavytail.data.graph_file.text import FORMATS, GraphText

_GIVEN = ("sides", "comments", "counts", "encoding", "repeats", "loops")  # logged unless at their defaults

logger = logging.getLogger(__name__)


def log_reading(text: GraphText, listing: Listing, kept: int, loops: int, show: bool) -> None:
    """`kept` is the number of arcs, or of weighted edges, that the graph has in the end."""
    own = {name: value for name in _GIVEN if (value := getattr(text, name)) != getattr(GraphText, name)}
    settings = {"format": listing.format} | listing.settings | own
    what = "edges" if text.weighted else "arcs"
    weighted = "weights" in settings or (listing.weights is not None and bool((listing.weights != 1).any()))
    unused = ["weights: unused by the directed cut"] if weighted and not text.weighted else []
    repeats = len(listing.ends) - loops - kept
    lines = [
        f"{text.path}: {FORMATS[listing.format]}, {len(listing.labels)} vertices, {kept} {what}",
        *listing.notes,
        f"dropped {loops} self-loops and {repeats} repeated {what}",
        *unused,
        "settings that fix this reading, under dicut.read.per_graph:",
        f"  {json.dumps(name_of(text.path), ensure_ascii=False)}: {json.dumps(settings, ensure_ascii=False)}",
    ]
    logger.info("%s", _printable("\n  ".join(lines)))
    if show:  # each solver's job reads a weighted problem's file
        summary = _summary(text, listing, kept, loops, what, weighted)
        logger.info("%s", _printable(summary), extra={"show": "once" if text.weighted else "always"})


def _printable(message: str) -> str:
    return message.encode(errors="backslashreplace").decode()


def _summary(text: GraphText, listing: Listing, kept: int, loops: int, what: str, weighted: bool) -> str:
    """What was found, and on a second line what was assumed or dropped."""
    labels, settings, repeats = listing.labels, listing.settings, len(listing.ends) - loops - kept
    first = ", ".join(str(label)[:30] for label in labels[:4]) + (", …" if len(labels) > 4 else "")
    description = f"{FORMATS[listing.format]}, {len(labels):,} vertices ({first}) and {kept:,} {what}"
    if not text.weighted:
        weights = "the directed cut uses no weights" * weighted
    elif listing.weights is None or text.weights == "none":
        weights = "every edge counts 1"
    else:
        column = f" in column {settings['weights']}" if "weights" in settings else ""
        weights = f"weights{column} from {listing.weights.min():g} to {listing.weights.max():g}"
    merging = f"took the {text.repeats} over" if text.weighted and text.repeats != "same" else "dropped"
    remarks = [
        f"the first line is the {settings.get('first_line')}"
        if settings.get("first_line", "arc") != "arc"
        else "",
        f"ends in columns {settings.get('columns')}" if settings.get("columns", [1, 2]) != [1, 2] else "",
        weights,
        f"empty weights that count 1: {listing.empty_weights:,}"
        if text.weighted and listing.empty_weights
        else "",
        f"dropped {loops:,} self-loops" if loops else "",
        f"{merging} {repeats:,} repeated {what}" if repeats else "",
    ]
    return "\n  ".join(filter(None, [f"read {text.path}: {description}", "; ".join(filter(None, remarks))]))
