"""A set of vertices with its table of gains, and the routines that keep the table true."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import inlined, kernel, read_only
from heavytail.compiling.instructions import LANES, aligned_zeros, prefetch
from heavytail.compiling.words import ONE, pack
from heavytail.data.graph import Graph


class Arcs(NamedTuple):
    """A graph under one reading of its directions."""

    offsets: np.ndarray
    neighbours: np.ndarray
    length: np.ndarray  # how much of each row counts
    out: np.ndarray  # arcs that leave each vertex
    weight: int  # arcs that one entry of a row stands for
    pair_limit: int  # the most arcs between two vertices
    matrix: np.ndarray  # the adjacency matrix, a bit a pair, if the graph is small enough; else empty


class Cut(NamedTuple):
    """A set S. Invariant: `table[v, JOIN]` = f(S ∪ v) − f(S ∖ v), and `moving` is all 0 between steps."""

    table: np.ndarray  # int32 [n, 2], flattened; the two entries share a cache line
    moving: np.ndarray  # int8 [n]: +1 joins, −1 leaves, while an offspring is priced
    order: np.ndarray  # scratch: the flips, in the order in which their rows are read
    sides: np.ndarray  # scratch beside a matrix: −1 for each flip that leaves, else 0
    words: np.ndarray  # S as bits, and as scratch beside a matrix the flips as bits
    crossing: np.ndarray  # the arcs between S and the rest, in either direction


# `table[v, SIDE]` is v's out-arcs while it is outside S, and ~(its in-arcs), a negative, while it is inside.
JOIN, SIDE = 0, 1

MATRIX_LIMIT = 4096  # vertices up to which the bit matrix (2 MB) stays in the CPU's cache
CACHED = 2**16  # and the tables do
BYTES_LIMIT = 2**18  # and a set does at a byte a vertex, which is quicker to read than a bit
_AHEAD = 12  # rows between asking for one and reading it


def arcs_of(graph: Graph, direction: str) -> Arcs:
    """The graph as the kernel reads it; its rows are not copied."""
    rows = read_only(graph.offsets), read_only(graph.neighbours)
    if direction == "both":
        return Arcs(*rows, graph.degree.copy(), graph.degree.copy(), 2, 2, _bit_matrix(graph, True))
    length = np.diff(graph.offsets).astype(np.int32)
    mutual = bool((length != graph.degree).any())
    return Arcs(*rows, length, graph.out_degree.copy(), 1, 1 + mutual, _bit_matrix(graph, not mutual))


def _bit_matrix(graph: Graph, equal_weights: bool) -> np.ndarray:
    n, words = graph.vertices, LANES * -(-graph.vertices // (64 * LANES))
    if n > MATRIX_LIMIT or not equal_weights:
        return np.empty((0, 0), np.uint64)
    matrix = aligned_zeros((n, words), np.uint64)
    tails, heads = graph.arc_list("both")
    np.bitwise_or.at(matrix, (tails, heads // 64), np.uint64(1) << (heads % 64).astype(np.uint64))
    return matrix


def empty_cut(arcs: Arcs) -> Cut:
    """Room for a set on this graph; `fill` makes it one."""
    n, (rows, words) = len(arcs.out), arcs.matrix.shape
    return Cut(
        np.empty(2 * n, np.int32),
        np.zeros(n, np.int8),
        np.empty(n, np.uint32),
        np.empty(rows, np.int64),
        np.zeros((2, max(words, -(-n // 64))), np.uint64),
        np.zeros(1, np.int64),
    )


@kernel
def _at(vertex: np.uint32, entry: int) -> np.uint64:
    return np.uint64(2 * np.int64(vertex) + entry)


@inlined
def row_sum(arcs: Arcs, vertex: np.uint32, values: np.ndarray) -> int:
    """Σ values[u] over the arcs between the vertex and any u."""
    first, total = arcs.offsets[vertex], 0
    for entry in range(first, first + arcs.length[vertex]):
        total += values[arcs.neighbours[np.uint64(entry)]]
    return arcs.weight * total


@inlined
def _row_sum_of_words(arcs: Arcs, vertex: np.uint32, words: np.ndarray) -> int:
    """`row_sum` of a set that has a bit a vertex, and so fits the CPU's cache also on a large graph."""
    first, total = arcs.offsets[vertex], 0
    for entry in range(first, first + arcs.length[vertex]):
        other = np.uint64(arcs.neighbours[np.uint64(entry)])
        total += int(words[other >> np.uint64(6)] >> (other & np.uint64(63)) & ONE != 0)
    return arcs.weight * total


@inlined
def look_up(cut: Cut, vertex: np.uint32) -> tuple[int, int, int]:
    """−1 if the vertex is in S, else 0; the gain of flipping it; and its arcs to or from the other side."""
    inside = cut.table[_at(vertex, SIDE)] >> 31
    gain = (cut.table[_at(vertex, JOIN)] ^ inside) - inside
    return inside, gain, (cut.table[_at(vertex, SIDE)] ^ inside) - gain


@kernel(allocates=False)
def fill(arcs: Arcs, cut: Cut, bits: np.ndarray) -> int:
    """Set up the table for a bit string, and return its cut."""
    members, twice, crossing = cut.words[0], 0, 0
    pack(bits, members)
    for index in range(len(bits)):
        vertex, out = np.uint32(index), arcs.out[index]
        if len(bits) <= BYTES_LIMIT:
            to_set = row_sum(arcs, vertex, bits)
        else:
            to_set = _row_sum_of_words(arcs, vertex, members)
        cut.table[_at(vertex, JOIN)] = out - to_set
        cut.table[_at(vertex, SIDE)] = ~(arcs.weight * arcs.length[vertex] - out) if bits[vertex] else out
        twice += bits[vertex] * (2 * out - to_set)
        crossing += (1 - bits[vertex]) * to_set
    cut.crossing[0] = crossing
    return twice // 2


@inlined
def flip(arcs: Arcs, cut: Cut, vertex: np.uint32) -> None:
    """Move one vertex."""
    inside, _, across = look_up(cut, vertex)
    change = np.int32((inside | 1) * arcs.weight)
    first, length, out = arcs.offsets[vertex], arcs.length[vertex], arcs.out[vertex]
    cut.table[_at(vertex, SIDE)] = out if inside else ~(arcs.weight * length - out)
    cut.words[0, vertex >> 6] ^= np.uint64(1) << np.uint64(vertex & 63)
    cut.crossing[0] += arcs.weight * length - 2 * across
    for entry in range(first, first + length):
        cut.table[_at(arcs.neighbours[np.uint64(entry)], JOIN)] -= change


@inlined
def prefetch_vertex(arcs: Arcs, cut: Cut, vertex: np.uint32) -> None:
    """Ask for its gain, and for where its row lies."""
    prefetch(cut.table, 2 * vertex)
    prefetch(arcs.offsets, vertex)
    prefetch(arcs.length, vertex)
    prefetch(arcs.out, vertex)


@inlined
def prefetch_neighbours(arcs: Arcs, vertex: np.uint32) -> None:
    prefetch(arcs.neighbours, arcs.offsets[vertex])
    prefetch(arcs.neighbours, arcs.offsets[vertex] + 15)


@inlined
def prefetch_row(arcs: Arcs, cut: Cut, vertices: np.ndarray, index: int) -> None:
    """In a loop over the vertices' rows: ask for where a row far ahead lies, and for a nearer row itself."""
    if len(arcs.neighbours) > 4 * CACHED:
        if index == 0:
            for first in range(min(2 * _AHEAD, len(vertices))):
                prefetch_vertex(arcs, cut, vertices[np.uint64(first)])
            for first in range(min(_AHEAD, len(vertices))):
                prefetch_neighbours(arcs, vertices[np.uint64(first)])
        prefetch_vertex(arcs, cut, vertices[np.uint64(min(index + 2 * _AHEAD, len(vertices) - 1))])
        prefetch_neighbours(arcs, vertices[np.uint64(min(index + _AHEAD, len(vertices) - 1))])
