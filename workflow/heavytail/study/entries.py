"""Keeping a study's solvers and instances apart, and their parameters as they were written."""

from collections.abc import Iterable, Mapping
from typing import Any

from heavytail.core.parameters import Declared, Parameters
from heavytail.core.written import Word, resolved
from heavytail.errors import HeavytailError


def check_apart(name: str, given: Parameters, written: dict[str, Parameters]) -> None:
    """Two entries with one name would share their runs. `written` collects the entries by their names."""
    earlier = written.setdefault(name, {})
    for key, value in given.items():
        if (first := _spelling(earlier.setdefault(key, value))) != (second := _spelling(value)):
            raise HeavytailError(
                f"{key}: {first} and {key}: {second} are both named {name}. Leave one out, or put both in "
                "quotes if they are different texts."
            )


def _spelling(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_spelling(key)}: {_spelling(item)}' for key, item in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_spelling, value))}]"
    return value.text if isinstance(value, Word) else repr(value)


def check_case(setting: str, names: Iterable[str]) -> None:
    """Of names that become parts of paths."""
    folded: dict[str, str] = {}
    for name in names:
        if (other := folded.setdefault(name.casefold(), name)) != name:
            raise HeavytailError(
                f"setting {setting}: {other!r} and {name!r} would share their files on a disk that ignores "
                "case, as most do under macOS and Windows. Rename one."
            )


def check_keys(name: str, value: Any) -> None:
    """Parameters travel to their jobs as JSON, which turns each key of a mapping into text."""
    if isinstance(value, Mapping):
        for key in (key for key in value if not isinstance(key, str)):
            raise HeavytailError(
                f"{name}: the key {key!r} would reach your function as text. Put it in quotes, or give a "
                "list of pairs."
            )
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        check_keys(name, item)


def as_used(given: Parameters, used: Mapping[str, Any], declared: Declared) -> Parameters:
    """The given parameters without words. `used` has those of them that differ from their defaults."""
    values = {**declared, **used}
    return {key: values[key] if key in values else resolved(given[key], Word.text_or_usual) for key in given}
