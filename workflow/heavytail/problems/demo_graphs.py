"""Seeded synthetic graphs for the demo study.

Undirected families store each edge once, from the higher vertex to the lower, as Network Repository does.
"""

import zlib
from itertools import combinations

import numpy as np

from heavytail.data.demo_sizes import DEMO_GRAPHS
from heavytail.data.graph import Graph, from_arcs

Ends = tuple[np.ndarray, np.ndarray]


def demo_graph(name: str, seed: int) -> Graph:
    """Generate one of `DEMO_GRAPHS`."""
    family, n, arcs = DEMO_GRAPHS[name]
    undirected = {"community": _community, "preferential": _preferential, "grid": _grid, "cliques": _cliques}
    generate = (undirected | {"links": _links})[family]
    tails, heads = generate(n, arcs, np.random.default_rng([seed, zlib.crc32(name.encode())]))
    if family in undirected:
        tails, heads = np.maximum(tails, heads), np.minimum(tails, heads)
    return from_arcs(n, tails, heads)


def _community(n: int, arcs: int, rng: "np.random.Generator") -> Ends:
    """A degree-corrected block model: log-normal activity, and 70% of the edges within groups of 100."""
    activity = np.concatenate([[0], np.cumsum(rng.lognormal(sigma=0.8, size=n))])
    tails = np.searchsorted(activity, rng.uniform(0, activity[-1], arcs), side="right") - 1
    within = rng.random(arcs) < 0.7
    first = np.where(within, tails // 100 * 100, 0)
    end = np.where(within, np.minimum(first + 100, n), n)
    heads = np.searchsorted(activity, rng.uniform(activity[first], activity[end]), side="right") - 1
    shuffled = rng.permutation(n)
    return shuffled[tails], shuffled[heads]


def _preferential(n: int, arcs: int, rng: "np.random.Generator") -> Ends:
    """Barabási and Albert: each new vertex joins ends of earlier edges, and so favours high degrees."""
    ends = [1, 0]
    for vertex, draws in enumerate(rng.random((n - 2, arcs // n)).tolist(), start=2):
        for head in [ends[int(draw * len(ends))] for draw in draws]:
            ends += [vertex, head]
    return np.array(ends[::2]), np.array(ends[1::2])


def _grid(n: int, arcs: int, rng: "np.random.Generator") -> Ends:
    """Roads: a square lattice with streets left out, and a few diagonals."""
    at = np.arange(n).reshape(round(n**0.5), -1)
    streets = np.hstack([[at[1:].ravel(), at[:-1].ravel()], [at[:, 1:].ravel(), at[:, :-1].ravel()]])
    diagonals = np.array([at[1:, 1:].ravel(), at[:-1, :-1].ravel()])
    streets = rng.choice(streets, arcs - arcs // 20, replace=False, axis=1)
    tails, heads = np.hstack([streets, rng.choice(diagonals, arcs // 20, replace=False, axis=1)])
    return tails, heads


def _cliques(n: int, arcs: int, rng: "np.random.Generator") -> Ends:
    """Collaboration: each paper joins all its authors, of whom one is a newcomer and others are busy."""
    signatures = [0]
    pairs: list[tuple[int, int]] = []
    for newcomer in range(1, n):
        others = min(rng.geometric(min(1, (n / arcs) ** 0.5)), 15)
        lead = rng.integers(len(signatures))
        nearby = np.clip(lead + rng.integers(-6, 7, others), 0, len(signatures) - 1)
        authors = [newcomer, *(signatures[place] for place in nearby)]
        signatures += authors
        pairs += combinations(authors, 2)
    tails, heads = np.array(pairs).T
    return tails, heads


def _links(n: int, arcs: int, rng: "np.random.Generator") -> Ends:
    """The web: a page copies most links from an earlier page and links to it; some links are returned."""
    links = rng.integers(n, size=(n, max(2, round(arcs / n / 1.15))))
    for page in range(1, n):
        model = rng.integers(page)
        links[page] = np.where(rng.random(links.shape[1]) < 0.7, links[model], links[page])
        links[page, rng.integers(links.shape[1])] = model
    tails, heads = np.repeat(np.arange(n), links.shape[1]), links.ravel()
    returned = rng.random(len(tails)) < 0.15
    return np.concatenate([tails, heads[returned]]), np.concatenate([heads, tails[returned]])
