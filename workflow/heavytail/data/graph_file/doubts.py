"""Questions about a graph file that only all of its arcs can settle, and refusals where they cannot."""

import logging
import re
from collections import Counter
from dataclasses import replace

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.arcs import NamedArcs, NumberedArcs
from heavytail.data.graph_file.layout import MATRIX_MARKET, Layout, checked_size
from heavytail.data.graph_file.text import GraphText, shown, split_fields
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


def first_line_is_size(text: GraphText, layout: Layout, ends: np.ndarray) -> bool:
    """True if the other lines, `ends`, fit it; False if they are far from it; and a refusal in between."""
    assert layout.size
    line, n, declared, matrix_columns = layout.size
    assert n is not None
    banner, count = layout.format == MATRIX_MARKET, len(ends)
    if not count:
        return declared == 0 or (banner and matrix_columns in (None, n))
    last = max(n, matrix_columns or 0)
    in_range, counted = int(ends.max()) <= last, declared in (None, count)
    if matrix_columns not in (None, n):
        could_be = in_range and (counted or banner)
        if could_be and ends[:, 0].max() <= n and ends[:, 1].max() <= matrix_columns:
            checked_size(text, layout.size)  # refuses it
        return False
    if in_range and counted and not layout.header:
        return True

    if layout.header or ends.max() > limits.MAX_VERTICES:
        could_be = in_range and counted
    elif in_range:
        # An arc may start at the largest label. Its head is then seldom near the number of arcs.
        assert declared is not None
        could_be = matrix_columns is not None or count <= 2 * declared or n > ends.max() + 1 or declared > n
    else:
        could_be = (counted or banner) and 2 * int((ends > n).any(axis=1).sum()) <= count
        could_be = could_be and (counted or matrix_columns is not None)
    if could_be:
        raise text.refusal(
            line,
            f"this may be a size or an arc. As a size, {_misfit(text, layout, count, in_range)}",
            f"Set dicut.read.first_line to 'size' or '{'header' if layout.header else 'arc'}'.",
        )
    return False


def _misfit(text: GraphText, layout: Layout, count: int, in_range: bool) -> str:
    assert layout.size
    _, n, declared, _ = layout.size
    assert n is not None
    if in_range and declared == count:
        return "it fits, but the line above it looks like a header"
    if in_range:
        assert declared is not None
        more = "more" if count > declared else "fewer"
        return f"it declares {n:,} vertices and {declared:,} arcs, but {more} arcs follow: {count:,}"
    try:
        NumberedArcs(text, replace(layout, start=layout.start + 1), bounds=(0, n)).read()
    except HeavytailError as error:
        return "it does not fit " + str(error).removeprefix(f"{text.path}, ").rstrip(".").replace(
            "(0 to", "(up to"
        )
    return "it does not fit"


def check_spellings(reader: NumberedArcs, ends: np.ndarray) -> None:
    """Refuse a list with both 007 and 7, which may be one vertex or two."""
    if reader.text.labels == "numbers" or not reader.padded:
        return
    numbers = np.array([number for number, _ in reader.padded])
    uses = Counter(ends[np.isin(ends, numbers)].tolist())
    for (number, label), count in reader.padded.items():
        if uses[number] > count:
            raise reader.text.refusal(
                reader.padded_lines[label],
                f"{label} is also spelt another way, and the two may be one vertex or two",
                "Set dicut.read.labels to 'numbers' or 'names'.",
            )


def check_names(reader: NamedArcs, ends: np.ndarray) -> None:
    """Refuse a first line that may be a header or an arc, and comments that may be arcs."""
    text, layout, names = reader.text, reader.layout, list(reader.names)
    advice = "Set dicut.read.first_line to 'header' or 'arc'."
    if layout.header and text.first_line == "auto":
        for title in split_fields(layout.header.text, layout.separator)[min(layout.columns) :][:2]:
            if title in reader.names:
                cause = f"this may be a header or an arc, since {shown(title)} occurs again as a vertex"
                raise text.refusal(layout.header.number, cause, advice)
    if layout.doubtful and not np.isin(ends[0], ends[1:]).any():
        own = len(set(ends[0].tolist()))
        shapes = [re.sub(r"[0-9]+", "0", name) for name in names]
        if not set(shapes[:own]) <= set(shapes[own:]):  # v1 and v2 are vertices if v3 is one
            cause = (
                f"this may be a header or an arc, since {shown(names[0])} and its partner occur nowhere else"
            )
            raise text.refusal(layout.start, cause, advice)

    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault(" ".join(name.casefold().replace("’", "'").split()), name)) != name:
            logger.warning("%s: %r and %r look alike, but are two vertices", text.path, other, name)
            break

    marked = next((name for name in names if name[0] in text.comments), None)
    if marked and reader.hidden:
        raise text.refusal(
            reader.hidden[0],
            f"this may be a comment or an arc, since the name {shown(marked)} starts like a comment",
            "Set dicut.read.comments to '' if the file has none.",
        )
    if reader.hidden:
        logger.warning(
            "%s, line %d: %s was read as a comment", text.path, reader.hidden[0], shown(reader.hidden[1])
        )
