"""Whether standard mutation at another rate, in the place of unif_1, would explain the paper's results.

It is a diagnosis made after the fact, and changes no verdict. The rate is fitted to Table 2 alone, and then
tested on the paper's other statements that depend on unif_1.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from heavytail.analysis.claims.verdict import INCONCLUSIVE, NOT_REPRODUCED, REPRODUCED
from heavytail.analysis.ranks import average_ranks
from heavytail.core.runfile import Runs
from heavytail.paper.claims.claim import Claim, Evidence, NotTested
from heavytail.paper.claims.on_footprints import footprint_claims
from heavytail.paper.claims.on_gaps import gap_claims
from heavytail.paper.claims.on_information import information_claims, small_k_claim
from heavytail.paper.claims.table import part_row
from heavytail.paper.graphs import LARGE, LISTED, RANDOM, SMALL, shortfall
from heavytail.paper.published import paper_ranks
from heavytail.paper.readings import LONG, OPERATORS, RATES, SHORT, UNIF
from heavytail.paper.run_tables import cuts_table, information_table

_OUTCOMES = {REPRODUCED: "agrees", NOT_REPRODUCED: "disagrees", INCONCLUSIVE: "unclear"}
_NUMBERS = ["paper", "estimate", "low", "high", "accept_low", "accept_high"]
_NOTE = "A diagnosis after the fact: it changes no verdict."


def rate_tables(
    cut_files: Iterable[Runs],
    mi_files: Iterable[Runs],
    mi_data: str,
    graphs: pd.DataFrame,
    **tables: pd.DataFrame,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both tables, from the runs of the paper's operators and of each rate. Figure 3 needs `stations`."""
    cuts = cuts_table(cut_files)
    tables |= {"dicut_runs": cuts, "graphs": graphs[graphs["graph"].isin(cuts["graph"])]}
    if "stations" in tables:
        tables["mi_runs"] = information_table(mi_files)
    evidence = Evidence(tables, mi_data=mi_data)
    fit = rate_fit_table(evidence)
    return fit, rate_tests_table(evidence, fit)


def at_rate(evidence: Evidence, rate: int) -> Evidence:
    """The study with the runs at this rate under the name unif_1."""
    tables = dict(evidence.tables)
    for name in tables.keys() & {"dicut_runs", "mi_runs"}:
        others = tables[name][tables[name]["operator"].isin(set(OPERATORS) - {UNIF})]
        standard = tables[name][tables[name]["operator"] == RATES[rate]].assign(operator=UNIF)
        tables[name] = pd.concat([others, standard])
    return replace(evidence, tables=tables, _samples={})


def rate_fit_table(evidence: Evidence) -> pd.DataFrame:
    """The table `rate_fit`: the root mean square distance from Table 2, by rate and choice of graphs."""
    printed = paper_ranks().pivot(index="evaluations", columns="operator", values="average_rank")
    rows = []
    for rate in RATES:
        runs = at_rate(evidence, rate).tables["dicut_runs"]
        table = runs.pivot_table("fitness", ["evaluations", "graph"], "operator")
        means = {budget: table.loc[budget] for budget in (SHORT, LONG)}
        for choice in (RANDOM, LISTED, SMALL, LARGE):
            graphs = evidence.choosing(choice).graphs()
            ours = printed.copy()
            for budget, at_budget in means.items():
                ours.loc[budget] = average_ranks(at_budget.loc[graphs, printed.columns], lowest=True)
            squares = (ours - printed) ** 2
            rows.append(
                {"rate": rate, "lean": choice}
                | {f"rank_{budget}": ours.loc[budget, UNIF] for budget in means}
                | {f"error_{budget}": np.sqrt(squares.loc[budget].mean()) for budget in means}
                | {"error": np.sqrt(squares.mean(axis=None))}
            )
    table = pd.DataFrame(rows).round(9)
    note = f"{_NOTE} {shortfall(evidence.graphs())}".strip()
    best = table.loc[table["lean"] == RANDOM, "error"].idxmin()
    return table.assign(fitted=table.index == best, note=note)


def rate_tests_table(evidence: Evidence, rate_fit: pd.DataFrame) -> pd.DataFrame:
    """The table `rate_tests`: what was not fitted, at each rate."""
    best = rate_fit[rate_fit["fitted"]].iloc[0]
    rows = [
        {"rate": rate, "lean": RANDOM, "fitted": rate == best["rate"]} | row
        for rate in RATES
        for row in _tests(at_rate(evidence, rate))
    ]
    return pd.DataFrame(rows)


def _held_out() -> list[Claim]:
    totals = [claim for claim in gap_claims() if claim.id.startswith("total")]
    large_k = [claim for claim in information_claims() if claim.id == "mi_large_k"]
    return [*totals, *footprint_claims(), small_k_claim("mi_small_k", UNIF), *large_k]


def _tests(evidence: Evidence) -> Iterator[dict[str, Any]]:
    for claim in _held_out():
        with suppress(NotTested):
            measurement = claim.measure(evidence)
            for part in measurement.parts:
                row = part_row(measurement, part)
                names = {"id": claim.id, "source": claim.source, "part": part.label}
                numbers = {column: row[column] for column in _NUMBERS}
                yield names | numbers | {"outcome": _OUTCOMES[row["verdict"]], "note": measurement.too_few}
