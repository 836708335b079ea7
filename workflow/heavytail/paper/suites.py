"""The paper's two experiments, as suites. They keep their released paths and the names of their streams."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from heavytail.core.names import enumerated, slug
from heavytail.data.catalog import GraphSource, resolve_graphs
from heavytail.data.series_sources import input_files
from heavytail.errors import HeavytailError
from heavytail.paper import readings, sizing
from heavytail.problems.graphs import file_of
from heavytail.problems.registry import Needs, SeriesSource, Source
from heavytail.study.calls import Wildcards
from heavytail.study.paths import DOWNLOADED_DAY, paths_of
from heavytail.study.sizing import stations
from heavytail.study.study import Study, check_names, of_setting
from heavytail.study.suite import CURVES, FOOTPRINTS, RANKS, Suite, Task

MISSING = "missing"  # in `dicut.leave_out`, every graph that would have to be downloaded


class PaperSuite(Suite):
    def _with_runs(self, is_own: bool) -> Mapping[str, Any]:
        """A job that only the verdicts or `sensitivity` ask for makes `extra.runs` runs."""
        runs = self.study.settings["extra"]["runs"]
        return {**self.settings, "runs": runs} if runs and not is_own else self.settings


class CutSuite(PaperSuite):
    """§6.1. Its ranks, tests and curves lie beside Tables 2 and 3, and are not made twice."""

    omitted_tables = (*RANKS, *CURVES, *FOOTPRINTS, "best_found")

    def __init__(self, study: Study) -> None:
        settings = study.settings["dicut"]
        check_names("dicut.solvers", settings["solvers"], study.operators + study.algorithms)
        self.direction: str = settings["direction"]
        self.graphs = resolve_graphs(settings["graphs"], study.mirror)
        with of_setting("extra.graphs, which is read like dicut.graphs"):
            entries = [*settings["graphs"], *study.settings["extra"]["graphs"]]
            self.all_graphs = resolve_graphs(entries, study.mirror)
        self.left_out = self._leave_out(settings["leave_out"], paths_of(study.settings["study"]).prepared)
        instances = {key: _cut(graph, self.direction) for key, graph in self.graphs.items()}
        super().__init__(study, "dicut", instances, settings)
        self.title, self.optima = "the directed cut", f"{self.paths.tables}/optima.csv"
        self.remark = f"Left out: {enumerated(self.left_out)}." if self.left_out else ""

    def _leave_out(self, entries: list[str], prepared: str) -> list[str]:
        """Drop the graphs that the setting names, and return their names."""

        def is_missing(key: str, graph: GraphSource) -> bool:
            """A download may be deleted once it has been prepared."""
            file = file_of(graph)
            return bool(file and not file.exists() and not Path(prepared, "graphs", f"{key}.graph").exists())

        names = [graph.name for graph in self.all_graphs.values()]
        check_names("dicut.leave_out", [entry for entry in entries if entry != MISSING], names)
        dropped = {
            key: graph.name
            for key, graph in self.all_graphs.items()
            if graph.name in entries or (MISSING in entries and is_missing(key, graph))
        }
        if self.graphs and self.graphs.keys() <= dropped.keys():
            raise HeavytailError(
                "setting dicut.leave_out: it leaves no graph. If they are `missing`, name a mirror, or fetch "
                "the graphs with the target `download` and --keep-going, without this setting."
            )
        for key in dropped:
            self.graphs.pop(key, None)
            del self.all_graphs[key]
        return list(dropped.values())

    def run_files(
        self,
        solvers: Iterable[str] | None = None,
        directions: Iterable[str] | None = None,
        graphs: Iterable[str] | None = None,
    ) -> list[str]:
        """By default, the study's own."""
        return [
            f"{self.paths.runs}/dicut/{direction}/{graph}/{solver}.npz"
            for direction in directions or [self.direction]
            for graph in (self.graphs if graphs is None else graphs)
            for solver in solvers or self.solver_slugs
        ]

    def task(self, wildcards: Wildcards) -> Task:
        graph, direction = self.all_graphs[wildcards.graph], wildcards.get("direction", "stored")
        is_own = wildcards.graph in self.graphs and direction == self.direction
        settings = self._with_runs(is_own and wildcards.get("operator") in self.solver_slugs)
        return Task(
            _cut(graph, direction),
            f"{self.paths.prepared}/graphs/{wildcards.graph}.graph",
            {"problem": "dicut", "instance": graph.name, "direction": direction},
            sizing.cut_effort(graph, direction, settings),
            is_first=wildcards.graph == next(iter(self.graphs), None),
        )

    def page_tables(self) -> list[str]:
        names = "mean_cuts", "average_ranks", "gaps", "friedman", "nemenyi", *CURVES
        return [*self.tables(), *(f"{self.paths.tables}/{name}.csv" for name in names)]

    def named_by_file(self) -> set[str]:
        paths = {Path(entry).expanduser() for entry in self.settings["graphs"]}
        return {key for key, graph in self.all_graphs.items() if graph.path in paths}


def _cut(graph: GraphSource, direction: str) -> Source:
    return Source(
        graph.name, "problems.dicut", graph.name, Needs(seconds=0, prepared=graph), {"direction": direction}
    )


class InformationSuite(PaperSuite):
    """§6.2, with an instance for each k."""

    priority = 10  # its jobs are the longest, so they come first, and no core idles at the end
    omitted_tables = ("best_found",)

    def __init__(self, study: Study) -> None:
        settings = study.settings["mi"]
        self.sizes: list[int] = settings["k"]
        files = input_files(settings["data"], study.mirror, Path(DOWNLOADED_DAY).parent)
        self.series = SeriesSource(settings["data"], files)
        super().__init__(study, "mi", {str(k): self._limited(k) for k in self.sizes}, settings)
        self.title, self.sigma = "mutual information", f"{self.paths.prepared}/correlation.sigma"
        self.figure3_slugs = readings.with_both_readings(self.solver_slugs)

    @property
    def omitted_figures(self) -> tuple[str, ...]:
        return "critical_distance", "wilcoxon"

    def _limited(self, k: int) -> Source:
        return Source(
            f"k={k}", "problems.mi", self.series.name, Needs(seconds=0, prepared=self.series), {}, {"k": k}
        )

    def run_files(
        self, solvers: Iterable[str] | None = None, sizes: Iterable[int] | None = None
    ) -> list[str]:
        """By default, the study's own."""
        return [
            f"{self.paths.runs}/mi/{k}/{slug(solver)}.npz"
            for k in (self.sizes if sizes is None else sizes)
            for solver in solvers or self.solver_slugs
        ]

    def task(self, wildcards: Wildcards) -> Task:
        k, settings = int(wildcards.k), self._with_runs(wildcards.operator in self.figure3_slugs)
        return Task(
            self._limited(k),
            self.sigma,
            {"problem": "mi", "k": k},  # the instance has the name of its data
            sizing.information_effort(stations(self.sigma), settings),
            is_first=k in self.sizes[:1],
            checks={"largest_k": max([k, *self.sizes])},
        )
