"""Libraries write random graphs in their many ways. We read that graph or refuse, and never read another."""

import ast
import json
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from heavytail.commands.inspect import inspect
from heavytail.data.graph_file import read_graph_file, read_weighted_edges
from heavytail.errors import HeavytailError

ROUNDS = 6


def frame(g):
    return pd.DataFrame(list(g.edges))


def weighted_frame(g):
    return pd.DataFrame(list(g.edges(data="weight")))


def printed(items):
    return lambda g, path: path.write_text("".join(f"{item}\n" for item in items(g)))


def with_igraph(kind):
    def write(g, path):
        other = igraph.Graph.from_networkx(g, vertex_attr_hashable="name")
        other.vs["name"] = [str(name) for name in other.vs["name"]]
        other.write(str(path), format=kind)

    return write


def binary(write):
    def opened(g, path):
        with path.open("wb") as file:
            write(g, file)

    return opened


def metis(g, path, code=""):
    place = {v: i for i, v in enumerate(g, 1)}
    rows = [" ".join(f"{place[u]} {g[v][u]['weight']}" if code else str(place[u]) for u in g[v]) for v in g]
    path.write_text(f"% note\n{len(g)} {g.size()} {code}\n" + "".join(row + "\n" for row in rows))


# What each keeps: L the labels, I isolated vertices, W weights, B both directions of an undirected edge.
# What each needs: N numbers as labels, U an undirected graph. S: it is never refused.
WRITERS = {
    "edgelist": ("LW", nx.write_edgelist),
    "edgelist, bare": ("L", lambda g, path: nx.write_edgelist(g, path, data=False)),
    "edgelist, commas": ("LW", lambda g, path: nx.write_edgelist(g, path, delimiter=",")),
    "weighted edgelist": ("LW", nx.write_weighted_edgelist),
    "adjlist": ("LIS", nx.write_adjlist),
    "adjlist, commas": ("LIS", lambda g, path: nx.write_adjlist(g, path, delimiter=",")),
    "adjlist, no header": ("LI", printed(nx.generate_adjlist)),
    "lists with colons": ("LIBS", printed(lambda g: (f"{v}: {list(g[v])}" for v in g))),
    "tuples": ("LS", printed(lambda g: g.edges)),
    "tuples with data": ("LWS", printed(lambda g: g.edges(data=True))),
    "triples": ("LW", printed(lambda g: g.edges(data="weight"))),
    "rows of an array": ("LNS", printed(lambda g: np.array(g.edges))),
    "graphml": ("LIWS", nx.write_graphml),
    "gexf": ("LIWS", nx.write_gexf),
    "gml": ("LIWS", nx.write_gml),
    "pajek": ("LIWS", nx.write_pajek),
    **{f"igraph {kind}": ("IWS", with_igraph(kind)) for kind in ("graphml", "gml", "pajek", "dot")},
    "igraph lgl": ("LIW", with_igraph("lgl")),
    "igraph ncol": ("LW", with_igraph("ncol")),
    "igraph adjacency": ("IBS", with_igraph("adjacency")),
    "metis": ("IBU", metis),
    "metis, weights": ("IBUWN", lambda g, path: metis(g, path, "001")),
    "frame": ("LS", lambda g, path: frame(g).to_csv(path)),
    "frame, tabs": ("LWS", lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, sep="\t")),
    "frame, named": ("LWS", lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, index=False)),
    "frame, as in R": ("LWS", lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, index_label=False)),
    "frame, no header": ("L", lambda g, path: frame(g).to_csv(path, header=False)),
    "frame, weights, no header": ("LW", lambda g, path: weighted_frame(g).to_csv(path, header=False)),
    "frame, twice": ("L", lambda g, path: frame(g).reset_index().to_csv(path)),
    "frame, no index": ("L0", lambda g, path: frame(g).to_csv(path, index=False)),
    "frame, weights, no index": ("LW0", lambda g, path: weighted_frame(g).to_csv(path, index=False)),
    "adjacency frame": ("LIWBS", lambda g, path: nx.to_pandas_adjacency(g).to_csv(path)),
    "adjacency frame, no index": (
        "LIWB",
        lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, index=False),
    ),
    "adjacency frame, no header": ("LIWB", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, header=False)),
    "adjacency frame, text": ("LIWBS", printed(lambda g: [nx.to_pandas_adjacency(g).to_string()])),
    "adjacency frame, Excel": (
        "LIWBS",
        lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, sep=";", decimal=","),
    ),
    "savetxt": ("IWBS", lambda g, path: np.savetxt(path, nx.to_numpy_array(g))),
    "savetxt, 0 and 1": ("IBS", lambda g, p: np.savetxt(p, nx.to_numpy_array(g, weight=None), "%d", ",")),
    "savetxt, m × 2": ("LN", lambda g, path: np.savetxt(path, np.array(g.edges))),
    "savetxt, 2 × m": ("LN", lambda g, path: np.savetxt(path, np.array(g.edges).T, "%d")),
    "frame, 2 × m": ("LN", lambda g, path: frame(g).T.to_csv(path)),
    "npy": ("IWBS", binary(lambda g, file: np.save(file, nx.to_numpy_array(g)))),
    "npz, 2 × m": ("LNS", binary(lambda g, file: np.savez(file, edge_index=np.array(g.edges).T))),
    "npz": ("IWBS", binary(lambda g, file: sparse.save_npz(file, nx.to_scipy_sparse_array(g, format="coo")))),
    "mat": ("IWBS", binary(lambda g, file: scipy.io.savemat(file, {"G": nx.to_scipy_sparse_array(g)}))),
    "mmwrite": (
        "IWBS",
        binary(lambda g, f: scipy.io.mmwrite(f, nx.to_scipy_sparse_array(g), symmetry="general")),
    ),
    "mmwrite, dense": ("IWBS", binary(lambda g, file: scipy.io.mmwrite(file, nx.to_numpy_array(g)))),
}


def random_graph(rng, traits):
    n, directed = int(rng.integers(5, 16)), "U" not in traits and rng.random() < 0.5
    g = nx.gnm_random_graph(n, rng.integers(6, 2 * n + 1), int(rng.integers(2**30)), directed)
    pool = [[1], [-1, 1], range(1, 10)] + [[0.5, 2.0, 3.25]] * ("U" not in traits)
    pool, weights = pool[rng.integers(len(pool))], {}
    for u, v in g.edges:
        g[u][v]["weight"] = weights.setdefault(frozenset((u, v)), pool[rng.integers(len(pool))])
    # Under a header `0,1`, a vertex 0 leaves no trace of the header; the log warns of it.
    namings = [lambda v: v + 1, lambda v: 7 * v + 3] + [lambda v: v] * ("0" not in traits)
    namings += [lambda v: f"v{v}"] * ("N" not in traits)
    return nx.relabel_nodes(g, namings[rng.integers(len(namings))])


def is_right(path, g, traits, settings):
    """Compare by place in the order of the labels, which all writers keep."""
    vertices = [v for v in g if "I" in traits or g.degree[v]]
    place = {v: i for i, v in enumerate(vertices)}
    edges = {
        tuple(sorted((place[u], place[v]))): w if "W" in traits else 1 for u, v, w in g.edges(data="weight")
    }
    arcs = {(place[u], place[v]) for u, v in (g.to_directed() if "B" in traits else g).edges}
    found = read_graph_file(path, **settings)
    ours = set(zip(*found.graph.arc_list(), strict=True))
    if not g.is_directed() and len(ours) == len(arcs):  # igraph writes the ends of an edge in its own order
        ours, arcs = ({frozenset(arc) for arc in side} for side in (ours, arcs))
    labelled = "L" not in traits or list(found.labels) == vertices
    if not (labelled and found.graph.vertices == len(vertices) and ours == arcs):
        return False
    weighted = read_weighted_edges(path, **settings)
    return dict(zip(zip(weighted.tails, weighted.heads, strict=True), weighted.weights, strict=True)) == edges


def advice_leads_to_it(path, g, traits, settings, refusal):
    for name, values in re.findall(r"dicut\.read\.(\w+) to (.*?)\.(?: |$)", str(refusal)):
        for value in values.split(" or ") if name not in settings else []:
            further = settings | {name: ast.literal_eval(value)}
            try:
                if is_right(path, g, traits, further):
                    return True
            except HeavytailError as error:
                if not settings and advice_leads_to_it(path, g, traits, further, error):
                    return True
    return False


@pytest.mark.parametrize("writer", WRITERS)
def test_a_written_graph_comes_back_at_once_or_by_a_refusals_advice(writer, tmp_path):
    (traits, write), path, rng = WRITERS[writer], tmp_path / "g", np.random.default_rng(1)
    for _ in range(ROUNDS):
        write(g := random_graph(rng, traits), path)
        try:
            assert is_right(path, g, traits, {}), path.read_bytes()
        except HeavytailError as refusal:
            certain = "S" in traits and "weights" not in str(refusal)
            assert not certain and advice_leads_to_it(path, g, traits, {}, refusal), (
                refusal,
                path.read_bytes(),
            )
        else:
            fixed = json.loads(inspect(path, "graph").rpartition('"g": ')[2])
            assert is_right(path, g, traits, fixed), (fixed, path.read_bytes())
