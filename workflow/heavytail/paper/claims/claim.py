"""What a claim is, and what a study offers to test it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from heavytail.analysis.claims.bootstrap import random_choices, resampled_means
from heavytail.analysis.claims.verdict import Part, too_few
from heavytail.analysis.ranks import average_ranks
from heavytail.paper.graphs import LISTED, RANDOM, chosen, judged_graphs, shortfall
from heavytail.paper.readings import OPERATORS

# What a claim's failure rests on, unless the part that fails measures unif_1 itself.
HEAVY_TAILED = "pmut and fmut"
ALL_OPERATORS = "all seven operators together"
EXTREMES = "the extremes of Table 3"
FEATURES = "the graphs' features"
PROOF = "a proof"
NO_TEST = "no test"

# With fewer Facebook graphs, choices of 40 would hardly differ, so a choice may then repeat a graph.
FEWEST_WITHOUT_REPEATS = 60


class NotTested(Exception):
    """The study lacks something that a claim is about. The message says what."""


def require(kind: str, wanted: Iterable[Any], present: Collection[Any]) -> None:
    """Raise `NotTested` unless all the wanted operators, budgets or graphs are present."""
    if missing := [f"{item:,}" if isinstance(item, int) else item for item in wanted if item not in present]:
        raise NotTested(f"The study lacks the {kind}{'s' if len(missing) > 1 else ''} {', '.join(missing)}.")


@dataclass
class CutSample:
    """Mean cuts [resample, graph, operator] of the paper's operators at one budget.

    `graphs` names those of resample 0. Another resample may have other Facebook graphs in their places.
    """

    graphs: list[str]
    operators: list[str]
    means: np.ndarray
    too_few: str

    @cached_property
    def ranks(self) -> dict[str, np.ndarray]:
        """Each operator's average rank in each resample, with ties as Table 2 has them."""
        return dict(zip(self.operators, average_ranks(self.means, lowest=True).T, strict=True))


@dataclass
class Evidence:
    """A study's tables by name, and the settings that tables do not show."""

    tables: Mapping[str, pd.DataFrame]
    direction: str = "stored"
    mi_data: str = "demo"
    own_operators: Collection[str] = ()  # one of these may have taken a name of the paper's
    choice: str = RANDOM  # of Facebook graphs
    _samples: dict[tuple[int, str], CutSample] = field(default_factory=dict)  # shared among the choices

    def choosing(self, choice: str) -> "Evidence":
        """The same study, with another choice of Facebook graphs."""
        return replace(self, choice=choice)

    def vertices(self) -> dict[str, int]:
        """Of each graph."""
        return self.table("graphs", "graphs").set_index("graph")["vertices"].to_dict()

    def graphs(self) -> list[str]:
        """The graphs that estimates are measured on."""
        others, facebook = judged_graphs(self.vertices())
        return others + chosen(facebook, self.choice)

    def table(self, name: str, lack: str) -> pd.DataFrame:
        """A table, less the user's own operators. Without it the claim is not tested, for lack of `lack`."""
        if name not in self.tables:
            raise NotTested(f"The study has no {lack}.")
        table = self.tables[name]
        return table[~table["operator"].isin(self.own_operators)] if "operator" in table else table

    def cuts(self, budget: int, operators: Iterable[str] = OPERATORS) -> CutSample:
        """The cuts of those of the paper's operators that the study has, which must include `operators`."""
        runs = self.table("dicut_runs", "graphs")
        require("operator", operators, set(runs["operator"].unique()))
        require("budget", [budget], set(runs["evaluations"].unique()))
        if (budget, "all") not in self._samples:
            self._samples[budget, "all"] = self._resampled(runs[runs["evaluations"] == budget])
        if (budget, self.choice) not in self._samples:
            self._samples[budget, self.choice] = self._chosen(self._samples[budget, "all"])
        return self._samples[budget, self.choice]

    def _resampled(self, runs: pd.DataFrame) -> CutSample:
        """On all judged graphs, which may differ in their numbers of runs."""
        others, facebook = judged_graphs(self.vertices())
        graphs, operators = others + facebook, sorted(set(OPERATORS).intersection(runs["operator"].unique()))
        fitness, places = runs["fitness"].to_numpy(float), runs.groupby(["graph", "operator"]).indices
        cases = [(graph, operator) for graph in graphs for operator in operators]
        means = np.transpose([resampled_means(fitness[places[case]], " ".join(case)) for case in cases])
        few = shortfall(graphs) or too_few(runs=min(len(places[case]) for case in cases))
        return CutSample(graphs, operators, means.reshape(-1, len(graphs), len(operators)), few)

    def _chosen(self, whole: CutSample) -> CutSample:
        graphs, (others, facebook) = self.graphs(), judged_graphs(self.vertices())
        means = whole.means[: None if self.choice in (RANDOM, LISTED) else 1]  # the others need no intervals
        places = np.tile([whole.graphs.index(graph) for graph in graphs], (len(means), 1))
        if facebook and len(means) > 1:
            pool = facebook if self.choice == RANDOM else graphs[len(others) :]
            drawn = random_choices(len(graphs) - len(others), len(pool), len(pool) < FEWEST_WITHOUT_REPEATS)
            places[1:, len(others) :] = np.array([whole.graphs.index(graph) for graph in pool])[drawn]
        return replace(whole, graphs=graphs, means=means[np.arange(len(means))[:, None], places])


class Measurement(NamedTuple):
    """What was measured for a claim. Any text in `too_few` makes the verdict inconclusive."""

    parts: Sequence[Part]
    too_few: str = ""
    note: str = ""


class Claim(NamedTuple):
    """A statement of the paper, and how it is measured."""

    id: str
    claim: str
    source: str
    published: str
    quantity: str  # what each part measures
    measure: Callable[[Evidence], Measurement]
    rests_on: str = HEAVY_TAILED


def untested(name: str, claim: str, source: str, reason: str) -> Claim:
    """A statement on which no study gives a verdict."""

    def measure(evidence: Evidence) -> Measurement:
        raise NotTested(reason)

    return Claim(name, claim, source, "", "", measure, NO_TEST)
