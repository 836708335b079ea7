"""Cores, triangles and a clique, in memory linear in the graph. Callers allocate, which compiles faster.

After `peel`, a vertex's rank is its place in the order of removal. `orient` keeps each edge at its end of
lower rank, so no row `later[starts[r]:starts[r + 1]]` is longer than the largest core number.
"""

import numpy as np
from numpy import ndarray

from heavytail.compiling.decorators import kernel
from heavytail.compiling.instructions import prefetch

_AHEAD = 8  # edges between asking for a row and reading it


@kernel
def peel(
    offsets: ndarray,
    neighbours: ndarray,
    degree: ndarray,
    first: ndarray,
    order: ndarray,
    rank: ndarray,
    core: ndarray,
) -> None:
    """Core numbers by Batagelj and Zaveršnik's method: always remove a vertex of least remaining degree.

    `core` starts as the degrees. `order` stays sorted by it, and its value d starts at `first[d]`.
    """
    for place in range(len(order)):
        rank[order[place]] = place
    for place in range(len(order)):
        v = order[place]
        level = core[v]
        for u in neighbours[offsets[v] : offsets[v] + degree[v]]:
            remaining = core[u]
            if remaining > level:
                front = first[remaining]
                displaced = order[front]
                order[rank[u]], rank[displaced] = displaced, rank[u]
                order[front], rank[u] = u, front
                first[remaining] = front + 1
                core[u] = remaining - 1


@kernel
def orient(
    offsets: ndarray,
    neighbours: ndarray,
    degree: ndarray,
    order: ndarray,
    rank: ndarray,
    starts: ndarray,
    later: ndarray,
) -> None:
    """For each rank, list the ranks of its neighbours that are higher, ascending. `starts` comes as zeros."""
    for v in range(len(order)):
        higher = 0
        for u in neighbours[offsets[v] : offsets[v] + degree[v]]:
            higher += rank[u] > rank[v]
        starts[rank[v]] = higher
    for place in range(len(order)):
        starts[place + 1] += starts[place]
    for place in range(len(order) - 1, -1, -1):  # each row fills from its end
        v = order[place]
        for u in neighbours[offsets[v] : offsets[v] + degree[v]]:
            if rank[u] < place:
                starts[rank[u]] -= 1
                later[starts[rank[u]]] = place


@kernel
def count_triangles(starts: ndarray, later: ndarray, mark: ndarray, triangles: ndarray) -> None:
    """Add to each rank the triangles that it lies in. Each is found once, from its lowest corner u.

    `mark` holds a byte for each rank, so that it stays in the cache, and is 1 on the row of u.
    """
    for u in range(len(triangles)):
        row = later[starts[u] : starts[u + 1]]
        for w in row:
            mark[w] = 1
        for edge in range(starts[u], starts[u + 1]):
            if edge + 2 * _AHEAD < len(later):
                prefetch(starts, later[edge + 2 * _AHEAD])
                for line in range(4):
                    prefetch(later, starts[later[edge + _AHEAD]] + 16 * line)
            v = later[edge]
            first, end, closed = np.uint64(starts[v]), np.uint64(starts[v + 1]), 0
            for place in range(first, end):
                closed += mark[later[place]]
            if closed:
                triangles[u] += closed
                triangles[v] += closed
                for place in range(first, end):
                    if mark[later[place]]:
                        triangles[later[place]] += 1
        for w in row:
            mark[w] = 0


@kernel
def greedy_clique(starts: ndarray, later: ndarray, triangles: ndarray, clique: ndarray) -> int:
    """The size of the largest clique found by growing one from each vertex, highest rank first.

    The clique's members all have higher rank than a candidate, so they must be in its row.
    """
    best = 1
    for u in range(len(starts) - 2, -1, -1):
        needed = best * (best - 1) // 2  # triangles at each vertex of a larger clique
        if triangles[u] < needed:
            continue
        row = later[starts[u] : starts[u + 1]]
        size = 0
        for place in range(len(row) - 1, -1, -1):
            if size + place + 2 <= best:
                break
            v = row[place]
            if triangles[v] < needed:
                continue
            joined = 0
            while joined < size and _holds(later, starts[v], starts[v + 1], clique[joined]):
                joined += 1
            if joined == size:
                clique[size] = v
                size += 1
        if size >= best:
            best = size + 1
    return best


@kernel
def _holds(entries: ndarray, start: int, end: int, wanted: int) -> bool:
    low, high = start, end
    while low < high:
        middle = (low + high) >> 1
        if entries[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low < end and entries[low] == wanted


@kernel
def neighbour_degrees(offsets: ndarray, neighbours: ndarray, degree: ndarray, sums: ndarray) -> None:
    """For each vertex, the sum of its neighbours' degrees."""
    for v in range(len(degree)):
        total = 0
        for u in neighbours[offsets[v] : offsets[v] + degree[v]]:
            total += degree[u]
        sums[v] = total
