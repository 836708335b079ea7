"""Where the paper's figures are drawn. Those of its own are in `paper/plots/`, and name their section."""

from collections.abc import Mapping
from typing import NamedTuple

from heavytail.errors import HeavytailError
from heavytail.plots.figure import declared_figures
from heavytail.study.figure_jobs import Drawing
from heavytail.study.suite import Suite


class Section(NamedTuple):
    target: str  # the rule that asks for its figures
    suite: str | None
    shows_study: bool = True
    rule: str = "plot_{name}"


FIVE_RESULTS = "Five results"  # these lie in a folder of their own
SECTIONS = {
    FIVE_RESULTS: Section("", None, rule="draw_paper_figure"),
    "Directed cut": Section("dicut", "dicut"),
    "Directed cut over the budget": Section("dicut", "dicut"),
    "Mutual information": Section("mi", "mi"),
    "Claims": Section("claims", "dicut", shows_study=False),
    "Sensitivity": Section("sensitivity", "dicut", shows_study=False),
    "Theory": Section("theory", None, shows_study=False, rule="plot_theory"),
}

# The tool's figures, as the paper's directed cut has them: their section, and their title.
_BORROWED = {
    "critical_distance": ("Directed cut", "Critical distance, {budget}"),
    "wilcoxon": ("Directed cut", "Each pair, {budget}"),
    "footprint": ("Directed cut", "Footprint, {operator}"),
    "difficulty": ("Directed cut", "Difficulty"),
    "pca_loadings": ("Directed cut", "Loadings and variance"),
    "convergence": ("Directed cut over the budget", "Convergence"),
    "ranks_over_budget": ("Directed cut over the budget", "Average rank"),
    "target_shares": ("Directed cut over the budget", "Runs that reach a target"),
}
_TABLES = {"footprints": "mean_cuts", "features": "graph_features"}  # under their released names


def paper_drawings(suites: Mapping[str | None, Suite]) -> list[Drawing]:
    """They, and their tables, lie at the top of the study's folders."""
    placed = [(declared_figures("plots")[name], *place) for name, place in _BORROWED.items()]
    placed += [
        (own, own.figure.section, own.figure.title) for own in declared_figures("paper.plots").values()
    ]
    drawings = []
    for declared, section, title in placed:
        if section not in SECTIONS:
            raise HeavytailError(
                f"paper/plots/{declared.name}.py: its section is none of {', '.join(SECTIONS)}."
            )
        _, suite, shows_study, rule = SECTIONS[section]
        tables = {key: _TABLES.get(name, name) for key, name in declared.figure.tables.items()}
        rule = rule.format(name=declared.name)
        drawings.append(Drawing(declared, rule, "", title, section, tables, suites.get(suite), shows_study))
    return drawings
