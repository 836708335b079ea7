"""The plan of a study: which jobs and files it has. The rules ask it, and hold no logic of their own."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar

from heavytail.bundle import ROOT
from heavytail.core.names import slug
from heavytail.core.written import Word, resolved
from heavytail.data.catalog import GraphSource
from heavytail.data.download_requests import request_for
from heavytail.errors import HeavytailError, suggest
from heavytail.plots.figure import declared_figures
from heavytail.problems.graphs import file_of
from heavytail.problems.registry import SeriesSource
from heavytail.reporting.time_left import Planned
from heavytail.runtime.command import Call
from heavytail.search.operators import BUILT_IN_NAME
from heavytail.study.calls import Caller, Wildcards, optional, or_stop
from heavytail.study.data_jobs import GraphJobs, SeriesJobs
from heavytail.study.figure_jobs import SUITES, Drawing, FigureJobs, figure_files, is_wanted, suite_drawings
from heavytail.study.file import read_config
from heavytail.study.paths import paths_of
from heavytail.study.run_jobs import RunJobs
from heavytail.study.study import check_names, load_study
from heavytail.study.suite import Suite

Data = TypeVar("Data", GraphSource, SeriesSource)


class Plan:
    """That of the tool alone. A client adds its suites, figures and pages in a subclass."""

    has_verdicts = False  # whether the study's page and the terminal point to a page of them

    def __init__(self, config: Mapping[str, Any], call: Caller) -> None:
        self.study, self.call = load_study(config), call
        self.settings, self.paths = self.study.settings, paths_of(self.study.settings["study"])
        self.own_suites = [
            Suite(self.study, name, instances, self.settings["suites"][name])
            for name, instances in self.study.suites.items()
            if instances
        ]
        suites = [*self.client_suites(), *self.own_suites]
        self.suites = {suite.name: suite for suite in suites if suite.instances}
        graphs, series = self._data(GraphSource), self._data(SeriesSource)
        by_file = {key for key, graph in graphs.items() if graph.path and slug(graph.name) != key}
        self.graph_jobs = GraphJobs(self.study, graphs, by_file)
        self.series_jobs = SeriesJobs(self.study, lambda wildcards: series[wildcards.data])
        self.run_jobs = {"run_suite": RunJobs(self.suite)}  # by rule
        self._check_per_graph()
        self._check_figures()

    def client_suites(self) -> list[Suite]:
        return []

    def suite(self, wildcards: Wildcards) -> Suite:
        return self.suites[wildcards.suite]

    def of_suite(self, function: Callable[[Suite], Any]) -> Callable[[Wildcards], Any]:
        """A function of a job's suite, as a function of its wildcards."""
        return or_stop(lambda wildcards: function(self.suite(wildcards)))

    def suite_inputs(self, wildcards: Wildcards) -> dict[str, Any]:
        suite = self.suite(wildcards)
        return {"runs": suite.run_files(), "optima": optional(suite.optima)}

    def measure(self, wildcards: Wildcards) -> list[Any]:
        return list(self.suite(wildcards).measure)

    def suites_with(self, table: str) -> list[str]:
        return [name for name, suite in self.suites.items() if table in suite.table_names]

    def suite_files(self, suite: Suite) -> list[str]:
        """Its tables and figures, if it has any instance."""
        return [*suite.tables(), *self.figure_files(self.wanted_drawings(suite))] if suite.instances else []

    def threads(self, wildcards: Wildcards, cores: int) -> int:
        """The jobs on slow functions share the cores, twice over, since some end early. Others get one."""
        task = self.suite(wildcards).task(wildcards)
        if not (task.source.needs.is_slow and cores):
            return 1
        slow = [
            suite for suite in self.own_suites for source in suite.instances.values() if source.needs.is_slow
        ]
        return min(math.ceil(2 * cores / sum(len(suite.solvers) for suite in slow)), task.effort.runs)

    # Data

    def _data(self, kind: type[Data]) -> dict[str, Data]:
        """The graphs or series that are prepared for the user's suites, by the slug of their argument."""
        sources = (source for suite in self.own_suites for source in suite.instances.values())
        return {
            slug(source.argument): data
            for source in sources
            if isinstance(data := source.needs.prepared, kind)
        }

    def data_files(self) -> list[str]:
        """All that the instances are read from."""
        needs = [source.needs for suite in self.suites.values() for source in suite.instances.values()]
        files = [need.file for need in needs]
        for data in (need.prepared for need in needs if need.prepared):
            files += [file_of(data)] if isinstance(data, GraphSource) else data.files
        return list(dict.fromkeys(str(file) for file in files if file))

    def download_command(self, wildcards: Wildcards, output: Sequence[str]) -> str:
        """Not by `call`, since no change of code or settings should download a file again."""
        request = request_for(output[0], self.study.mirror, self.settings["download"])
        request["advice"] += self.download_advice(output[0])
        return Call("jobs.download:fetch", output={"file": output[0]}, params=request).command(
            self.call.python
        )

    def download_advice(self, file: str) -> str:
        """A client's further way out, if this download fails."""
        return ""

    # Figures and pages

    def appearance(self, shows_study: bool = True) -> dict[str, Any]:
        """The setting `figures`, as a job takes it. A figure of other solvers takes a part."""
        if shows_study:
            order = self.study.operators + self.study.algorithms
            return self.settings["figures"] | {"order": order, "spellings": self.study.spellings}
        return self.settings["figures"] | {"solvers": [], "width": None}

    def drawings(self) -> list[Drawing]:
        return [drawing for suite in self.suites.values() for drawing in suite_drawings(suite)]

    def figure_jobs(self) -> dict[str, FigureJobs]:
        """By rule. A figure for suites has its rule also in a study without any."""
        for_suites = [
            name for name, declared in declared_figures("plots").items() if declared.figure.section == SUITES
        ]
        by_rule: dict[str, list[Drawing]] = {f"plot_suite_{name}": [] for name in for_suites}
        for drawing in self.drawings():
            by_rule.setdefault(drawing.rule, []).append(drawing)
        return {rule: FigureJobs(drawings, self.table, self.appearance) for rule, drawings in by_rule.items()}

    def table(self, name: str) -> str:
        return f"{self.paths.tables}/{name}.csv"

    def wanted_drawings(self, suite: Suite) -> list[Drawing]:
        return [drawing for drawing in suite_drawings(suite) if is_wanted(drawing, suite)]

    def figure_files(self, drawings: Iterable[Drawing]) -> list[str]:
        return figure_files(self.paths.figures, drawings, self.settings["formats"])

    def page_drawings(self, suite: Suite) -> list[Drawing]:
        return self.wanted_drawings(suite)

    @property
    def page_formats(self) -> list[str]:
        """The best one for a browser, if there is any."""
        return sorted(self.settings["formats"], key=["svg", "png", "pdf"].index)[:1]

    def page_files(self, wildcards: Wildcards) -> dict[str, list[str]]:
        """The tables and figures that the study's page shows, and any sections to `start` with."""
        formats, files = self.page_formats, {"start": list[str]()}
        for name, suite in self.suites.items():
            files[f"{name}_tables"] = suite.page_tables()
            files[f"{name}_figures"] = figure_files(self.paths.figures, self.page_drawings(suite), formats)
        return files

    def page_parts(self) -> dict[str, dict[str, Any]]:
        return {
            name: {
                "title": suite.title,
                "synthetic": suite.is_synthetic,
                "remark": suite.remark,
                "shares_data": suite.shares_data,
                "keeps_front": suite.measure.keeps_front,
            }
            for name, suite in self.suites.items()
        }

    def rank_tables(self) -> dict[str, str]:
        """The title of each table of average ranks, by its path."""
        tables = ((suite, table) for suite in self.suites.values() for table in suite.page_tables())
        return {table: suite.title for suite, table in tables if table.endswith("/average_ranks.csv")}

    # Provenance and progress

    def provenance_inputs(self, wildcards: Wildcards) -> dict[str, Any]:
        """The files whose checksums it lists, and tables that come after the jobs that it times."""
        tables = [self.table(f"{suite.name}/runs") for suite in self.own_suites]
        return {"code": self.study.own_files(), "graphs": [], "sigma": [], "after": tables}

    def benchmarks(self, wildcards: Wildcards) -> dict[str, list[str]]:
        """The benchmark files of the study's jobs, by rule. Those of earlier settings are not among them."""
        runs = [file.removeprefix(self.paths.runs) for suite in self.own_suites for file in suite.run_files()]
        return {
            "run_suite": [
                f"{self.paths.benchmarks}/run_suite{file.removesuffix('.npz')}.tsv" for file in runs
            ]
        }

    def code_versions(self, wildcards: Wildcards) -> dict[str, str]:
        return {}

    def planned(self, rule: str, wildcards: Wildcards) -> Planned:
        """A job's kind and weight in the estimate of the time left."""
        return self.run_jobs[rule].planned(wildcards) if rule in self.run_jobs else Planned(rule, 1)

    def is_predictable(self, rule: str, wildcards: Wildcards) -> bool:
        """Whether a job's weight is more than a guess."""
        return rule not in self.run_jobs or self.run_jobs[rule].is_predictable(wildcards)

    def first_lines(self) -> list[str]:
        """What a client tells the terminal when the study starts."""
        return []

    def last_lines(self, made: Collection[str]) -> list[str]:
        """What a client tells the terminal when these files have been made."""
        return []

    def check_requested(self, targets: Iterable[str]) -> None:
        """Refuse a file of another study, which Snakemake would have no rule for, or take as it is."""
        for target in targets:
            match = re.match(r"results/([^/]+)/.", Path(target).as_posix())
            if not match or (study := match[1]) in (self.settings["study"], "reference"):
                continue
            configs = (file for file in sorted(ROOT.glob("config/*.yaml")) if _study_of(file) == study)
            how = next((f"--configfile config/{file.name}" for file in configs), "that study's --configfile")
            raise HeavytailError(
                f"{target} belongs to the study {study!r}, but the settings are those of "
                f"{self.settings['study']!r}. Add {how} after the target."
            )

    # Settings that name instances or graphs

    def graph_names(self) -> list[str]:
        needs = [source.needs for suite in self.suites.values() for source in suite.instances.values()]
        graphs = [need.prepared for need in needs if isinstance(need.prepared, GraphSource)]
        return [*map(attrgetter("name"), graphs), *(need.graph for need in needs if need.graph)]

    def _check_per_graph(self) -> None:
        names = self.graph_names()
        for name in self.study.graphs_read_apart:
            if names and name not in names:
                raise HeavytailError(
                    f"setting dicut.read.per_graph: {name!r} is no graph of this study.{suggest(name, names)}"
                )

    def _check_figures(self) -> None:
        """Some figures draw built-in operators that the settings do not list."""
        figures, solvers = self.settings["figures"], self.study.operators + self.study.algorithms
        instances = [source.name for suite in self.suites.values() for source in suite.instances.values()]
        families = dict.fromkeys(point.family for suite in self.suites.values() for point in suite.sweeps)
        check_names("figures.solvers", figures["solvers"], solvers)
        for key, names in (("colours", solvers), ("labels", [*solvers, *instances, *families])):
            check_names(
                f"figures.{key}",
                [name for name in figures[key] if not re.fullmatch(BUILT_IN_NAME, name)],
                names,
            )


def _study_of(config: Path) -> str:
    return str(resolved(read_config(config).get("study"), Word.text_or_usual))
