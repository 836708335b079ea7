"""Merging a user's settings over the defaults."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from heavytail.bundle import HAS_PAPER, PAPER_DEFAULTS, ROOT
from heavytail.core.schema import GRAPH_SETTINGS, SERIES_SETTINGS, checked, schema
from heavytail.errors import HeavytailError
from heavytail.study.file import read_config

Settings = dict[str, Any]


def load_settings(given: Mapping[str, Any] | None = None) -> Settings:
    """`given` over `config/config.yaml` over the paper's defaults over the schema's, checked.

    The parameters under `with` keep their words, since only their functions say what they take.
    """
    settings = merged(read_config(ROOT / "config" / "config.yaml"), given or {})
    if isinstance(settings["study"], str):  # macOS spells an accent as two characters
        settings["study"] = unicodedata.normalize("NFC", settings["study"])
    if HAS_PAPER and checked({"paper": settings.get("paper", True)}, _only("paper"))["paper"]:
        settings = merged(read_config(PAPER_DEFAULTS), settings)
    settings = checked(settings, schema())
    for part in (settings[GRAPH_SETTINGS], settings[SERIES_SETTINGS], *settings["suites"].values()):
        part["budgets"] = sorted(set(part["budgets"]))
    settings[SERIES_SETTINGS]["k"] = sorted(set(settings[SERIES_SETTINGS]["k"]))
    _check_without_paper(settings)
    if (
        not settings["paper"]
        and settings[SERIES_SETTINGS]["data"] != "demo"
        and not settings[SERIES_SETTINGS]["k"]
    ):
        raise HeavytailError(
            "setting mi.data: with `paper: false`, mi.k is empty, and so no run would use it."
        )
    return settings


def _only(setting: str) -> dict[str, Any]:
    return {"type": "object", "properties": {setting: schema()["properties"][setting]}}


def _check_without_paper(settings: Settings) -> None:
    """Refuse what would be ignored."""
    names = ["theory.operators", "extra.graphs", "extra.controls"]
    if not HAS_PAPER:
        names, reason = [*names, "dicut.graphs", "mi.k"], "this copy of heavytail lacks its folders paper/"
    elif settings["paper"]:
        return
    else:
        reason = "`paper: false` leaves out the theory and the verdicts"
    for part, _, key in (name.partition(".") for name in names):
        if settings[part][key]:
            raise HeavytailError(f"setting {part}.{key}: {reason}. Remove the setting.")


def merged(base: Any, given: Any) -> Any:
    """Mappings are merged key by key, and anything else is replaced. The keys become text."""
    if not isinstance(given, Mapping):
        return given
    base = {str(key): value for key, value in base.items()} if isinstance(base, Mapping) else {}
    return base | {str(key): merged(base.get(str(key)), value) for key, value in given.items()}
