"""Every figure of the workflow. The rules read this, so it imports no library.

The figure `name` is drawn by `plot_<name>` in `plots/<name>.py`, and its caption is `report/<name>.rst`.
"""

from typing import NamedTuple

CUT, ANYTIME, MI = "Directed cut", "Directed cut over the budget", "Mutual information"
SUITES, SENSITIVITY, THEORY = "Suites", "Sensitivity", "Theory"
_TARGETS = {
    CUT: "dicut",
    ANYTIME: "dicut",
    MI: "mi",
    SUITES: "suites",
    SENSITIVITY: "sensitivity",
    THEORY: "theory",
}


class Figure(NamedTuple):
    """A figure, and the tables that it shows."""

    name: str
    category: str  # its section of the report
    title: str
    tables: dict[str, str]  # argument of the function → name of the table
    each: str = ""  # a wildcard, if there is one figure for each of its values

    @property
    def stem(self) -> str:
        folder = "{suite}/" if self.category == SUITES else ""
        return folder + (f"{self.name}_{{{self.each}}}" if self.each else self.name)

    @property
    def rule_name(self) -> str:
        return {THEORY: "plot_theory", SUITES: f"plot_suite_{self.name}"}.get(
            self.category, f"plot_{self.name}"
        )

    @property
    def target(self) -> str:
        return _TARGETS[self.category]


_RANKS = {"average_ranks": "average_ranks", "friedman": "friedman"}
_SUITE_RANKS = {key: f"{{suite}}/{name}" for key, name in _RANKS.items()}
_PLANE = {"mean_cuts": "mean_cuts", "features": "graph_features", "variance": "pca_variance"}
_LOADINGS = {"loadings": "pca_loadings", "variance": "pca_variance"}
_OPTIMA = {"over_budget": "ratios_over_budget", "optima": "optima", "mean_cuts": "mean_cuts"}
_INFORMATION = {"summary": "mi_summary", "baselines": "mi_baselines"}

REGISTRY = (
    Figure("critical_distance", CUT, "Figure 1: critical distance, {budget}", _RANKS, each="budget"),
    Figure("wilcoxon", CUT, "Each pair, {budget}", {"tests": "wilcoxon"}, each="budget"),
    Figure("footprint", CUT, "Figure 2: footprint, {operator}", _PLANE, each="operator"),
    Figure("difficulty", CUT, "Figure 2: difficulty", _PLANE),
    Figure("pca_loadings", CUT, "Figure 2: loadings and variance", _LOADINGS),
    Figure("ranks_over_budget", ANYTIME, "Average rank", {"ranks": "ranks_over_budget"}),
    Figure("convergence", ANYTIME, "Convergence", {"convergence": "convergence"}),
    Figure("target_shares", ANYTIME, "Runs that reach a target", {"shares": "target_shares"}),
    Figure("optimum_distance", ANYTIME, "Distance from the optimum", _OPTIMA),
    Figure("mutual_information", MI, "Figure 3: mutual information, {budget}", _INFORMATION, each="budget"),
    Figure("critical_distance", SUITES, "{suite}: critical distance, {budget}", _SUITE_RANKS, each="budget"),
    Figure("wilcoxon", SUITES, "{suite}: each pair, {budget}", {"tests": "{suite}/wilcoxon"}, each="budget"),
    Figure("sensitivity_ranks", SENSITIVITY, "Readings and directions", {"ranks": "sensitivity_ranks"}),
    Figure("rate_sweep", SENSITIVITY, "The rate of unif_1", {"fit": "rate_fit", "tests": "rate_tests"}),
    Figure("ranks_by_size", SENSITIVITY, "Graph size", {"ranks": "ranks_by_size"}),
    Figure("pca_comparison", SENSITIVITY, "Published features", {"comparison": "pca_comparison"}),
    Figure("runtime_onemax", THEORY, "Time on OneMax", {"runtimes": "runtimes"}),
    Figure("runtime_jump", THEORY, "Time on Jump", {"sweep": "jump_sweep"}),
    Figure("lemma_constants", THEORY, "Constants of the lemmas", {"constants": "lemma_constants"}),
    Figure("guarantee_ratios", THEORY, "Ratios to the optimum", {"summary": "guarantee_summary"}),
    Figure("guarantee_evaluations", THEORY, "Time to the guaranteed ratio", {"summary": "guarantee_summary"}),
)
