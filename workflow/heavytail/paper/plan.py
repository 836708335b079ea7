"""The plan of a study, with the paper's suites, theory, claims and sensitivity."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from heavytail.bundle import RESOURCES
from heavytail.core.names import enumerated, slug
from heavytail.paper import readings
from heavytail.paper.figures import FIVE_RESULTS, SECTIONS, paper_drawings
from heavytail.paper.five_results.plan import FiveResultsPlan
from heavytail.paper.suites import CutSuite, InformationSuite
from heavytail.paper.theory.plan import TheoryPlan
from heavytail.problems.graphs import file_of
from heavytail.runtime.command import code_version
from heavytail.study.calls import Caller, Wildcards, optional
from heavytail.study.data_jobs import GraphJobs, SeriesJobs
from heavytail.study.figure_jobs import Drawing, FigureJobs
from heavytail.study.plan import Plan
from heavytail.study.run_jobs import RunJobs, run_modules
from heavytail.study.suite import Suite

PUBLISHED = [*RESOURCES.glob("p*.csv"), RESOURCES / "graph_catalog.csv"]  # what the claims' jobs read
SWEPT = [*readings.rivals(readings.OPERATORS), *readings.RATES.values()]
CONTROLLED = sorted({name for pair in readings.CONTROLS for name in pair})
_ON_PAGE = (
    "critical_distance",
    "wilcoxon",
    "convergence",
    "ranks_over_budget",
    "target_shares",
    "mutual_information",
    "footprint",
    "difficulty",
)


class PaperPlan(Plan):
    def __init__(self, config: Mapping[str, Any], call: Caller) -> None:
        super().__init__(config, call)
        cut, information = self.cut, self.information
        self.cut_graph_jobs = GraphJobs(self.study, cut.all_graphs, cut.named_by_file(), keeps_labels=False)
        self.station_jobs = SeriesJobs(self.study, lambda wildcards: information.series)
        self.run_jobs["run_dicut"] = RunJobs(lambda wildcards: cut)
        self.run_jobs["run_mi"] = RunJobs(lambda wildcards: information)
        self.theory = TheoryPlan(self.study)
        self.five_results = FiveResultsPlan(cut, information, self.own_solvers())
        self.five_section = f"{self.paths.prepared}/five_results.html"

        self.operator_slugs = list(map(slug, self.study.operators))
        data = information.series.name if information.sizes else None
        self.has_verdicts = self.settings["paper"] and readings.is_tested(
            cut.graphs, self.operator_slugs, data
        )
        self.repeats_table_2 = bool(cut.graphs) and readings.repeats_table_2(cut.solver_slugs, cut.budgets)
        self.extra_graphs = [graph for graph in cut.all_graphs if graph not in cut.graphs]
        readings.check_extra(self.extra_graphs, self.settings["extra"]["controls"], self.repeats_table_2)
        self.swept_graphs, self.swept_sizes = readings.swept(
            cut.all_graphs, cut.solver_slugs, cut.budgets, information.sizes
        )

    def client_suites(self) -> list[Suite]:
        self.cut, self.information = CutSuite(self.study), InformationSuite(self.study)
        return [self.cut, self.information]

    def graph_names(self) -> list[str]:
        return [*super().graph_names(), *(graph.name for graph in self.cut.all_graphs.values())]

    def data_files(self) -> list[str]:
        extra = (file_of(self.cut.all_graphs[graph]) for graph in self.extra_graphs)
        return [*super().data_files(), *(str(file) for file in extra if file)]

    def runs_on_graph(self, wildcards: Wildcards) -> list[str]:
        """The study has none in the other direction."""
        return (
            self.cut.run_files(graphs=[wildcards.graph]) if wildcards.direction == self.cut.direction else []
        )

    # Claims

    def evidence(self) -> dict[str, list[str]]:
        """The tables that the claims are tested on: those of them that the study makes."""
        names = ["mi_runs", "stations"] if self.information.sizes else []
        names += [
            name for name in self.theory.tables if name in ("lemma_constants", "jump_sweep", "guarantees")
        ]
        tables = {name: [name] for name in (*names, *self.theory.large_tables)}
        if self.cut.graphs:
            tables["graphs"] = ["graphs", "extra_graphs"] if self.extra_graphs else ["graphs"]
            tables["dicut_runs"] = ["dicut_runs", "extra_runs"] if self.extra_graphs else ["dicut_runs"]
        if self.settings["extra"]["controls"]:
            tables["controls"] = ["controls"]
        return {name: list(map(self.table, parts)) for name, parts in tables.items()}

    def own_solvers(self) -> list[str]:
        solvers = self.study.solvers.values()
        return [solver.name for solver in solvers if ":" in f"{solver.algorithm}{solver.operator}"]

    def cut_tables(self, wildcards: Wildcards) -> dict[str, list[str]]:
        """Those of the evidence that describe the graphs and their runs."""
        evidence = self.evidence()
        return {"graphs": evidence.get("graphs", []), "runs": evidence.get("dicut_runs", [])}

    # The five results

    def five_table_sources(self, wildcards: Wildcards) -> dict[str, str]:
        self.five_results.require(wildcards.table)
        return {"ranks": self.table("graph_ranks"), "graphs": self.table("paper_graphs")}

    def five_drawings(self) -> list[Drawing]:
        return [drawing for drawing in self._all_drawings() if drawing.section == FIVE_RESULTS]

    def five_figure_jobs(self) -> FigureJobs:
        five = self.five_results

        class Required(FigureJobs):
            def tables(self, wildcards: Wildcards) -> dict[str, Any]:
                five.require(wildcards.figure)
                return super().tables(wildcards)

        return Required(self.five_drawings(), self.table, self.five_appearance)

    def five_appearance(self, shows_study: bool = True) -> dict[str, Any]:
        """They have all of the paper's operators, in its order."""
        return self.settings["figures"] | {"solvers": [], "order": [*readings.OPERATORS, readings.PLAIN]}

    def five_section_files(self, wildcards: Wildcards) -> dict[str, list[str]]:
        five = self.five_results
        figures = [name for name in five.names if name.startswith("figure")]
        sources = ["graph_ranks", "paper_graphs"] if "table2" in five.names else []
        return {"sources": list(map(self.table, sources)), "figures": five.files(figures, self.page_formats)}

    def page_files(self, wildcards: Wildcards) -> dict[str, list[str]]:
        return super().page_files(wildcards) | {
            "start": [self.five_section] if self.five_results.names else []
        }

    def rank_tables(self) -> dict[str, str]:
        """Where Table 2 has all solvers, the terminal shows that in the place of the directed cut's ranks."""
        tables = super().rank_tables()
        if "table2" in self.five_results.names and len(self.cut.solvers) == len(readings.OPERATORS):
            del tables[self.table("average_ranks")]
        return tables

    def first_lines(self) -> list[str]:
        return [f"Leaving out {enumerated(self.cut.left_out)}."] if self.cut.left_out else []

    def last_lines(self, made: Collection[str]) -> list[str]:
        return self.five_results.last_lines(made)

    def download_advice(self, file: str) -> str:
        if (name := Path(file).stem) not in self.cut.all_graphs:
            return ""
        return f" To go on without this graph, add {name} to the setting dicut.leave_out."

    # Figures

    def appearance(self, shows_study: bool = True) -> dict[str, Any]:
        """The theory's operators get their looks in one order, so that each has the same in every figure."""
        own = [*self.study.operators, *self.study.algorithms]
        order = list(dict.fromkeys([*own, readings.PLAIN, *self.theory.operators]))  # as beside Figure 3
        return super().appearance(shows_study) | ({} if shows_study else {"order": order})

    def _all_drawings(self) -> list[Drawing]:
        return paper_drawings({"dicut": self.cut, "mi": self.information})

    def all_paper_drawings(self) -> list[Drawing]:
        """Those in the folder `figures`."""
        return [drawing for drawing in self._all_drawings() if drawing.section != FIVE_RESULTS]

    def _paper_drawings(self) -> list[Drawing]:
        """Those whose tables this study can make."""
        omitted = self.theory.omitted_figures()
        if not self.swept_graphs:
            omitted.add("rate_sweep")
        if not self.repeats_table_2:
            omitted.add("verdict_ranks")
        return [drawing for drawing in self.all_paper_drawings() if drawing.declared.name not in omitted]

    def drawings(self) -> list[Drawing]:
        return [*super().drawings(), *self._paper_drawings()]

    def figures_of(self, target: str) -> list[str]:
        drawings = self._paper_drawings()
        return self.figure_files(
            drawing for drawing in drawings if SECTIONS[drawing.section].target == target
        )

    def page_drawings(self, suite: Suite) -> list[Drawing]:
        drawings = [drawing for drawing in self._paper_drawings() if drawing.suite is suite]
        return [
            *(drawing for drawing in drawings if drawing.declared.name in _ON_PAGE),
            *super().page_drawings(suite),
        ]

    # Provenance

    def provenance_inputs(self, wildcards: Wildcards) -> dict[str, Any]:
        inputs = super().provenance_inputs(wildcards)
        names = [
            *(["ranks_over_budget", "optima", "dicut_runs", "graph_features"] if self.cut.graphs else [])
        ]
        names += ["mi_baselines", "mi_runs"] if self.information.sizes else []
        return inputs | {
            "graphs": optional(self.table("graphs") if self.cut.graphs else None),
            "sigma": optional(self.information.sigma if self.information.sizes else None),
            "after": [*inputs["after"], *map(self.table, [*names, *self.theory.tables])],
        }

    def benchmarks(self, wildcards: Wildcards) -> dict[str, list[str]]:
        cut, information, jobs = self.cut, self.information, dict[str, list[str]]()
        if cut.graphs:
            jobs |= {
                rule: [f"/{graph}" for graph in cut.graphs] for rule in ("prepare_graph", "graph_features")
            }
            jobs["find_optimum"] = [f"/{cut.direction}/{graph}" for graph in cut.graphs]
            jobs["run_dicut"] = [
                f"{graph}/{solver}" for graph in jobs["find_optimum"] for solver in cut.solver_slugs
            ]
            jobs |= {"collect_dicut_runs": [""], "anytime_tables": [""]}
        if information.sizes:
            jobs["prepare_correlation"] = [""]
            jobs["run_mi"] = [
                f"/{k}/{solver}" for k in information.sizes for solver in information.figure3_slugs
            ]
            jobs |= {"mi_baselines": [""], "collect_mi_runs": [""]}
        if self.theory.tables:
            jobs |= {"theory_operator": [f"/{name}" for name in self.theory.slugs], "theory_baselines": [""]}
        files = {rule: [f"{self.paths.benchmarks}/{rule}{job}.tsv" for job in jobs[rule]] for rule in jobs}
        return files | super().benchmarks(wildcards)

    def code_versions(self, wildcards: Wildcards) -> dict[str, str]:
        standard = self.study.solver("unif_1")
        return {
            "code of run_dicut": code_version(run_modules("problems.dicut", standard)),
            "code of run_mi": code_version(run_modules("problems.mi", standard)),
            "code of theory_runs": code_version(["paper.jobs.theory"]),
        }
