"""Formats with a grammar of their own, which are read whole, in a process of their own."""

import io
import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree import ElementTree

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import Layout
from heavytail.data.graph_file.listing import Listing, in_order
from heavytail.data.graph_file.parse.dot import parse_dot
from heavytail.data.graph_file.parse.matrices import from_array, from_matrix
from heavytail.data.graph_file.text import FORMATS, GraphText, advice
from heavytail.data.graph_file.weights import further_roles, weight_of
from heavytail.data.libraries import isolated, stored_matrices
from heavytail.data.streams import read_bytes
from heavytail.data.tabular.cells import distinct
from heavytail.data.tabular.matrices import Matrix

Arcs = Sequence[tuple[str, str, Mapping[str, Any]]]  # a tail, a head, and attributes


def read_structured(text: GraphText, layout: Layout) -> Listing:
    data, name = read_bytes(text.path), "XML" if layout.format == "graphml" else FORMATS[layout.format]
    return isolated(str(text.path), name, len(data), _read, text, layout.format, data)


def _read(text: GraphText, kind: str, data: bytes) -> Listing:
    if kind in ("mat", "npz"):
        return _stored(text, kind, stored_matrices(data, kind))
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", data, re.I):
        source = data.decode(declared[1].decode())
    else:  # names in a code page stay apart, though garbled
        source = b"".join(text.chunks()).decode(errors="backslashreplace")
    source = re.sub(r"\r\n?", "\n", source.strip("\ufeff\x1a")) + "\n"
    if kind == "mtx":
        from scipy.io import mmread

        banner = re.sub(r"(?is).*?matrix\s?market", "%%MatrixMarket", source, count=1)
        listing = from_array(text, mmread(io.StringIO(banner)))
        return listing._replace(format=kind, settings={"format": listing.format})
    if kind == "dot":
        return _listing(text, kind, *parse_dot(source))
    if kind == "lgl":
        return _igraph(text, kind, source, directed=True)
    return {"gml": _gml, "pajek": _pajek, "dl": _dl}.get(kind, _xml)(text, source)


def _listing(text: GraphText, kind: str, names: Sequence[str], arcs: Arcs) -> Listing:
    places = {name: place for place, name in enumerate(names)}
    ends = [name for arc in arcs for name in arc[:2]]
    if unknown := set(ends) - places.keys():
        raise ValueError(f"an edge has the end {min(unknown)!r}, which is no vertex")
    keys = dict.fromkeys(key for arc in arcs for key in arc[2])
    columns = {key: [_cell(arc[2].get(key)) for arc in arcs] for key in keys}
    roles = further_roles(text, columns, str(text.weights))
    key, weights = next((key for key, role in roles.items() if role == "weight"), None), None
    if key and text.weighted:
        weights = np.array([weight_of(text, None, cell) for cell in columns[key]])
    labels, pairs = in_order(list(places), [places[name] for name in ends], text.labels != "names")
    empty = columns[key].count("") if key else 0
    notes = [f"attribute {name}: {role}" for name, role in roles.items()]
    return Listing(kind, labels, pairs, weights, notes, {"weights": key} if key else {}, empty)


def _cell(value: object) -> str:
    """igraph gives NaN for an attribute that an edge lacks."""
    return "" if value is None or value != value else str(value).strip()


def _xml(text: GraphText, source: str) -> Listing:
    """GraphML and GEXF. Their readers in igraph and NetworkX forget which end of an edge came first."""
    if "<!ENTITY" in source:
        raise ValueError("it declares XML entities, which are not expanded")
    root = ElementTree.fromstring(re.sub(r"<\?xml\s[^>]*>", "", source, count=1))
    kind, graphs = root.tag.rpartition("}")[2], len(root.findall("{*}graph"))
    if kind not in ("graphml", "gexf") or graphs != 1 or root.findall(".//{*}hyperedge"):
        raise ValueError("it must hold one graph in GraphML or GEXF, without hyperedges")
    keys = root.findall("{*}key") + root.findall(".//{*}attributes[@class='edge']/{*}attribute")
    keys = [key for key in keys if key.get("for") in (None, "edge", "all")]
    titles = {key.get("id"): key.get("attr.name") or key.get("title") or key.attrib["id"] for key in keys}
    defaults = {titles[key.get("id")]: key.findtext("{*}default") for key in keys}
    arcs = []
    for edge in root.iterfind("{*}graph//{*}edge"):
        given = [(data.get("key"), data.text) for data in edge.iterfind("{*}data")]
        for item in edge.iterfind(".//{*}attvalue"):
            given.append((item.get("for", item.get("id")), item.get("value")))
        attributes = defaults | edge.attrib | {titles.get(key, str(key)): value for key, value in given}
        arcs.append((edge.attrib["source"], edge.attrib["target"], attributes))
        del attributes["source"], attributes["target"]
    return _listing(text, kind, [node.attrib["id"] for node in root.iterfind("{*}graph//{*}node")], arcs)


def _igraph(text: GraphText, kind: str, source: str, names: Sequence[str] = (), **options: Any) -> Listing:
    """`source` must call the graph directed, or igraph would sort the ends of each edge."""
    import igraph

    with tempfile.TemporaryFile() as file, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        file.write(source.encode())
        file.seek(0)
        graph = igraph.Graph.Read(file, format=kind, **options)
    for message in (str(warning.message).partition(" Location")[0] for warning in caught):
        if re.search("section|rest of", message):  # it has skipped a part
            raise ValueError(message)
    limits.check_limit(graph.vcount(), limits.MAX_VERTICES, "vertices", text.path)
    given = [graph.vs[key] for key in ("name", "label", "id") if key in graph.vs.attributes()]
    spelt = ([f"{name:.15g}" if isinstance(name, float) else name for name in column] for column in given)
    usable = (own for own in (names, *spelt) if len(own) == graph.vcount() and distinct(own) and all(own))
    labels = next(usable, None) or [str(v + 1) for v in range(graph.vcount())]
    arcs = [(labels[edge.source], labels[edge.target], edge.attributes()) for edge in graph.es]
    return _listing(text, kind, labels, arcs)


def _gml(text: GraphText, source: str) -> Listing:
    source = re.sub(r'(?m)("[^"]*")|^[ \t]*#.*|\bdirected\s+\d', lambda match: match[1] or "", source)
    source, graphs = re.subn(r"\bgraph\s*\[", "graph [ directed 1 ", source)
    if graphs != 1:
        raise ValueError(f"it holds {graphs} graphs")
    return _igraph(text, "gml", source)


def _pajek(text: GraphText, source: str) -> Listing:
    """Titles and blank lines become comments, and a project's partitions and vectors are left out."""
    size = re.search(r"(?im)^[ \t]*\*vertices\s+(\d+)", source)
    if not size or len(re.findall(r"(?im)^[ \t]*\*network", source)) > 1:
        raise ValueError("it must hold one network, with a line *Vertices")
    limits.check_limit(int(size[1]), limits.MAX_VERTICES, "vertices", text.path)
    source = "\n" * source.count("\n", 0, size.start()) + source[size.start() :]
    extras = r"(?ims)^\*(partition|vector|permutation|cluster).*?(?=^\*(arcs|edges|matrix)|\Z)"
    source = re.sub(extras, "", source)
    source = re.sub(r"(?im)^[ \t]*\*(?:arcs|edges)(list)?\b.*", r"*Arcs\1", source)
    return _igraph(text, "pajek", re.sub(r"(?m)^[ \t]*(/\*.*)?\n", "%\n", source))


def _dl(text: GraphText, source: str) -> Listing:
    """igraph knows one spelling of the header, and no matrix of weights."""
    match = re.fullmatch(r"(?is)(.*?)(?:(?:row |col\w* )?labels\s*:(.*?))?\bdata\s*:(.*)", source)
    header = source[: match.start(3)].lower() if match else ""
    size = re.search(r"\bn[\s=]+(\d+)", header)
    if not match or not size or re.search(r"\bnm[\s=]+(?!1\b)\d|diagonal\W+absent|half\b|list2", header):
        raise ValueError("it must hold one full square matrix, edgelist1 or nodelist1, with n= and data:")
    limits.check_limit(n := int(size[1]), limits.MAX_VERTICES, "vertices", text.path)
    embedded = bool(re.search(r"labels\W+embedded", header))
    names, *rows = (
        [re.sub(r"\s", "_", word.strip('"')) for word in re.findall(r'"[^"]*"|[^\s,]+', line)]
        for line in [(not embedded and match[2]) or "", *match[3].splitlines()]
    )
    if re.search(r"\b(nodelist1|nl1)\b", header):
        rows = [[row[0], head] for row in rows for head in row[1:]]
    elif not re.search(r"\b(edgelist1|el1)\b", header):
        cells = np.array([word for row in rows for word in row])
        if embedded:
            names, cells = cells[:n].tolist(), cells[n:].reshape(n, n + 1)[:, 1:]
        table = Matrix(cells.reshape(n, n).astype(float), names[:n] if len(names) >= n else ())
        return from_matrix(text, "matrix", table)._replace(format="dl")
    header = f"DL n={n}\nformat=edgelist1\n" + "labels embedded\n" * embedded
    body = "".join(" ".join(row) + "\n" for row in rows if row)
    return _igraph(text, "dl", f"{header}data:\n{body}", names[:n], directed=True)


def _is_graph(name: str, shape: tuple[int, int]) -> bool:
    return min(shape) != 2 or bool(re.search(r"(?i)edge|arc|link|^(e|a|array|arr_0)$", name))


def _stored(text: GraphText, kind: str, arrays: dict[str, Any]) -> Listing:
    """The one matrix of a MATLAB or NumPy file, or the one that the setting `array` names."""
    usual = [name for name in arrays if name in ("Problem.A", "A")]  # of SuiteSparse and Facebook100
    chosen = [text.array] if text.array else usual[:1] or list(arrays)
    if not text.array and text.format == "auto":  # two columns may as well be the vertices' coordinates
        chosen = [name for name in chosen if len(chosen) > 1 or _is_graph(name, arrays[name].shape)]
    if len(chosen) != 1 or chosen[0] not in arrays:
        ways = advice("one is", array=tuple(arrays)[:9]) if arrays else ""
        raise text.refusal(None, f"it holds {len(arrays)} matrices, and none is known to be the graph", ways)
    listing = from_array(text, arrays[chosen[0]])
    notes = [f"array {name}: {'the graph' if name in chosen else 'unused'}" for name in arrays]
    settings = {"format": listing.format, "array": chosen[0]}
    return listing._replace(format=kind, notes=notes + listing.notes, settings=settings)
