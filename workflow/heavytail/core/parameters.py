"""The parameters of solvers and instances: `{use: <name>, with: {<parameter>: <value>}}`."""

import inspect
import logging
from collections.abc import Callable, Mapping
from functools import cache
from itertools import product
from typing import Any

from heavytail.core.written import Word, resolved, unquoted
from heavytail.errors import HeavytailError, suggest

Parameters = dict[str, Any]
Declared = Mapping[str, Any]  # each parameter's default, or `REQUIRED`

REQUIRED = inspect.Parameter.empty
STARTS = ("random", "empty")

log = logging.getLogger(__name__)


def swept(
    entry: str | Mapping[str, Any], declared: Callable[[str], Declared]
) -> list[tuple[str, Parameters]]:
    """The name, with each combination of the values that an entry of the settings lists."""
    use, given = (entry, {}) if isinstance(entry, str) else (entry["use"], entry.get("with", {}))
    defaults = declared(use) if any(isinstance(value, list) for value in given.values()) else {}
    values = [_values(use, name, value, defaults.get(name)) for name, value in given.items()]
    return [(use, dict(zip(given, chosen, strict=True))) for chosen in product(*values)]


def _values(owner: str, name: str, value: Any, default: Any) -> list[Any]:
    """A list is a sweep, but for a list of labels or of costs, which is one value."""
    if not isinstance(value, list):
        return [value]
    is_flat = not any(isinstance(item, list | Mapping) for item in value)
    if is_flat and _lists_elements(name, value) and not isinstance(default, int | float):
        return [value]
    if not value:
        raise HeavytailError(f"{owner}: the parameter {name} has an empty list of values")
    if is_flat and isinstance(default, list | tuple):
        raise HeavytailError(
            f"{owner}: {name} has a list as its default, so {shown(value)} may be one value or a sweep. "
            f"Write {shown([value])} for one list, or {shown([[item] for item in value])} for several."
        )
    return value


def _lists_elements(name: str, items: list[Any]) -> bool:
    if name in ("costs", "variances"):
        return bool(items) and not any(isinstance(item, str) for item in items)
    return name in ("required", "forbidden") or (name == "start" and bool(items) and items[0] not in STARTS)


def declared_by(function: Callable[..., Any], skip: int = 0) -> Declared:
    """A function's keyword arguments, after the first `skip` arguments, which it is always given."""
    try:
        arguments = list(inspect.signature(function).parameters.values())[skip:]
    except ValueError:  # some functions of C have none
        return {}
    return {
        parameter.name: parameter.default
        for parameter in arguments
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def checked(given: Mapping[str, Any], declared: Declared, owner: str) -> Parameters:
    """Those that differ from their defaults, in the order of their declaration, and without words."""
    for name in given.keys() - declared.keys():
        known = f"Its parameters are {', '.join(declared)}." if declared else "It takes none."
        raise HeavytailError(f"{owner} has no parameter {name!r}.{suggest(name, declared)} {known}")
    for name in (name for name, default in declared.items() if default is REQUIRED and name not in given):
        raise HeavytailError(
            f"{owner} needs the parameter {name}, as in {{use: {owner}, with: {{{name}: …}}}}"
        )
    values = {
        name: _value(given[name], declared[name], f"{name} of {owner}") for name in declared if name in given
    }
    return {name: value for name, value in values.items() if not _is_default(value, declared[name])}


def without_quotes(given: Mapping[str, Any]) -> Parameters:
    """For parameters of built-in things. None of these takes text that reads as a number, so "3" is 3."""
    return {name: unquoted(value, name) if isinstance(value, str) else value for name, value in given.items()}


def _is_default(value: Any, default: Any) -> bool:
    """Settings have lists where Python has tuples. An array is nobody's default in the settings."""
    if type(default) is tuple and type(value) is list:
        default = list(default)
    try:
        return (value == default) is True
    except ValueError:  # arrays within lists
        return False


def _value(given: Any, default: Any, parameter: str) -> Any:
    value = resolved(given, lambda word: _meaning(word, default, parameter))
    if isinstance(value, str) and _spells_kind_of(value, default):
        raise HeavytailError(
            f"{parameter} is the text {value!r}, but its default is {default!r}. Write "
            f"{'true or false' if isinstance(default, bool) else 'the number'} without quotes, or make the "
            "default None if the parameter takes text."
        )
    # One compiled function serves a sweep over 1 and 1.5, since both have the default's type.
    if (
        type(value) in (int, float)
        and type(default) in (int, float)
        and value % 1 == 0
        and abs(value) < 2**53
    ):
        return type(default)(value)
    return value


def _spells_kind_of(text: str, default: Any) -> bool:
    """Whether text looks like a boolean or a number, where the default is one. "no" would count as true."""
    word = unquoted(text)
    if isinstance(default, bool):
        return text.lower() in ("y", "n", "0", "1") or (isinstance(word, Word) and word.is_boolean)
    is_number = text.lstrip("+-").replace(".", "", 1).isdigit() or (
        isinstance(word, Word) and word.has_exponent
    )
    return is_number and isinstance(default, int | float)


def _meaning(word: Word, default: Any, parameter: str) -> Any:
    """The default shows whether a parameter takes text, or a list of texts."""
    if isinstance(default, list | tuple):
        default = default[0] if len(set(map(type, default))) == 1 else None
    if isinstance(default, str):
        # "1.9" shows that numbers are text here. "auto" may well stand in for a number.
        if _spells_kind_of(default, 0) and not word.is_null:
            return word.text
        if not word.is_usual:
            raise HeavytailError(
                f"{word.where}: {word} may be text or not, and the default of {parameter} is text. Write "
                f'"{word}" for the text, or else spell it as in true, false, 7 or 0.5.'
            )
    meaning = word.meaning()
    is_clear = word.is_usual or word.has_exponent or "_" in word.text or (word.is_null and default is None)
    if not (is_clear or isinstance(default, int | float | str)):
        _warn(f'{word.where}: {parameter} gets {word} as {meaning!r}. Write "{word}" if it is text.')
    return meaning


@cache
def _warn(message: str) -> None:
    """Only once, although a sweep uses a value many times."""
    log.warning("heavytail: %s", message)


def named(name: str, parameters: Mapping[str, Any]) -> str:
    """As tables and random streams have it, such as `at_most(most=2)`."""
    listed = ", ".join(f"{key}={shown(value)}" for key, value in parameters.items())
    return f"{name}({listed})" if listed else name


def shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {shown(item)}' for key, item in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(shown, value))}]"
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
