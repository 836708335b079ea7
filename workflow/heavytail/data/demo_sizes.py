"""The demo graphs by name. The Snakefile reads this, and so need not load their generators."""

from typing import NamedTuple


class DemoGraph(NamedTuple):
    """A family and a rough size."""

    family: str
    vertices: int
    arcs: int


DEMO_GRAPHS = {
    f"{graph.family}-{graph.vertices}": graph
    for graph in (
        DemoGraph("community", 800, 16_000),
        DemoGraph("community", 2_500, 80_000),
        DemoGraph("community", 8_000, 240_000),
        DemoGraph("preferential", 1_500, 3_000),
        DemoGraph("preferential", 20_000, 80_000),
        DemoGraph("grid", 900, 1_400),
        DemoGraph("grid", 10_000, 14_000),
        DemoGraph("cliques", 300, 900),
        DemoGraph("cliques", 5_000, 20_000),
        DemoGraph("links", 600, 3_000),
        DemoGraph("links", 6_000, 42_000),
    )
}
