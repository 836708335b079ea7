"""Which of the theory's jobs and files a study has."""

from heavytail.core.names import slug
from heavytail.paper.theory import files
from heavytail.study.calls import Wildcards
from heavytail.study.run_jobs import COMPILING_FIRST
from heavytail.study.study import Study, names_own_file, register


class TheoryPlan:
    def __init__(self, study: Study) -> None:
        self.settings = study.settings["theory"]
        # A user's own operator belongs in every table, also where the theory lists its operators apart.
        own = list(filter(names_own_file, study.written["operators"]))
        entries = [*study.written["theory"]["operators"], *own]
        self.operators = register(entries, "theory.operators", study.solvers, study.members)
        self.slugs = list(map(slug, self.operators))
        self.tables = files.wanted(files.TABLE_PARTS, self.settings)
        self.pmut = [name for name in self.operators if files.pmut_beta(name)]
        self.large_tables = ["large_guarantees"] if self.pmut and "guarantees" in self.tables else []
        self.megabytes = 600 + 2 ** max([0, *self.settings["guarantees"]["n"]]) // 10_000

    def omitted_figures(self) -> set[str]:
        return files.FIGURE_PARTS.keys() - files.wanted(files.FIGURE_PARTS, self.settings)

    def priority(self, wildcards: Wildcards) -> int:
        return COMPILING_FIRST if wildcards.operator in self.slugs[:1] else 0
