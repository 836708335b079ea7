"""Compiled parts of reading a large graph: parsing plain lines, and sorting arcs into rows by counting."""

import numpy as np
from numpy import ndarray

from heavytail.compiling.decorators import kernel
from heavytail.data.graph import Graph

_TAB, _LF, _SPACE, _COMMA, _SEMICOLON, _DOT, _MINUS, _ZERO, _NINE, _A, _E = b"\t\n ,;.-09ae"
_MAX_DIGITS = 18  # fit into int64
_MAX_FURTHER_BYTES = 1000


@kernel
def _at(text: ndarray, position: int) -> np.int64:
    return np.int64(text[np.uint64(position)])  # an unsigned index spares the test for negative ones


@kernel
def _number(text: ndarray, start: int) -> tuple[int, int]:
    """The number that starts here, or −1 unless it is spelt plainly; and the position after it."""
    position, value = start, 0
    while _ZERO <= _at(text, position) <= _NINE:
        value = 10 * value + (_at(text, position) - _ZERO)
        position += 1
    digits = position - start
    if digits == 0 or digits > _MAX_DIGITS or (digits > 1 and _at(text, start) == _ZERO):
        value = -1
    return value, position


@kernel
def _after_spaces(text: ndarray, position: int) -> int:
    while _at(text, position) == _SPACE:
        position += 1
    return position


@kernel
def _further(text: ndarray, start: int, separator: int) -> tuple[int, bool]:
    """The end of a line whose third column starts here, or −1 unless it is plain; and if that column is 0."""
    position = start + (_at(text, start) == _MINUS)
    if not _ZERO <= _at(text, position) <= _NINE:
        return -1, False
    zero = _at(text, position) == _ZERO
    if zero:
        while _at(text, position) == _ZERO or _at(text, position) == _DOT:
            position += 1
        after = _at(text, position)
        zero = after in (np.int64(_LF), separator)
        if not zero and not _ZERO <= after <= _NINE:
            return -1, False
    while _at(text, position) != _LF:
        if _at(text, position) == 0 or position - start > _MAX_FURTHER_BYTES:
            return -1, False
        position += 1
    return position, zero


@kernel
def scan_arcs(
    text: ndarray, start: int, ends: ndarray, count: int, low: int, high: int, dimacs: bool
) -> tuple[int, int, int, int, int]:
    """Append the arcs of plain lines to `ends[:count]`, up to the first line that needs more thought.

    `text` ends in LF. Returns where that line starts, the new count, and the numbers of lines, of arcs with
    further columns and of zero weights. `ArcReader` reads any of these lines the same without it.
    """
    lines = weighted = zeros = 0
    while start < len(text):
        position = _after_spaces(text, start)
        if _at(text, position) != _LF:
            if dimacs and _at(text, position) in (_A, _E) and _at(text, position + 1) == _SPACE:
                position = _after_spaces(text, position + 1)
            tail, position = _number(text, position)
            separator = _at(text, position)
            if separator not in (_SPACE, _TAB, _COMMA, _SEMICOLON) or (dimacs and separator != _SPACE):
                break
            head, position = _number(text, _after_spaces(text, position + 1))
            if min(tail, head) < low or max(tail, head) > high:
                break
            separated = _at(text, position) == separator
            position = _after_spaces(text, position + separated)
            if _at(text, position) != _LF:
                position, zero = _further(text, position, separator)
                if position < 0 or not separated:
                    break
                weighted += 1
                zeros += zero
            ends[np.uint64(count)], ends[np.uint64(count + 1)] = tail, head
            count += 2
        start = position + 1
        lines += 1
    return start, count, lines, weighted, zeros


def build_graph(n: int, ends: ndarray) -> Graph:
    """What `from_arcs` gives for int32 rows of tail and head, in linear time. It overwrites `ends`."""
    flat = ends.reshape(-1).view(np.uint32)
    grouped = np.empty(len(ends), np.uint32)
    in_starts, out_starts = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    _group_tails(flat, in_starts, grouped)
    # Each transposition sorts the rows, and drops repeats, which are adjacent by then.
    heads, tails = flat[: len(ends)], flat[len(ends) :]
    _transpose(in_starts, grouped, out_starts, heads)
    del grouped
    arcs = _drop_repeats(out_starts, heads)
    in_starts[:] = 0
    _transpose(out_starts, heads, in_starts, tails)
    neighbours, degree = np.empty(2 * arcs, np.uint32), np.empty(n, np.int32)
    _merge_rows(out_starts, heads, in_starts, tails, neighbours, degree)
    return Graph(out_starts + in_starts, neighbours, np.diff(out_starts).astype(np.int32), degree)


@kernel
def _accumulate(counts: ndarray) -> None:
    for v in range(1, len(counts)):
        counts[v] += counts[v - 1]


@kernel
def _group_tails(ends: ndarray, starts: ndarray, tails: ndarray) -> None:
    """For each head, the tails of its arcs but for loops. Rows fill from their ends, down to `starts`."""
    for i in range(0, len(ends), 2):
        starts[ends[i + 1]] += ends[i] != ends[i + 1]
    _accumulate(starts)
    for i in range(len(ends) - 2, -1, -2):
        tail, head = ends[i], ends[i + 1]
        if tail != head:
            starts[head] -= 1
            tails[starts[head]] = tail


@kernel
def _transpose(starts: ndarray, entries: ndarray, new_starts: ndarray, new_entries: ndarray) -> None:
    for u in entries[: starts[-1]]:
        new_starts[u] += 1
    _accumulate(new_starts)
    for v in range(len(starts) - 2, -1, -1):
        for u in entries[starts[v] : starts[v + 1]]:
            new_starts[u] -= 1
            new_entries[new_starts[u]] = v


@kernel
def _drop_repeats(starts: ndarray, entries: ndarray) -> int:
    kept = 0
    for v in range(len(starts) - 1):
        row, previous = entries[starts[v] : starts[v + 1]], -1
        starts[v] = kept
        for u in row:
            entries[kept] = u
            kept += u != previous
            previous = u
    starts[-1] = kept
    return kept


@kernel
def _merge_rows(
    out_starts: ndarray, heads: ndarray, in_starts: ndarray, tails: ndarray, rows: ndarray, degree: ndarray
) -> None:
    """Lay out each row as `Graph` has it: mutual neighbours, other heads, other tails, mutual again."""
    for v in range(len(degree)):
        out, into = heads[out_starts[v] : out_starts[v + 1]], tails[in_starts[v] : in_starts[v + 1]]
        row = rows[out_starts[v] + in_starts[v] : out_starts[v + 1] + in_starts[v + 1]]
        mutual = i = j = 0
        while i < len(out) and j < len(into):
            head, tail = out[i], into[j]
            row[mutual] = head
            mutual += head == tail
            i += head <= tail
            j += tail <= head
        place = mutual
        for side in (out, into):
            passed = 0
            for u in side:
                if passed < mutual and u == row[passed]:
                    passed += 1
                else:
                    row[place] = u
                    place += 1
        degree[v] = place
        for passed in range(mutual):
            row[place + passed] = row[passed]
