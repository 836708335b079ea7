"""The page about a study's own solvers and instances."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from heavytail.analysis import noise
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.basis import FITNESS, basis_of
from heavytail.analysis.labels import parts_of
from heavytail.analysis.pairwise import can_differ
from heavytail.analysis.printed import printed
from heavytail.analysis.recorded import last_values
from heavytail.reporting.pages import TEMPLATES
from heavytail.tables import read_table

FEW = 10  # instances; with fewer, the tests on each say more than those over them all
_LEADING = ("fronts", "convergence", "parameter", "recorded")  # the figures that show each instance


def study_page(
    study: str,
    suites: Mapping[str, Mapping[str, Any]],
    appearance: Appearance,
    has_verdicts: bool,
    folder: Path,
    start: str = "",
) -> str:
    """Each suite has a `title`, `synthetic`, and `tables` and `figures` to link from `folder`.

    `start` is finished HTML, which comes before the suites.
    """
    parts = [_part(name, suite, appearance, folder) for name, suite in suites.items()]
    template = TEMPLATES.get_template("study.html")
    labels = dict(appearance.spellings) | {
        name: "".join(f"${text}$" if is_formula else text for text, is_formula in parts_of(label))
        for name, label in appearance.labels.items()
    }
    return template.render(study=study, parts=parts, labels=labels, has_verdicts=has_verdicts, start=start)


def _part(name: str, suite: Mapping[str, Any], appearance: Appearance, folder: Path) -> dict[str, Any]:
    paths = {Path(file).name: file for file in suite["tables"]}
    summary, tests, ranks, friedman = (
        read_table(paths[f"{table}.csv"])
        for table in ("summary", "instance_tests", "average_ranks", "friedman")
    )
    budget = summary["evaluations"].max()
    instances, solvers = summary["instance"].nunique(), summary["operator"].nunique()
    ranks = ranks.pivot(index="operator", columns="evaluations", values="average_rank")
    recorded = (
        _recorded(read_table(paths["recorded.csv"]), int(summary["runs"].max()), appearance)
        if "recorded.csv" in paths
        else {}
    )
    is_independent, last_test = not suite.get("shares_data"), friedman.iloc[-1]
    can_show = {  # by the start of a figure's name
        "critical_distance": is_independent and last_test["critical_distance"] < solvers - 1,
        "wilcoxon": is_independent and solvers > 1 and can_differ(solvers * (solvers - 1) // 2, instances),
        "ranks_over_budget": solvers > 1,
        "target_shares": len(noise.noisy_instances(summary)) < instances,
        "recorded": bool(recorded),
    }
    hidden = tuple(start for start, is_shown in can_show.items() if not is_shown)
    figures = [file for file in suite["figures"] if not Path(file).name.startswith(hidden)]
    figures.sort(key=lambda file: not Path(file).name.startswith(_LEADING))
    return {
        "name": name,
        "title": suite["title"],
        "synthetic": suite["synthetic"],
        "caveat": f"{suite.get('remark', '')} {noise.caveat(summary)}".strip(),
        "ignores_fronts": suite.get("keeps_front") and basis_of(summary) == FITNESS,
        "leads_with_instances": instances < FEW or not is_independent,
        "has_ranks": instances > 1 and solvers > 1,
        "no_test": "" if can_show["critical_distance"] else _why_no_test(last_test["note"], is_independent),
        "ranks": ranks.loc[appearance.shown(ranks.index)].sort_values(budget, kind="stable"),
        "best_ranks": ranks.min(),
        "friedman": friedman.astype(object).fillna("").iloc[-1].to_dict(),
        "printed": printed(summary, tests, budget, appearance),
        "recorded": recorded,
        **{
            kind: {Path(file).name: quote(os.path.relpath(file, folder)) for file in files}
            for kind, files in (("tables", suite["tables"]), ("figures", figures))
        },
    }


def _why_no_test(note: Any, is_independent: bool) -> str:
    if not is_independent:
        return "Some instances share their data, so tests over instances do not apply, and are left out."
    return (
        note if isinstance(note, str) else "The instances are too few for a test over them to show anything."
    )


def _recorded(table: pd.DataFrame, runs: int, appearance: Appearance) -> dict[str, pd.DataFrame]:
    """For each quantity, the text of its last values, with a row for each instance."""
    tables = {}
    for quantity, rows in last_values(table).groupby("quantity") if len(table) else ():
        texts = rows["mean"].map("{:,.5g}".format) + rows["std"].map(
            lambda sd: f" ± {sd:,.3g}" if sd > 0 else ""
        )
        texts += rows["count"].map(lambda count: f" ({count}/{runs})" if count < runs else "")
        cells = texts.droplevel("quantity").unstack(fill_value="–")
        tables[str(quantity)] = cells.loc[appearance.in_order(cells.index), appearance.shown(cells.columns)]
    return tables
