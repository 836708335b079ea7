"""The graphs that a study can name, and where each comes from."""

import csv
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from heavytail.bundle import RESOURCES
from heavytail.core.names import checked_input, may_be_data, name_of, slug
from heavytail.data.demo_sizes import DEMO_GRAPHS
from heavytail.data.mirror import Mirror, folders
from heavytail.errors import HeavytailError, suggest

SETS = ("demo", "paper67", "paper67_mirrored", "paper123", "facebook90", "mirror")
RECORDED = RESOURCES / "recorded_graphs.csv"
FACEBOOK_URL = "https://nrvis.com/download/data/socfb/{}.zip"


@dataclass(frozen=True)
class GraphSource:
    """A graph of a study. It is generated if `synthetic`, read from `path` if set, and else downloaded."""

    name: str
    vertices: int  # both sizes are rough, and serve only to ask for memory and time
    arcs: int
    path: Path | None = None
    url: str | None = None
    edges: int | None = None  # the exact count, where the catalog knows it
    paper67: bool = False
    synthetic: bool = False


@cache
def by_graph(path: Path) -> dict[str, dict[str, str]]:
    """The rows of one of heavytail's own tables, by their column `graph`."""
    with path.open(encoding="utf-8") as file:
        return {row["graph"]: row for row in csv.DictReader(file)}


@cache
def catalog() -> dict[str, GraphSource]:
    """The 123 graphs of Network Repository that stand for the paper's."""
    graphs = {}
    for name, row in by_graph(RESOURCES / "graph_catalog.csv").items():
        size = int(row["approximate_vertices"]), int(row["approximate_edges"])
        edges = int(row["edges"]) if row["edges"] else None
        graphs[name] = GraphSource(name, *size, url=row["url"], edges=edges, paper67=row["paper67"] == "True")
    return graphs


@cache
def downloadable() -> dict[str, GraphSource]:
    """The catalog, and the further graphs of Facebook100 that are recorded."""
    return {
        name: GraphSource(name, int(row["vertices"]), int(row["arcs"]), url=FACEBOOK_URL.format(name))
        for name, row in recorded().items()
    } | catalog()


def recorded() -> dict[str, dict[str, str]]:
    """What is known of each graph on which heavytail's own results were computed."""
    return by_graph(RECORDED)


def resolve_graphs(entries: Iterable[str], mirror: Mirror) -> dict[str, GraphSource]:
    """The graphs that `dicut.graphs` names, sorted by name, under the slugs that their paths use."""
    mirrored = _mirrored(mirror)
    graphs: dict[str, GraphSource] = {}
    for entry in entries:
        for graph in _expand(entry, mirror, mirrored):
            if graph.path:
                checked_input(graph.path, "dicut.graphs")
            # Some file systems ignore case, so such names would share their result files.
            other = graphs.setdefault(graph.name.casefold(), graph)
            if other.name != graph.name or _origin(other) != _origin(graph):
                raise HeavytailError(
                    f"dicut.graphs: two graphs are named {graph.name!r}: {_origin(other)} and "
                    f"{_origin(graph)}. Rename one file."
                )
    return {slug(graph.name): graph for graph in sorted(graphs.values(), key=lambda graph: graph.name)}


def _origin(graph: GraphSource) -> str:
    return str(graph.path.resolve()) if graph.path else graph.url or "a demo graph"


def _mirrored(mirror: Mirror) -> dict[str, list[Path]]:
    """The files of each graph, in the first folder that has it."""
    files: dict[str, list[Path]] = {}
    for folder in folders(mirror):
        earlier = set(files)
        for path in sorted(folder.glob("graphs/*")):
            if path.is_file() and may_be_data(path.name) and name_of(path) not in earlier:
                files.setdefault(name_of(path), []).append(path)
    return files


def _expand(entry: str, mirror: Mirror, mirrored: dict[str, list[Path]]) -> Iterator[GraphSource]:
    known = downloadable()
    if entry == "mirror" and not mirrored:
        empty = [f"{folder / 'graphs'} holds no graphs" for folder in folders(mirror)]
        where = " and ".join(empty) or "the setting `mirror` names no folder"
        raise HeavytailError(f"dicut.graphs has 'mirror', but {where}. Add --config mirror=<folder>.")
    paper67 = [name for name, graph in known.items() if graph.paper67]
    sets = {
        "demo": list(DEMO_GRAPHS),
        "paper67": paper67,
        "paper67_mirrored": [name for name in paper67 if name in mirrored] or paper67,
        "paper123": list(catalog()),
        "facebook90": [name for name in recorded() if name.startswith("socfb-")],
        "mirror": list(mirrored),
    }
    for name in sets.get(entry, [entry]):
        if name in DEMO_GRAPHS and entry != "mirror":
            yield GraphSource(name, DEMO_GRAPHS[name].vertices, DEMO_GRAPHS[name].arcs, synthetic=True)
        elif name in mirrored:
            for path in mirrored[name]:
                yield replace(known[name], path=path) if name in known else _from_file(path)
        elif name in known:
            yield known[name]
        elif Path(name).expanduser().is_file():
            yield _from_file(Path(name).expanduser())
        else:
            folder = Path(name).expanduser().parent
            beside = [str(path) for path in folder.glob("*") if path.is_file()]
            raise HeavytailError(
                f"dicut.graphs: {name!r} is no set, no graph of the catalog and no file."
                + suggest(name, beside if "/" in name else [*SETS, *known, *DEMO_GRAPHS, *mirrored, *beside])
            )


def _from_file(path: Path) -> GraphSource:
    # On the high side: a line takes 8 bytes or more, which gzip packs into 2.5 and xz into 1.2.
    bytes_an_arc = {".gz": 2.5, ".zip": 2.5, ".xz": 1.2, ".bz2": 1.2}.get(path.suffix.lower(), 8)
    arcs = int(path.stat().st_size / bytes_an_arc)
    return GraphSource(name_of(path), vertices=arcs // 4 + 1, arcs=arcs, path=path)
