"""Where each figure is drawn, and from which tables."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from heavytail.errors import HeavytailError, suggest
from heavytail.plots.figure import Declared, Figure, declared_figures
from heavytail.study.calls import Caller, Directive, Wildcards
from heavytail.study.suite import TABLES, Suite

SUITES = Figure._field_defaults["section"]


class Drawing(NamedTuple):
    """A figure in one place."""

    declared: Declared
    rule: str
    folder: str  # below the study's figures and tables: empty, or with a slash at its end
    title: str
    section: str
    tables: Mapping[str, str]
    suite: Suite | None  # whose budgets, solvers and data it shows
    shows_study: bool = True  # else it shows other solvers than the study's, and keeps its width

    def stems(self) -> list[str]:
        """Of the files that `all` asks for."""
        stem, per = self.folder + self.declared.name, self.declared.figure.per
        return (
            [f"{stem}_{value}" for value in self.suite.wildcard_values()[per]]
            if self.suite and per
            else [stem]
        )

    @property
    def pattern(self) -> str:
        """Of all stems that it can be drawn for."""
        value = {"": "", "budget": r"_\d+"}.get(self.declared.figure.per, r"_[\w.-]+")
        return re.escape(self.folder + self.declared.name) + value

    def value(self, stem: str) -> str:
        """Of its wildcard, in the file with this stem."""
        return stem.removeprefix(self.folder + self.declared.name).removeprefix("_")

    def filled(self, text: str, stem: str) -> str:
        return text.replace(f"{{{self.declared.figure.per}}}", self.value(stem)) if self.value(stem) else text


def suite_drawings(suite: Suite) -> list[Drawing]:
    """Each figure that is declared for suites, whether or not `all` asks for it."""
    drawings = []
    for name, declared in declared_figures("plots").items():
        if (figure := declared.figure).section != SUITES:
            continue
        for table in set(figure.tables.values()).difference(TABLES):
            raise HeavytailError(
                f"plots/{name}.py: a suite has no table {table!r}.{suggest(table, TABLES)} Its tables are "
                f"{', '.join(TABLES)}."
            )
        title = f"{suite.name}: {figure.title}"
        drawings.append(
            Drawing(declared, f"plot_suite_{name}", f"{suite.name}/", title, SUITES, figure.tables, suite)
        )
    return drawings


def is_wanted(drawing: Drawing, suite: Suite) -> bool:
    has_tables = set(drawing.tables.values()) <= set(suite.table_names)
    return has_tables and drawing.declared.name not in suite.omitted_figures


def figure_files(folder: str, drawings: Iterable[Drawing], formats: Sequence[str]) -> list[str]:
    return [f"{folder}/{stem}.{kind}" for drawing in drawings for stem in drawing.stems() for kind in formats]


class FigureJobs(NamedTuple):
    """The jobs of one rule. Their wildcard `figure` is a file's stem."""

    drawings: Sequence[Drawing]
    table_file: Callable[[str], Any]
    appearance: Callable[[bool], Mapping[str, Any]]
    is_synthetic: Callable[[Drawing], bool] = lambda drawing: bool(
        drawing.suite and drawing.suite.is_synthetic
    )

    @property
    def pattern(self) -> str:
        return "|".join(drawing.pattern for drawing in self.drawings) or "(?!)"

    @property
    def description(self) -> str:
        titles = dict.fromkeys(drawing.declared.figure.title for drawing in self.drawings)
        scope = "a suite's" if any(drawing.folder for drawing in self.drawings) else "the study's"
        return f"Draw from {scope} tables: {'; '.join(titles)}." if titles else ""

    def drawing(self, wildcards: Wildcards) -> Drawing:
        return next(drawing for drawing in self.drawings if re.fullmatch(drawing.pattern, wildcards.figure))

    def tables(self, wildcards: Wildcards) -> dict[str, Any]:
        drawing = self.drawing(wildcards)
        return {argument: self.table_file(drawing.folder + name) for argument, name in drawing.tables.items()}

    def section(self, wildcards: Wildcards) -> str:
        return self.drawing(wildcards).section

    def labels(self, wildcards: Wildcards) -> dict[str, str]:
        drawing = self.drawing(wildcards)
        return {"figure": drawing.filled(drawing.title, wildcards.figure), "format": wildcards.ext}

    def caption(self, wildcards: Wildcards, output: Any) -> str:
        """Snakemake tracks no param that takes `output`, so a new caption redraws nothing."""
        drawing = self.drawing(wildcards)
        return drawing.filled(drawing.declared.caption, wildcards.figure)

    def params(self, call: Caller) -> Directive:
        def figure(wildcards: Wildcards) -> dict[str, Any]:
            drawing = self.drawing(wildcards)
            name, module, _, declaration = drawing.declared
            return {
                "module": module,
                "function": f"plot_{name}",
                "per": declaration.per,
                "value": drawing.value(wildcards.figure),
            }

        return call(
            "jobs.figures:draw",
            uses=lambda wildcards: [self.drawing(wildcards).declared.module],
            figure=figure,
            appearance=lambda wildcards: self.appearance(self.drawing(wildcards).shows_study),
            synthetic=lambda wildcards: self.is_synthetic(self.drawing(wildcards)),
        )
