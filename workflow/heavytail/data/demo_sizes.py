"""The demo graphs by name. The Snakefile reads this, and so need not load their generators."""

from typing import NamedTuple


class DemoGraph(NamedTuple):
    """A family and a rough size."""

    family: str
    vertices: int
    arcs: int


_ARCS_BY_VERTICES = {
    "community": {800: 16_000, 2_500: 80_000, 8_000: 240_000},
    "preferential": {1_500: 3_000, 20_000: 80_000},
    "grid": {900: 1_400, 10_000: 14_000},
    "cliques": {300: 900, 5_000: 20_000},
    "links": {600: 3_000, 6_000: 42_000},
}
DEMO_GRAPHS = {
    f"{family}-{vertices}": DemoGraph(family, vertices, arcs)
    for family, sizes in _ARCS_BY_VERTICES.items()
    for vertices, arcs in sizes.items()
}
