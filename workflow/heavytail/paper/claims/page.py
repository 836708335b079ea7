"""The verdicts as a page. It needs only small tables."""

import base64
import math
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pandas as pd

from heavytail.analysis.claims.verdict import INCONCLUSIVE, NOT_TESTED
from heavytail.paper.claims.findings import TOPICS, Topic, findings_table
from heavytail.paper.claims.table import LACK
from heavytail.paper.plots.agreement import plot_agreement
from heavytail.reporting.pages import TEMPLATES
from heavytail.tables import read_table


class Verdicts(NamedTuple):
    """The tables `claims`, `claim_parts` and `findings` of one study."""

    claims: pd.DataFrame
    parts: pd.DataFrame
    findings: pd.DataFrame


def read_verdicts(tables: Path) -> Verdicts:
    """From a folder of tables. An older snapshot has no table of findings."""
    claims, parts = read_table(tables / "claims.csv"), read_table(tables / "claim_parts.csv")
    findings = tables / "findings.csv"
    return Verdicts(
        claims, parts, read_table(findings) if findings.exists() else findings_table(claims, parts)
    )


def verdicts_page(own: Verdicts, study: str, reference: Verdicts | None = None) -> str:
    """The findings, and then their claims. Where the study lacks the data, the reference's verdict leads."""
    claims = _texts(own.claims)
    notes = {
        name: _shared_ending(list(group["note"])) for name, group in claims.groupby("subject", sort=False)
    }
    claims["note"] = list(map(str.removesuffix, claims["note"], claims["subject"].map(notes)))
    theirs = _texts(reference.claims) if reference else claims[:0]
    rows = {
        name: row | {"id": name, "reference": _instead(row, theirs.to_dict("index").get(name))}
        for name, row in claims.to_dict("index").items()
    }
    findings = [
        _finding(topic, own, reference)
        | {"rows": [rows[name] for name in topic.claims + topic.dependent if name in rows], "topic": topic}
        for topic in TOPICS
        if topic.id in set(own.findings["id"])
    ]
    return TEMPLATES.get_template("verdicts.html").render(study=study, findings=findings, notes=notes)


def _instead(own: dict[str, Any], theirs: dict[str, Any] | None) -> dict[str, Any] | None:
    """The reference's row, if it has the data that the study lacks."""
    lacks = own["verdict"] == INCONCLUSIVE and own["cause"] == LACK
    return theirs if lacks and theirs and theirs["cause"] != LACK else None


def _finding(topic: Topic, own: Verdicts, reference: Verdicts | None) -> dict[str, Any]:
    def row(verdicts: Verdicts) -> dict[str, Any]:
        return verdicts.findings.astype(object).fillna("").set_index("id").loc[topic.id].to_dict()

    finding, parts = row(own), _shown(topic, own)
    if (
        reference
        and topic.id in set(reference.findings["id"])
        and (theirs := _instead(finding, row(reference)))
    ):
        sentences = [
            sentence for sentence in finding["details"].split(". ") if sentence not in theirs["details"]
        ]
        finding = theirs | {"own": ". ".join(sentences).removesuffix(".")}
        estimates = parts.set_index("part")["estimate"]
        parts = _shown(topic, reference).assign(own=lambda rows: rows["part"].map(estimates))
    return finding | {"picture": _picture(parts) if len(parts) and finding["verdict"] != NOT_TESTED else ""}


def _shown(topic: Topic, verdicts: Verdicts) -> pd.DataFrame:
    parts = verdicts.parts[verdicts.parts["id"].isin(topic.shown)]
    labels = [topic.shown[row.id].format(row.part) for row in parts.itertuples()]
    quantities = parts["id"].map(verdicts.claims.set_index("id")["quantity"])
    return parts.assign(part=labels, quantity=quantities).drop_duplicates("part")


def _picture(parts: pd.DataFrame) -> str:
    """As an address that holds the picture itself, so that the page stands alone."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "picture.svg")
        plot_agreement(parts, parts["quantity"].iloc[0], path)
        return f"data:image/svg+xml;base64,{base64.b64encode(path.read_bytes()).decode()}"


def _texts(claims: pd.DataFrame) -> pd.DataFrame:
    needs = list(map(_region, claims["accept_low"], claims["accept_high"]))
    return claims.astype(object).fillna("").assign(needs=needs).set_index("id")


def _region(low: float, high: float) -> str:
    if math.isinf(low):
        return f"at most {high:.3g}"
    return f"above {low:.3g}" if math.isinf(high) else f"from {low:.3g} to {high:.3g}"


def _shared_ending(notes: list[str]) -> str:
    """The sentences that end every note."""
    sentences = notes[0].split(". ")
    endings = (". ".join(sentences[start:]) for start in range(len(sentences)))
    return next((ending for ending in endings if all(note.endswith(ending) for note in notes)), "")
