"""Which files go into a snapshot or are compared with it, and how its figures are drawn again."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from heavytail.errors import HeavytailError
from heavytail.paper.plan import PaperPlan
from heavytail.paper.readings import OPERATORS, PLAIN
from heavytail.paper.reference import files
from heavytail.study.calls import Wildcards, or_stop
from heavytail.study.figure_jobs import Drawing, FigureJobs

STORED_LOOK = {"order": [*OPERATORS, PLAIN]}


class ReferencePlan:
    def __init__(
        self,
        plan: PaperPlan,
        study_files: Iterable[Any],
        sensitivity_files: Iterable[Any],
        ancient: Callable[[Any], Any],
    ) -> None:
        """`ancient` marks an input whose date does not count."""
        self.plan, self._ancient = plan, ancient
        # These are large, and not the paper's.
        as_suites = {*plan.suite_files(plan.cut), *plan.suite_files(plan.information)}
        self._study = [str(file) for file in study_files if file not in as_suites]
        self._sensitivity = list(map(str, sensitivity_files))

    def _small_tables(self, paths: list[str]) -> list[str]:
        folders = self.plan.paths.tables, self.plan.five_results.folder
        tables = (path for path in paths if path.startswith(folders) and path.endswith((".csv", ".tex")))
        return [path for path in tables if Path(path).stem not in files.LARGE_TABLES]

    @or_stop
    def snapshot_files(self, wildcards: Wildcards) -> list[str]:
        """The small tables and the figures as PNG. A forgotten --configfile is refused before any job."""
        files.check_replaceable(files.FOLDER, self.plan.settings)
        if not self.plan.settings["formats"]:
            raise HeavytailError(
                "the setting `formats` is empty, and a snapshot needs the figures. Name a format."
            )
        paths = [*self._study, *self._sensitivity]
        stems = [
            path.rpartition(".")[0] for path in paths if Path(path).suffix not in (".csv", ".tex", ".html")
        ]
        drawn = [path for path in paths if path == self.plan.table("convergence")]
        return [*self._small_tables(paths), *drawn, *(f"{stem}.png" for stem in dict.fromkeys(stems))]

    def compared_tables(self, wildcards: Wildcards) -> list[str]:
        """The small tables. Those of `sensitivity` cost more runs, so they join only once they are there."""
        paths = [*self._study, *filter(os.path.exists, self._sensitivity)]
        return [path for path in self._small_tables(paths) if path.endswith(".csv")]

    def table(self, name: str) -> Any:
        """One of the snapshot's, as an input."""
        return self._ancient(or_stop(files.find_table)(name))

    def five_table_sources(self, wildcards: Wildcards) -> dict[str, Any]:
        return {"ranks": self.table("graph_ranks"), "graphs": self.table("paper_graphs")}

    def figure_jobs(self) -> FigureJobs:
        return _SnapshotFigures(
            self.plan.all_paper_drawings(), self.table, self.plan.appearance, _is_synthetic
        )

    def five_figure_jobs(self) -> FigureJobs:
        return _SnapshotFigures(self.plan.five_drawings(), self.table, self.plan.five_appearance)

    @staticmethod
    def as_stored(jobs: FigureJobs) -> FigureJobs:
        """For a file that is part of the snapshot, and so must not follow the setting `figures`."""
        return jobs._replace(appearance=lambda shows_study: STORED_LOOK)


class _SnapshotFigures(FigureJobs):
    @or_stop
    def drawing(self, wildcards: Wildcards) -> Drawing:
        files.check_figure(wildcards.figure)
        return super().drawing(wildcards)


def _is_synthetic(drawing: Drawing) -> bool:
    return drawing.suite is not None and files.read_manifest(files.find_snapshot()).get("synthetic", False)


@or_stop
def snapshot_checksum(wildcards: Wildcards) -> str:
    return files.snapshot_checksum(files.find_snapshot())


def shown_snapshot(plan: PaperPlan) -> str | None:
    """The checksum of the snapshot whose verdicts the page shows where the study has none, if any."""
    try:
        return (
            files.snapshot_checksum(files.find_snapshot())
            if plan.cut.graphs or plan.information.sizes
            else None
        )
    except HeavytailError:
        return None
