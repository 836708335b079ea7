"""The names of columns: where they stand if no name is a known one, and how they compare."""

import re
import unicodedata
from itertools import takewhile

from heavytail.data.tabular.cells import Cell, Rows, cached, column_of, filled_width, is_comment, text_of
from heavytail.data.tabular.numbers import is_number, meanings
from heavytail.data.tabular.sheets import Sheet

MOST_COLUMNS = 100  # that are examined one by one

_OVER_LABELS = re.compile(
    r"(.* )?(id|name|code|index|key|label|number|no|nr)|element|item|node|site|facility|location|row|store"
    r"|station|zip|postcode|unnamed 0|level 0"
)


def plain(name: str) -> str:
    """A column's name in lower case, with underscores between its words."""
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")


@cached
def phrase_of(cell: Cell) -> str:
    """A name in lower case, without accents, and with one blank between words: `AlderNO₂` is `alder no2`."""
    text = re.sub(r"</?su[bp]>|[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text_of(cell)))
    return " ".join(re.findall(r"°?[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()))


@cached
def word_of(cell: Cell) -> str:
    """A column's name for comparing: `Station_ID` and `station id` agree, as do `NO₂ (ppb)` and `no2`."""
    return phrase_of(re.sub(r"([(\[（]|//).*", "", text_of(cell))).replace(" ", "")


def names_rows(heading: Cell) -> bool:
    """Whether a heading usually stands over labels, such as `site`, `store_id` or `Unnamed: 0`."""
    return _OVER_LABELS.fullmatch(phrase_of(heading)) is not None


def numbered_names(count: int) -> list[str]:
    """Names for columns without any, which sort in their order: 01, 02, …, 12."""
    return [str(number).zfill(len(str(count))) for number in range(1, count + 1)]


def words_above_numbers(first: list[str], rest: Rows) -> list[bool]:
    """For each column, whether it starts with a word, and over two thirds of the rest are numbers."""
    return [
        not is_number(name) and 3 * sum(map(is_number, column_of(rest, place))) > 2 * len(rest)
        for place, name in enumerate(first[:MOST_COLUMNS])
    ]


def uncomment_header(sheet: Sheet) -> None:
    """Split a comment that names the columns of the row below it, at whichever delimiter it has."""
    comments = list(takewhile(lambda row: is_comment(row[1]), sheet.head))
    if 0 < len(comments) < len(sheet.head) and any(map(meanings, below := sheet.head[len(comments)][1])):
        line, cells = ([row for row in comments if any(map(word_of, row[1]))] or comments)[-1]
        text = str(sheet.delimiter).join(map(str, cells)).lstrip("#% ").rstrip()
        for names in (text.split(delimiter) for delimiter in (sheet.delimiter, ",", ";", None)):
            if len(names) == filled_width(below) > 1 and not any(map(meanings, names[1:])):
                sheet.head[comments.index((line, cells))] = line, [*names]
                return
