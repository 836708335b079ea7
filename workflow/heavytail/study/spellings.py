"""A name leaves out parameters that have their defaults. Readers need them, and settings may have them."""

import re
from collections import defaultdict
from collections.abc import Iterable

from heavytail.core.parameters import REQUIRED, shown
from heavytail.study.sweeps import Member


def spellings(members: Iterable[Member]) -> dict[str, str]:
    """The names that lack a parameter which another name with the same stem has, with its default."""
    by_stem, spelled = defaultdict(list), {}
    for member in members:
        by_stem[_parts(member.name)[0]].append(member)
    for stem, group in by_stem.items():
        varied = {key for member in group for key in _parts(member.name)[1]}
        for member in group:
            own = _parts(member.name)[1]
            defaults = {
                key: shown(value)
                for key, value in member.defaults.items()
                if key in varied and value is not REQUIRED
            }
            if defaults.keys() - own.keys():
                values = {key: "" for key in member.defaults if key in varied} | defaults | own
                spelled[member.name] = (
                    f"{stem}({', '.join(f'{key}={value}' for key, value in values.items())})"
                )
    return spelled


def name_for(text: str, members: Iterable[Member]) -> str:
    """The name that this is, apart from defaults and the order of its parameters; or else the text itself."""
    stem, written = _parts(text)
    for member in (members := list(members)):
        own_stem, own = _parts(member.name)
        defaults = {key: shown(value) for key, value in member.defaults.items()}
        if (
            own_stem == stem
            and defaults | own == defaults | written
            and text not in (other.name for other in members)
        ):
            return member.name
    return text


def _parts(name: str) -> tuple[str, dict[str, str]]:
    if not (match := re.fullmatch(r"(.*?)\((\w+=.*)\)", name)):
        return name, {}
    items = (item.partition("=") for item in re.split(r", ?(?=\w+=)", match[2]))
    return match[1], {key: _without_zeros(value) for key, _, value in items}


def _without_zeros(value: str) -> str:
    """A name has 1 for 1.0."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", value)
