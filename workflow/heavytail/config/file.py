"""Reading a config file, and refusing what YAML would read as something else without a word."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from heavytail.core.files import PathLike
from heavytail.errors import HeavytailError

_PLAIN_NUMBERS = "Write numbers without leading zeros or thousands separators, and put names in quotes."


def read_config(path: PathLike) -> dict[str, Any]:
    """The settings in a YAML or JSON file. Repeated keys and ambiguous numbers are refused."""
    text = _text(path)
    if text.lstrip("\ufeff \t\r\n").startswith("{"):  # in JSON, a tab is as good as a space
        text = text.replace("\t", " ")
    try:
        for node, doubt in _doubts(yaml.compose(text, Loader=yaml.SafeLoader)):
            raise HeavytailError(f"{path}, line {node.start_mark.line + 1}: {doubt}")
        settings = yaml.safe_load(text)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise HeavytailError(
            f"{path}{f', line {mark.line + 1}' if mark else ''}: not valid YAML "
            f"({getattr(error, 'problem', error)}). Indent with plain spaces, and put one after each colon."
        ) from error
    if not isinstance(settings, dict):
        raise HeavytailError(f"{path}: holds no settings. Write them as lines such as `study: mine`.")
    return settings


def _text(path: PathLike) -> str:
    try:
        content = Path(path).read_bytes()
        if b"\0" in content[:4]:  # with or without a byte order mark
            raise HeavytailError(f"{path}, line 1: it is UTF-16, but Snakemake reads only UTF-8. Save it so.")
        return content.decode("utf-8")
    except OSError as error:
        raise HeavytailError(f"{path}: cannot be read ({error.strerror})") from error
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise HeavytailError(f"{path}, line {line}: Snakemake reads only UTF-8. Save the file so.") from error


def _doubts(node: yaml.Node | None) -> Iterator[tuple[yaml.Node, str]]:
    if isinstance(node, yaml.MappingNode):
        keys = [key.value for key, _ in node.value]
        for index, (key, value) in enumerate(node.value):
            if key.value in keys[:index]:
                yield key, f"{key.value!r} is set twice, and the second would replace the first. Join them."
            yield from _doubts(value)
            if key.value == "budgets" and isinstance(value, yaml.SequenceNode):
                yield from _split_numbers(value)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _doubts(item)
    elif node and node.tag.endswith((":int", ":float")) and re.fullmatch(r"0\d+|[1-9]\d*\.000", node.value):
        yield node, f"the number {node.value} can be read in two ways. {_PLAIN_NUMBERS}"


def _split_numbers(budgets: yaml.SequenceNode) -> Iterator[tuple[yaml.Node, str]]:
    for first, second in pairwise(budgets.value):
        text = f"{first.value},{second.value}"
        if second.start_mark.index == first.end_mark.index + 1 and re.fullmatch(r"\d{1,2},\d{3}", text):
            yield first, f"{text} can be one budget or two. Put a space after the comma, or leave it out."
