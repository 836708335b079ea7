"""The first lines of a file, from which its layout is decided."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from heavytail.data.graph_file.layout import COLON_LIST
from heavytail.data.graph_file.text import GraphText, advice, is_blank
from heavytail.data.tabular import delimiters
from heavytail.data.tabular.cells import Line, Rows, distinct
from heavytail.data.tabular.delimiters import DELIMITERS, GROUP, ITEMS, TUPLE, filled_fields, split_fields
from heavytail.data.tabular.numbers import is_number

_SAMPLE_LINES = 1000
_SAMPLE_BLOCKS = 8
_NUMBERS = re.compile(
    r"[-+]?[0-9]*+(\.[0-9]*+)?((?<=[0-9.])[eE][-+]?[0-9]+)?([ \t\xa0,;][-+0-9. \t\xa0,;]*)?"
)


@dataclass
class Sample:
    """The start of a file."""

    every: list[Line]  # blank lines and comments too
    comments: list[Line]  # those above the data
    lines: list[Line]  # of data
    rows: Rows = field(default_factory=list)  # the fields of `lines`


def take_sample(text: GraphText, chunks: Iterable[bytes]) -> Sample:
    """The first lines, with as many comments and blank lines as there may be data."""
    every, lines = list[Line](), list[Line]()
    for line in text.lines(islice(text.blocks(chunks), _SAMPLE_BLOCKS)):
        if (is_data := text.is_data(line.text)) or len(every) - len(lines) < _SAMPLE_LINES:
            every.append(line)
        if is_data:
            lines.append(line)
        if len(lines) == _SAMPLE_LINES:
            break
    if not lines:
        raise text.refusal(1, "the graph has no arcs. The file is empty, or holds only comments")
    comments = [line for line in every if line.number < lines[0].number and not is_blank(line.text)]
    return Sample(every, comments, lines)


def find_delimiter(text: GraphText, lines: list[Line], rows: Rows) -> str | None:
    """As `split_fields` takes it. Between numbers, any delimiter will do."""
    if text.separator != "auto":
        return DELIMITERS[text.separator]
    body = lines[1:] or lines
    if all(line.text.lstrip()[:1] in ("(", "[") for line in body):
        if all(GROUP.fullmatch(line.text.strip(" \t,;")) for line in lines[: len(body)] + body):
            return TUPLE
        if all(GROUP.fullmatch(item) for line in body for item in split_fields(line.text, ITEMS)[:2]):
            return ITEMS
    named = (text.labels == "names" or has_names(rows[1:] or rows)) and not have_colons(lines)
    return _delimiter_of_names(text, lines) if named else None


def _delimiter_of_names(text: GraphText, lines: list[Line]) -> str:
    """The delimiter of a file of names, in which a name may hold spaces."""
    bare = [re.sub(r'"[^"]*"', "x", delimiters.ATTRIBUTES.split(line.text)[0]).strip(" ") for line in lines]
    for name in ("tab", "semicolon", "comma"):
        rows = [row for line in bare if len(row := filled_fields(line, DELIMITERS[name])) > 1]
        if not rows or (2 * len(rows) < len(bare) and any(" " in line for line in bare)):
            continue
        # "a b<tab>0.5" and "a b 0,5" may be an arc from a to b, with a weight.
        if all(" " in row[0] and is_number(row[1]) for row in rows):
            cause = f"the columns may be separated by a {name} or by spaces"
            raise text.refusal(lines[0].number, cause, advice(separator=(name, "whitespace")))
        return DELIMITERS[name]
    return "|" if all("|" in line and " " not in line for line in bare) else " "


def has_names(rows: Rows, columns: tuple[int, int] = (0, 1)) -> bool:
    """Whether names are the rule. Where they are the exception, they are text among the arcs."""
    with_names = sum(any(not _NUMBERS.fullmatch(row[c]) for c in columns if c < len(row)) for row in rows)
    return 3 * with_names > 2 * len(rows)


def have_colons(lines: list[Line]) -> bool:
    firsts = (line.text.partition(":")[0].strip() for line in lines)
    return all(COLON_LIST.fullmatch(line.text) for line in lines) and distinct(list(firsts))
