"""Completing settings from their schema, and checking them against it."""

import copy
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from heavytail.bundle import ROOT
from heavytail.core.written import Word, resolved
from heavytail.errors import HeavytailError, suggest

# The settings whose `read` says how any graph, and how any time series, is read.
GRAPH_SETTINGS, SERIES_SETTINGS = "dicut", "mi"

_SCHEMAS = ROOT / "workflow" / "schemas"
_NUMERIC = {"integer", "number"}


@cache
def schema(name: str = "config.schema.yaml") -> dict[str, Any]:
    """A schema, with the files that it refers to pasted in."""

    def paste(node: Any) -> Any:
        if not isinstance(node, dict):
            return node
        return schema(node["$ref"]) if "$ref" in node else {key: paste(item) for key, item in node.items()}

    return paste(yaml.safe_load((_SCHEMAS / name).read_text(encoding="utf-8")))


def checked(given: Mapping[str, Any], rules: Mapping[str, Any], prefix: Sequence[str] = ()) -> dict[str, Any]:
    """Complete and valid settings. `prefix` is where they stand in a config file, for the messages."""
    settings = complete(given, rules)
    errors = Draft202012Validator(rules).iter_errors(settings)
    if messages := sorted(_explain(error, prefix) for error in errors):
        raise HeavytailError("\n".join(messages))
    return settings


def complete(value: Any, rules: Mapping[str, Any]) -> Any:
    """Fill in defaults, and give each word the meaning that its setting takes."""
    types = rules.get("type", [])
    types = [types] if isinstance(types, str) else types
    if isinstance(value, Word):
        value = _meaning(value, types)
    if "object" in types and isinstance(value, Mapping):
        return _complete_mapping({str(key): item for key, item in value.items()}, rules)
    if types == ["array"] and not isinstance(value, list | tuple):
        value = [] if value is None else [value]
    if "array" in types and isinstance(value, list | tuple):
        return [complete(item, rules.get("items", {})) for item in value]
    if "null" in types and value == "":
        return None
    if "string" in types:
        return str(value) if type(value) is int and not _NUMERIC & set(types) else value
    # The setting takes no text, so text can mean only one thing.
    if "boolean" in types and isinstance(value, str):
        return {"true": True, "false": False}.get(value.lower(), value)
    if _NUMERIC & set(types) and isinstance(value, str | float):
        return _number(value, whole="number" not in types)
    return resolved(value, Word.text_or_usual)


def _complete_mapping(given: dict[str, Any], rules: Mapping[str, Any]) -> dict[str, Any]:
    if rules.get("holdsParameters"):
        return given
    known, other = rules.get("properties", {}), rules.get("additionalProperties")
    defaults = {key: copy.deepcopy(rule["default"]) for key, rule in known.items() if "default" in rule}
    other = other if isinstance(other, dict) else {}
    return {key: complete(item, known.get(key, other)) for key, item in (defaults | given).items()}


def _meaning(word: Word, types: Sequence[str]) -> Any:
    """The word itself is left for a setting that takes only a list, as its one item."""
    if "null" in types and word.text == "None":
        return None
    if word.is_null and ("null" in types or "string" not in types or not word.text):
        return None
    if word.is_boolean and "boolean" in types and "number" not in types:
        return word.meaning()
    if types == ["array"]:
        return word
    if "string" in types:
        takes_number = _NUMERIC & set(types) and not (word.is_boolean or word.is_null)
        return word.text_or_usual() if takes_number else word.text
    if _NUMERIC & set(types):
        return word.text if word.has_exponent else word.meaning()
    return word.text_or_usual()


def _number(value: str | float, whole: bool) -> str | float:
    if not re.fullmatch(r"[-+]?\d+(\.\d*)?(e[+-]?\d+)?", text := str(value).lower()):
        return value
    if not whole:
        return float(text)
    if "." not in text and "e" not in text:
        return int(text)
    # 10.000 may mean ten or ten thousand. As text, the schema refuses it.
    return int(float(text)) if float(text) % 1 == 0 and ("e" in text or float(text) >= 1000) else text


def _explain(error: ValidationError, prefix: Sequence[str]) -> str:
    path = [part for part in (*prefix, *error.absolute_path) if isinstance(part, str)]
    rules: Any = error.schema
    if error.validator == "additionalProperties":
        known = rules.get("properties", {})
        return "\n".join(
            f"unknown setting {'.'.join([*path, str(key)])!r}.{suggest(str(key), known)}"
            for key in error.instance  # type: ignore[attr-defined]
            if key not in known
        )
    if error.instance is None:
        return f"setting {'.'.join(path)}: has no value. Give it one, or remove the line."
    hint = suggest(str(error.instance), map(str, rules["enum"])) if error.validator == "enum" else ""
    if error.validator == "pattern":
        return f"setting {'.'.join(path)}: {error.instance!r} is not allowed. {rules.get('description', '')}"
    return f"setting {'.'.join(path)}: {error.message}.{hint}"
