"""The page about a study's own solvers and instances."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from heavytail.analysis import noise
from heavytail.analysis.appearance import Appearance
from heavytail.analysis.labels import parts_of
from heavytail.analysis.printed import printed
from heavytail.reporting.pages import TEMPLATES
from heavytail.tables import read_table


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
    labels = {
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
    ranks = ranks.pivot(index="operator", columns="evaluations", values="average_rank")
    return {
        "name": name,
        "title": suite["title"],
        "synthetic": suite["synthetic"],
        "caveat": f"{suite.get('remark', '')} {noise.caveat(summary)}".strip(),
        "ranks": ranks.loc[appearance.shown(ranks.index)].sort_values(budget, kind="stable"),
        "best_ranks": ranks.min(),
        "friedman": friedman.astype(object).fillna("").iloc[-1].to_dict(),
        "table": printed(summary, tests, budget, appearance),
        **{
            kind: {Path(file).name: quote(os.path.relpath(file, folder)) for file in suite[kind]}
            for kind in ("tables", "figures")
        },
    }
