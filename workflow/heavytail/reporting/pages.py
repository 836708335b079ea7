"""The verdicts and the provenance as HTML, which the report's first page includes as it is.

All text passes through the templates' escaping, and never through RST or a second round of Jinja.
"""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd
import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from heavytail.analysis.claims.verdict import VERDICTS
from heavytail.bundle import ROOT
from heavytail.core.files import PathLike, atomic_write

_TEMPLATES = Environment(
    loader=FileSystemLoader(ROOT / "workflow" / "report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def verdicts_page(claims: pd.DataFrame, study: str) -> str:
    """The table `claims`, by subject."""
    claims = claims.assign(needs=list(map(_region, claims["accept_low"], claims["accept_high"])))
    texts = claims[["subject", "claim", "source", "published", "measured", "verdict", "note", "quantity"]]
    texts = texts.astype(object).fillna("").assign(needs=claims["needs"], part=claims["part"].fillna(""))
    subjects = []
    for subject, its in texts.groupby("subject", sort=False):
        shared = _shared_ending(list(its["note"]))
        rows = its.assign(note=its["note"].str.removesuffix(shared)).to_dict("records")
        counts = its["verdict"].value_counts().reindex(VERDICTS, fill_value=0).to_dict()
        subjects.append({"name": subject, "note": shared, "claims": rows, "counts": counts})
    return _TEMPLATES.get_template("verdicts.html").render(study=study, subjects=subjects, verdicts=VERDICTS)


def provenance_page(record: Mapping[str, Any]) -> str:
    """A record of `provenance`."""
    settings = yaml.safe_dump(record["settings"], allow_unicode=True, default_flow_style=None, width=100)
    return _TEMPLATES.get_template("provenance.html").render(record, settings=settings)


def write_page(page: str, path: PathLike) -> None:
    """Write a page in ASCII, which reads the same under any declared encoding."""
    with atomic_write(path) as file:
        file.write(page.encode("ascii", "xmlcharrefreplace") + b"\n")


def _region(low: float, high: float) -> str:
    if math.isinf(low):
        return f"at most {high:.3g}"
    return f"above {low:.3g}" if math.isinf(high) else f"from {low:.3g} to {high:.3g}"


def _shared_ending(notes: list[str]) -> str:
    """The sentences that end every note."""
    sentences = notes[0].split(". ")
    endings = (". ".join(sentences[start:]) for start in range(len(sentences)))
    return next((ending for ending in endings if all(note.endswith(ending) for note in notes)), "")
