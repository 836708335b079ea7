"""The one reader of written values: those of config files, of `--config`, and of `--set` and `--with`.

YAML gives a value its type by its spelling alone, so that the label 1.10 becomes 1.1, and Norway's `no`
false. Here such a value stays a `Word` until its setting or parameter says which meaning it can take.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Any

import yaml

from heavytail.errors import HeavytailError

_WORD_TAG = "!word"
_EXPONENT = re.compile(r"[-+]?(0|[1-9]\d*)(\.\d*)?e[-+]?\d+", re.IGNORECASE)  # YAML takes most for text
_USUAL_WORD = re.compile(r"true|false|null|~|", re.IGNORECASE)
# 010 is eight to YAML, 1:30 is ninety, and 2_1 is twenty-one. 10.000 may be ten thousand.
_DOUBTFUL = re.compile(r"[-+]?(0[\d_]+|[1-9]\d*\.000|\d+:[\d:.]+|(?!\d{1,3}(_\d{3})+(\.\d*)?$)\d+_[\d_.]*)")


@dataclass(frozen=True)
class Word:
    """A value without quotes that may be text, or else a number, a boolean or null."""

    text: str
    where: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.text

    @property
    def is_null(self) -> bool:
        return _tag(self.text) == "null" or self.text == "None"

    @property
    def is_boolean(self) -> bool:
        return _tag(self.text) == "bool"

    @property
    def is_usual(self) -> bool:
        """Whether its meaning is usually spelled so. That holds of 1.1 and false, but not of 1.10 and no."""
        if _DOUBTFUL.fullmatch(self.text) or self.text == "None":
            return False
        return bool(_USUAL_WORD.fullmatch(self.text)) or str(self.meaning()) == self.text

    @property
    def has_exponent(self) -> bool:
        return bool(_EXPONENT.fullmatch(self.text))

    def meaning(self) -> Any:
        """What it is where it is no text."""
        if _DOUBTFUL.fullmatch(self.text):
            raise HeavytailError(
                f"{self.where}: the number {self.text} can be read in two ways. Write numbers without "
                "leading zeros, colons or separators, and put names in quotes."
            )
        if self.has_exponent and _tag(self.text) == "str":
            return int(Decimal(self.text)) if (number := float(self.text)).is_integer() else number
        return None if self.is_null else yaml.safe_load(self.text)

    def text_or_usual(self) -> Any:
        """For a place that takes any value, and compares it with text."""
        return self.meaning() if self.is_usual else self.text


def _tag(text: str) -> str:
    return yaml.resolver.Resolver().resolve(yaml.ScalarNode, text, (True, False)).rpartition(":")[2]


def unquoted(text: str, where: str = "") -> str | Word:
    """Text as it is read without quotes. A date is just text, since no setting takes one."""
    has_meaning = _tag(text) in ("int", "float", "bool", "null") or text == "None"
    return Word(text, where) if has_meaning or _EXPONENT.fullmatch(text) else text


def resolved(value: Any, read: Callable[[Word], Any]) -> Any:
    """With `read(word)` in place of each word, at any depth. A value without words is returned itself."""
    if isinstance(value, Word):
        return read(value)
    if type(value) is list and any(map(_has_words, value)):
        return [resolved(item, read) for item in value]
    if type(value) is dict and _has_words(value):
        return {resolved(key, Word.text_or_usual): resolved(item, read) for key, item in value.items()}
    return value


def _has_words(value: Any) -> bool:
    if type(value) is dict:
        return any(map(_has_words, (*value, *value.values())))
    return any(map(_has_words, value)) if type(value) is list else isinstance(value, Word)


def read_yaml(text: str, place: Callable[[int], str]) -> Any:
    """A document with its words. `place` names a line for messages. Bad syntax raises `yaml.YAMLError`."""

    class Loader(yaml.SafeLoader):
        def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
            is_unquoted = kind is yaml.ScalarNode and implicit[0] and value != "<<"
            return _WORD_TAG if is_unquoted else super().resolve(kind, value, implicit)

    Loader.add_constructor(_WORD_TAG, lambda _, node: unquoted(node.value, place(node.start_mark.line + 1)))
    Loader.add_constructor("tag:yaml.org,2002:str", lambda _, node: _joined(node.value))
    for node, doubt in _doubts(yaml.compose(text, Loader)):
        raise HeavytailError(f"{place(node.start_mark.line + 1)}: {doubt}")
    return yaml.load(text, Loader)


def _joined(text: str) -> str:
    """JSON escapes a rare character as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def read_assignment(assignment: str, flag: str) -> tuple[str, Any]:
    """The name and the value of `name=value`. What is no list, mapping or quotation is taken whole."""
    name, equals, text = assignment.partition("=")
    if not equals:
        raise HeavytailError(f"{flag} {assignment}: write name=value.")
    where, text = f"{flag} {name}", text.strip() or text
    try:
        value = read_yaml(text, lambda line: where)
    except yaml.YAMLError:
        return name, text
    is_collection = isinstance(value, list | Mapping) and len(text) > 1  # to YAML, - is a list
    return name, value if is_collection or text.startswith(("'", '"')) else unquoted(text, where)


def _doubts(node: yaml.Node | None) -> Iterator[tuple[yaml.Node, str]]:
    if isinstance(node, yaml.MappingNode):
        keys = set()
        for key, value in node.value:
            if str(key.value) in keys:
                yield key, f"{key.value!r} is set twice, and the second would replace the first. Join them."
            keys.add(str(key.value))
            yield from _doubts(value)
            if key.value == "budgets" and isinstance(value, yaml.SequenceNode):
                yield from _split_numbers(value)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _doubts(item)


def _split_numbers(budgets: yaml.SequenceNode) -> Iterator[tuple[yaml.Node, str]]:
    for first, second in pairwise(budgets.value):
        text = f"{first.value},{second.value}"
        if second.start_mark.index == first.end_mark.index + 1 and re.fullmatch(r"\d{1,2},\d{3}", text):
            yield first, f"{text} can be one budget or two. Put a space after the comma, or leave it out."
