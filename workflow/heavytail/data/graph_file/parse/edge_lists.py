"""From the parsed lines of a list of arcs to its listing: the checks that need all of the arcs."""

import logging
import re
import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import Layout, Size, checked_size, sized
from heavytail.data.graph_file.listing import Labels, Listing, in_order, renumber, sides
from heavytail.data.graph_file.parse.arcs import ArcReader
from heavytail.data.graph_file.text import METIS, GraphText, advice
from heavytail.data.graph_file.weights import OPEN, UNWEIGHTED, check_unnamed
from heavytail.data.tabular.cells import cell_at, shown
from heavytail.data.tabular.delimiters import DELIMITERS, filled
from heavytail.data.tabular.numbers import whole_numbers
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)


def read_arcs(text: GraphText, layout: Layout) -> Listing:
    reader = ArcReader(text, layout)
    ends = reader.read()
    listed = len(ends)
    if layout.named:
        _check_names(reader, ends)
    elif reader.spelt:
        ends = _with_spelt_numbers(reader, ends)
    if layout.doubtful and not layout.named:
        explained = layout.commented and layout.commented.arcs == listed
        if layout.size and not explained and _is_size(text, layout, layout.size, ends[1:]):
            reader.further -= layout.width > 2
            layout, ends = sized(text, layout, layout.size), ends[1:]
        else:
            layout = replace(layout, size=None)
            _check_numbered_columns(text, layout, ends)
    _check_count(text, layout, ends)
    if not len(ends):
        raise text.refusal(reader.lines, "the graph has no arcs")
    names = list(reader.spelt)
    labels, ends = in_order(names, ends, False) if layout.named else _numbered(text, layout, ends)
    if layout.sides == "open" and np.isin(ends[:, 0], ends[:, 1]).any():
        cause = "a comment calls the graph bipartite, and some labels stand in both columns"
        ways = advice("they are two vertices", sides="separate"), advice("they are one", sides="shared")
        raise text.refusal(None, cause, *ways)
    if layout.sides == "separate":
        ends[:, 1] += len(labels)
        right, places = np.divmod(renumber(ends), len(labels))
        labels = sides(*([labels[place] for place in places[right == side]] for side in (0, 1)))
    if not layout.size and (size := layout.commented) and size.vertices != len(labels):
        where = text.where(size.line)
        logger.warning("%s: declares %d vertices, but %d occur", where, size.vertices, len(labels))

    weights = None if reader.weights is None else np.array(reader.weights)[listed - len(ends) :]
    _check_weights(reader, weights, ends)
    notes, settings = _notes(layout), _settings(layout)
    return Listing(layout.format, labels, ends, weights, notes, settings, reader.empty_weights)


def _numbered(text: GraphText, layout: Layout, ends: np.ndarray) -> tuple[Labels, np.ndarray]:
    """The vertices are a range where the format or a size says so, and else the labels that occur."""
    size = layout.size or layout.commented
    if layout.format == "edgelist" and not (size and size.matrix_columns):
        return renumber(ends), ends.astype(np.int32, copy=False)
    smallest, largest, n = int(ends.min()), int(ends.max()), size and checked_size(text, size).vertices
    first = 0 if smallest == 0 and layout.format != "mtx" and largest != n else 1
    last = first + (limits.MAX_VERTICES if n is None else n) - 1
    if smallest < first or largest > last:
        ArcReader(text, layout, bounds=(first, last)).read()  # finds the line, and refuses it
    ends -= first
    return range(first, (largest if n is None else last) + 1), ends


def _with_spelt_numbers(reader: ArcReader, ends: np.ndarray) -> np.ndarray:
    """Put in the numbers that are huge or padded. An edge list with both 007 and 7 is refused."""
    numbers, text = whole_numbers(list(reader.spelt)), reader.text
    if text.labels == "auto" and reader.layout.format == "edgelist":
        seen = set(np.unique(ends[ends >= 0]).tolist())
        for label, number, line in zip(reader.spelt, numbers, reader.first_lines, strict=True):
            if number in seen:
                cause = f"{label} is also spelt another way, and the two may be one vertex or two"
                raise text.refusal(line, cause, advice(labels=("numbers", "names")))
            seen.add(number)
    values = np.array(numbers, np.int64 if max(numbers) < 2**63 else object)
    return np.where(ends < 0, values[np.maximum(~ends, 0)], ends)


def _is_size(text: GraphText, layout: Layout, size: Size, ends: np.ndarray) -> bool:
    """True if the other lines, `ends`, fit it; False if they are far from it; and a refusal in between."""
    line, n, declared, matrix_columns = size
    banner, count = layout.format == "mtx", len(ends)
    if not count:
        return declared == 0 or (banner and matrix_columns in (None, n))
    largest = int(ends.max())
    in_range, counted = largest <= max(n, matrix_columns or 0), declared in (None, count)
    if matrix_columns not in (None, n):
        if matrix_columns == count > n >= largest and not counted and not banner:  # as `n m p` for p-medians
            cause = (
                "this may be the numbers of vertices and arcs, and a third number. If so, remove the third"
            )
            raise text.refusal(line, cause, advice("it is an arc", first_line="arc"))
        if (counted or banner) and ends[:, 0].max() <= n and ends[:, 1].max() <= matrix_columns:
            checked_size(text, size)  # refuses it
        return False
    if in_range and counted:
        if not layout.header:
            return True
        misfit = "it fits, but the line above it looks like a header"
    elif layout.header or largest > limits.MAX_VERTICES:
        return False
    elif in_range and declared is not None:
        # An arc may start at the largest label. Its head is then seldom near the number of arcs.
        if matrix_columns is None and count > 2 * declared and declared <= n <= largest + 1:
            return False
        if _counts_distinct(text, declared, ends):
            return True
        more = "more" if count > declared else "fewer"
        misfit = f"it declares {n:,} vertices and {declared:,} arcs, but {more} arcs follow: {count:,}"
    elif (counted or (banner and matrix_columns)) and 2 * int((ends > n).any(axis=1).sum()) <= count:
        try:
            ArcReader(text, replace(layout, start=line + 1), bounds=(0, n)).read()
        except HeavytailError as error:
            misfit = "it does not fit " + str(error).removeprefix(f"{text.path}, ").rstrip(".")
    else:
        return False
    ways = advice(first_line=("size", "header" if layout.header else "arc"))
    raise text.refusal(line, f"this may be a size or an arc. As a size, {misfit}", ways)


def _check_numbered_columns(text: GraphText, layout: Layout, ends: np.ndarray) -> None:
    """A first line `0,1` may be how a data frame names its columns. It is suspect if no 0 follows."""
    if not layout.numbered_columns or len(ends) < 5:
        return
    where, rest, spaces = layout.start, ends[1:], layout.numbered_columns == " "
    path = (rest[:, 0] + 1 == rest[:, 1]).all()
    if rest.min() > 1 or (rest.min() == 1 and not spaces and not path):
        raise text.header_or_arc(where, "it may number the columns, and vertex 0 occurs nowhere else")
    way = advice("it numbers the columns", first_line="header")
    logger.warning("%s: read as the arc from 0 to 1. %s", text.where(where), way)


def _check_count(text: GraphText, layout: Layout, ends: np.ndarray) -> None:
    size, count = layout.size or layout.commented, len(ends)
    if not size or size.arcs in (None, count):
        return
    # A comment may count edges, with or without the loops, in a file that lists each edge both ways.
    loops = int(np.count_nonzero(ends[:, 0] == ends[:, 1]))
    if not layout.size and 2 * (size.arcs or 0) in (count - loops, count, count + loops):
        return
    if text.counts == "check" and not _counts_distinct(text, size.arcs or 0, ends):
        may_be_arc = layout.size is not None and layout.format != "dimacs"
        arc = advice("this line is an arc", first_line="arc") if may_be_arc else ""
        has_lists = layout.format == "gset" and count == size.vertices
        text.check_count(size.line, "arcs", size.arcs or 0, count, METIS if has_lists else "", arc)


def _counts_distinct(text: GraphText, declared: int, ends: np.ndarray) -> bool:
    """Whether a count is that of the distinct arcs or edges, with or without the loops."""
    if declared >= len(ends) or ends.max() >= 2**31:
        return False
    tails, heads = np.divmod(np.unique(ends.astype(np.int64) @ [2**32, 1]), 2**32)
    loops = np.count_nonzero(tails == heads)
    edges = len(np.unique(np.minimum(tails, heads) << 32 | np.maximum(tails, heads))) - loops
    # A list that has only some edges both ways may be cut off, which only a directed problem would notice.
    is_whole = text.weighted or len(tails) - loops == 2 * edges
    return declared in (len(tails), len(tails) - loops, *((edges, edges + loops) if is_whole else ()))


def _check_names(reader: ArcReader, ends: np.ndarray) -> None:
    """Refuse a first line that may be a header or an arc, and comments that may be arcs."""
    text, layout, names = reader.text, reader.layout, list(reader.spelt)
    if layout.header and text.first_line == "auto":
        for title in filled(list(layout.names))[min(layout.columns) :][:2]:
            if title in reader.spelt:
                raise text.header_or_arc(layout.header.number, f"{shown(title)} occurs again as a vertex")
    if layout.doubtful and not np.isin(ends[0], ends[1:]).any():
        own = len(set(ends[0].tolist()))
        shapes = [re.sub(r"[0-9]+", "0", name) for name in names]
        if not set(shapes[:own]) <= set(shapes[own:]):  # v1 and v2 are vertices if v3 is one
            raise text.header_or_arc(layout.start, f"{shown(names[0])} and its partner occur nowhere else")

    parts = ([part.strip() for part in re.split("[,;|]", name)] for name in names[:1000])
    lists = [own for own in parts if len(own) > 1 and all(part in reader.spelt for part in own)]
    if len(lists) > 1 and text.labels == "auto":
        cause = f"{shown(','.join(lists[0]))} seems to list several vertices. Write one arc a line"
        raise text.refusal(None, cause, advice("it is one name", labels="names"))

    seen: dict[str, str] = {}
    for name in names:
        words = unicodedata.normalize("NFKC", name).casefold().replace("’", "'").rstrip(".").split()
        if (other := seen.setdefault(" ".join(words), name)) != name:
            logger.warning("%s: %r and %r look alike, but are two vertices", text.path, other, name)
            break
    if comment := reader.doubtful_comment:
        if marked := next((name for name in names if name[0] in text.comments), None):
            cause = f"this may be a comment or an arc, since the name {shown(marked)} starts like a comment"
            raise text.refusal(comment.number, cause, advice("the file has none", comments=""))
        logger.warning("%s: %s was read as a comment", text.where(comment.number), shown(comment.text))


def _check_weights(reader: ArcReader, weights: np.ndarray | None, ends: np.ndarray) -> None:
    text, layout, place = reader.text, reader.layout, reader.layout.weight
    if not text.weighted:
        if reader.further:
            message = "%s: ignored the weights or other further columns of %d of %d arcs; each arc counts 1"
            logger.warning(message, text.path, reader.further, len(ends))
        if zeros := reader.zero_weights:
            if text.weights != "none" and zeros < len(ends) and _are_all_pairs(ends):
                cause = f"every pair has a line, as in a matrix, and {zeros:,} have the value 0. Remove those"
                raise text.refusal(None, cause, advice("they are arcs too", weights="none"))
            logger.warning("%s: %d arcs have weight 0, and count like the others", text.path, zeros)
    elif weights is not None and isinstance(place, int) and not cell_at(layout.names, place):
        check_unnamed(text, place + 1, weights)
    elif reader.further and len(layout.roles) == 2 and text.weights == "auto":
        cause = f"{reader.further:,} late arcs have a column that the first have not. Give all their weights"
        raise text.refusal(None, cause, UNWEIGHTED)


def _are_all_pairs(ends: np.ndarray) -> bool:
    """Whether there are as many arcs as cells in a matrix, with or without its diagonal, or in a triangle."""
    rows, columns = (int(np.count_nonzero(np.bincount(side))) for side in ends.T)
    cells = rows * columns
    return min(rows, columns) > 3 and len(ends) in (cells, cells - rows, (cells + rows) / 2)


def _notes(layout: Layout) -> list[str]:
    notes = []
    if layout.header:
        what = "whether the graph is directed; arcs are as stored" if layout.format == "ioh" else "the header"
        notes.append(f"line {layout.header.number}: {what}")
    if size := layout.size or layout.commented:
        notes.append(f"line {size.line}: declares {size.vertices:,} vertices and {size.arcs or 'no'} arcs")
    if layout.sides == "separate":
        notes.append("bipartite: a tail and a head are different vertices, also where their labels are equal")
    for place, role in layout.roles.items():
        name = cell_at(layout.names, place)
        key = f", with the weight under {layout.weight!r}" if role == "attributes" and layout.weight else ""
        notes.append(f"column {place + 1}{name and f' ({name})'}: {role}{key}")
    return notes


def _settings(layout: Layout) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    if layout.format in ("edgelist", "mtx", "gset"):
        settings["first_line"] = "size" if layout.size else "header" if layout.header else "arc"
    if layout.format == "edgelist":
        settings["labels"] = "names" if layout.named else "numbers"
        names: dict[str | None, str] = {delimiter: name for name, delimiter in DELIMITERS.items()}
        settings["separator"] = names.get(layout.delimiter, "auto")
        settings["columns"] = [place + 1 for place in layout.columns]
    if isinstance(layout.weight, int) and OPEN not in layout.roles.values():
        settings["weights"] = layout.weight + 1
    return settings
