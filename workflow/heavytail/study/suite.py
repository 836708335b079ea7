"""A suite: instances on which solvers are compared, with the files that this gives."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from heavytail.core.measure import measure_of
from heavytail.core.names import slug
from heavytail.data import published_times
from heavytail.data.catalog import GraphSource
from heavytail.data.series_sources import DEMO
from heavytail.problems.registry import SeriesSource, Source
from heavytail.search.solvers import EA
from heavytail.study import sizing
from heavytail.study.calls import Wildcards
from heavytail.study.paths import paths_of
from heavytail.study.study import Study
from heavytail.study.sweeps import Point, sweeps

# The tables in a suite's folder. Figures may ask for any of them.
SUMMARIES = ("runs", "summary", "instance_tests", "hitting_times", "ert")
RANKS = ("average_ranks", "friedman", "nemenyi", "wilcoxon")
CURVES = ("convergence", "ranks_over_budget", "target_shares")
FOOTPRINTS = ("features", "pca_loadings", "pca_variance", "footprints")
FRONTS = ("fronts", "hypervolume", "reference_points")
TABLES = (
    *SUMMARIES,
    *RANKS,
    *CURVES,
    *FOOTPRINTS,
    *FRONTS,
    "recorded",
    "best_found",
    "by_parameter",
    "published_times",
)


class Task(NamedTuple):
    """The runs on one instance."""

    source: Source
    file: Path | str | None  # what its `load` reads
    header: dict[str, Any]  # of its run files. The `instance`, and any `k`, name the runs' random streams
    effort: sizing.Effort
    is_first: bool  # among its suite's instances
    checks: Mapping[str, Any] = {}  # arguments of `load` that can refuse the instance, and change no run


class Suite:
    """A client may have suites with other paths, tables and figures, as subclasses."""

    priority = 0  # of its jobs of runs
    omitted_tables: tuple[str, ...] = ()
    remark = ""  # for the study's page
    optima: str | None = None  # a table of its instances' optima, if they are found apart from the runs

    def __init__(
        self, study: Study, name: str, instances: dict[str, Source], settings: Mapping[str, Any]
    ) -> None:
        self.study, self.name, self.instances, self.settings = study, name, instances, settings
        self.paths, self.title = paths_of(study.settings["study"]), f"the suite {name}"
        self.budgets: list[int] = settings["budgets"]
        self.solvers = study.chosen_solvers(settings.get("solvers", []))  # their names, in the study's order
        self.measure = measure_of(settings)
        self.solver_slugs = list(map(slug, self.solvers))

    @property
    def is_synthetic(self) -> bool:
        """Whether any of its data are made up."""
        data = filter(None, (source.needs.prepared for source in self.instances.values()))
        return any(part.synthetic if isinstance(part, GraphSource) else part.name == DEMO for part in data)

    @property
    def shares_data(self) -> bool:
        """Whether two of its instances are variants of one, and so are not independent."""

        def data_of(source: Source) -> tuple[str, ...]:
            if source.needs.file or source.needs.prepared:
                return (source.needs.graph or source.argument,)
            return source.module, source.argument, repr(source.parameters)

        return len(set(map(data_of, self.instances.values()))) < len(self.instances)

    @property
    def sweeps(self) -> list[Point]:
        members, setting = self.study.members.items(), f"suites.{self.name}.instances"
        solvers = [
            member
            for (at, name), member in members
            if at in ("operators", "algorithms") and name in self.solvers
        ]
        return sweeps(solvers, [member for (at, _), member in members if at == setting])

    def run_files(self) -> list[str]:
        folder = f"{self.paths.runs}/{self.name}"
        return [
            f"{folder}/{instance}/{solver}.npz" for instance in self.instances for solver in self.solver_slugs
        ]

    def feature_files(self) -> list[str]:
        folder = f"{self.paths.prepared}/suites/features/{self.name}"
        return [f"{folder}/{key}.json" for key, source in self.instances.items() if source.needs.has_features]

    def task(self, wildcards: Wildcards) -> Task:
        source = self.instances[wildcards.instance]
        file, effort = source.needs.file or "", sizing.effort(source.needs, self.settings)
        if isinstance(source.needs.prepared, GraphSource):
            file = f"{self.paths.prepared}/suites/graphs/{slug(source.argument)}.graph"
        elif isinstance(source.needs.prepared, SeriesSource):
            file = f"{self.paths.prepared}/suites/series/{slug(source.argument)}/correlation.sigma"
            effort = effort._replace(megabytes=sizing.mi_megabytes(sizing.stations(file)))
        stop = {} if self.settings["stop"] == "budget" else {"stop": self.settings["stop"]}
        front = {"front": True} if self.measure.keeps_front else {}
        is_first = wildcards.instance == next(iter(self.instances))
        return Task(source, file, {"instance": source.name, **stop, **front}, effort, is_first)

    @property
    def omitted_figures(self) -> tuple[str, ...]:
        """Those that `all` does not ask for, although their tables are there."""
        return ("footprint", "difficulty", "pca_loadings") if len(self.feature_files()) < 2 else ()

    @property
    def table_names(self) -> list[str]:
        omitted = set(self.omitted_tables)
        if not self.feature_files():
            omitted.update(FOOTPRINTS)
        if not self.measure.keeps_front:
            omitted.update(FRONTS)
        if all(self.study.solver(name).algorithm in (EA, "rls") for name in self.solver_slugs):
            omitted.add("recorded")
        if not self.sweeps:
            omitted.add("by_parameter")
        if not self.settings.get("published", {}).get("files"):
            omitted.add("published_times")
        return [name for name in TABLES if name not in omitted]

    def tables(self) -> list[str]:
        files = [f"{name}.csv" for name in self.table_names]
        files.insert(files.index("instance_tests.csv") + 1, "summary.tex")
        return [f"{self.paths.tables}/{self.name}/{file}" for file in files]

    def page_tables(self) -> list[str]:
        """Those that the study's page shows or links. They include the `RANKS`."""
        return self.tables()

    def wildcard_values(self) -> dict[str, list[str]]:
        """For each wildcard that a figure may have."""
        parameters = list(dict.fromkeys(slug(point.parameter) for point in self.sweeps))
        return {
            "budget": list(map(str, self.budgets)),
            "operator": self.solver_slugs,
            "parameter": parameters,
        }

    def for_exact_times(self) -> dict[str, Any]:
        """What a job needs to compute exact times. Only an instance without constraints can have one."""
        sources = [source for source in self.instances.values() if not source.constraints]
        sources = [] if self.measure.is_hypervolume else sources
        return {
            "instances": {source.name: [source.module, source.parameters] for source in sources},
            "solvers": [list(self.study.solver(name)) for name in self.solver_slugs],
        }

    def published_rows(self) -> dict[str, Any]:
        """The rows of published times that it has a match for."""
        return {
            "instances": [source.name for source in self.instances.values()],
            "operators": self.solvers,
            "spellings": self.study.spellings,
            "skip_others": self.settings["published"]["unmatched"] == "skip",
        }

    def published_files(self) -> list[str]:
        """They are read here too, so that a bad one stops the study before its runs."""
        setting = f"suites.{self.name}.published.files"
        files = [published_times.file_of(entry, setting) for entry in self.settings["published"]["files"]]
        published_times.matched_samples(files, **self.published_rows())
        return list(map(str, files))
