"""Merging a user's settings over the defaults."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from heavytail.bundle import ROOT
from heavytail.core.schema import checked, schema
from heavytail.study.file import read_config

Settings = dict[str, Any]


def load_settings(given: Mapping[str, Any] | None = None) -> Settings:
    """`given` over `config/config.yaml` over the schema's defaults, checked.

    The parameters under `with` keep their words, since only their functions say what they take.
    """
    settings = merged(read_config(ROOT / "config" / "config.yaml"), given or {})
    if isinstance(settings["study"], str):  # macOS spells an accent as two characters
        settings["study"] = unicodedata.normalize("NFC", settings["study"])
    return checked(settings, schema())


def merged(base: Any, given: Any) -> Any:
    """Mappings are merged key by key, and anything else is replaced. The keys become text."""
    if not isinstance(given, Mapping):
        return given
    base = {str(key): value for key, value in base.items()} if isinstance(base, Mapping) else {}
    return base | {str(key): merged(base.get(str(key)), value) for key, value in given.items()}
