"""The jobs that read a graph or the series of stations once, for all instances that use them."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from heavytail.data.catalog import RECORDED, GraphSource
from heavytail.data.series_sources import DEMO
from heavytail.problems.graphs import file_of
from heavytail.problems.registry import SeriesSource
from heavytail.runtime.fingerprint import PACKAGE
from heavytail.study import sizing
from heavytail.study.calls import Caller, Directive, Wildcards, needing, optional
from heavytail.study.study import Study

KNOWN_NAMES = PACKAGE / "data" / "series" / "known.yaml"


class GraphJobs(NamedTuple):
    """Their wildcard is `graph`."""

    study: Study
    graphs: Mapping[str, GraphSource]
    named_by_file: set[str]  # the reading of these is shown, and not that of the catalog's or the mirror's
    keeps_labels: bool = True  # which constraints need; they can be most of a huge graph's file

    def file(self, wildcards: Wildcards) -> str | list[str]:
        return optional(file_of(self.graphs[wildcards.graph]))

    def by_size(
        self, base: float, per_million_arcs: float, per_million_vertices: float
    ) -> Callable[[Wildcards], float]:
        """A resource that grows with the size of the job's graph."""

        def amount(wildcards: Wildcards) -> float:
            graph = self.graphs[wildcards.graph]
            return base + (per_million_arcs * graph.arcs + per_million_vertices * graph.vertices) / 1e6

        return amount

    def resources(self) -> Directive:
        return needing(self.by_size(500, 35, 150 if self.keeps_labels else 50), self.by_size(5, 0.1, 0.1))

    def params(self, call: Caller) -> Directive:
        return call(
            "jobs.graphs:prepare",
            reads=[RECORDED],
            recipe=lambda wildcards: self.recipe(wildcards.graph),
            show=lambda wildcards: wildcards.graph in self.named_by_file,
        )

    def recipe(self, slug: str) -> dict[str, Any]:
        """The arguments of `generate_graph` or `prepare_graph`."""
        graph = self.graphs[slug]
        if graph.synthetic:
            return {"name": graph.name, "seed": self.study.settings["seed"]}
        origin = graph.path.name if graph.path else graph.url
        reading = {"read": self.study.reading(graph.name), "keeps_labels": self.keeps_labels}
        return {"name": graph.name, "source": origin, "edges": graph.edges, **reading}


class SeriesJobs(NamedTuple):
    study: Study
    series: Callable[[Wildcards], SeriesSource]

    def files(self, wildcards: Wildcards) -> list[str]:
        return list(map(str, self.series(wildcards).files))

    def resources(self) -> Directive:
        return needing(lambda wildcards: sizing.series_megabytes(*self.series(wildcards)), 15)

    def params(self, call: Caller) -> Directive:
        settings = self.study.settings
        return call(
            "jobs.series:prepare",
            reads=[KNOWN_NAMES],
            data=lambda wildcards: self.series(wildcards).name,
            seed=lambda wildcards: settings["seed"] if self.series(wildcards).name == DEMO else None,
            **self.study.series_recipe,
        )
