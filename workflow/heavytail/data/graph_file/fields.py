"""The fields of a line, and the numbers in them."""

import csv
import re
from collections.abc import Sequence
from decimal import Decimal

SEPARATORS = {"whitespace": " ", "tab": "\t", "comma": ",", "semicolon": ";", "bar": "|"}
TUPLE, ITEMS = "()", "("  # separators too: a line is one tuple, or its fields may be tuples
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|(REF|DIV/0|VALUE|NUM|NULL|WERT|BEZUG)!|NAME\?)(?!\w)")
ZERO = re.compile(r"[+-]?(?=[.,]*0)[0.,]*([eE].*)?")
GROUP = re.compile(r"\((?:[^()]|\([^()]*\))*+\)|\[[^\[\]]*\]")
ATTRIBUTES = re.compile(r"""\{(\}|['"])""")  # the start of a dict, as NetworkX writes it

_FIRST_SEPARATOR = re.compile(r'[ \t]*(?:"[^"]*"|[^ \t,;]*)[ \t]*([,;]?)')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_ITEM = re.compile(rf"""'([^']*)'|"([^"]*)"|({GROUP.pattern}|[^\s,;]+)""")
_NUMPY_SCALAR = re.compile(r"np\.\w{1,10}\(([^()]*)\)")
_NUMBER = re.compile(r"[+-]?(?:[0-9]++[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_WHOLE = re.compile(r"\+?[0-9]{1,100}(\.[0-9]{0,100})?([eE]\+?[0-9]{1,2})?")


def split_fields(line: str, separator: str | None) -> list[str]:
    """The fields of a line, unquoted and trimmed; none if its quotes do not match.

    A space as `separator` means any run of blanks, and None means whatever follows the first field.
    """
    if "(" in line:
        line = _NUMPY_SCALAR.sub(r"\1", line)
    if separator == TUPLE and GROUP.fullmatch(bare := line.strip(" \t,;")):
        line = bare[1:-1]
    if "{" in line and line.rstrip().endswith("}") and (start := ATTRIBUTES.search(line)):
        return [*filled(split_fields(line[: start.start()], separator)), line[start.start() :].rstrip()]
    if separator in (TUPLE, ITEMS):
        return ["".join(parts) for parts in _ITEM.findall(line)]
    if separator is None:
        separator = " "
        if "," in line or ";" in line:
            separator = _FIRST_SEPARATOR.match(line)[1] or " "  # type: ignore[index]
    if separator == " ":
        if '"' not in line and line.isascii():
            return line.split()
        return [(quoted.replace('""', '"') or word).strip() for quoted, word in _WORD.findall(line)]
    if '"' not in line:
        return [field.strip() for field in line.split(separator)]
    try:
        fields = next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return []
    return [field.strip() for field in fields]


def separator_in(text: str) -> str:
    return next((separator for separator in "\t;," if separator in text), " ")


def filled(fields: list[str], comments: str = "") -> list[str]:
    """Fields without the empty ones at the end, and without a comment that starts after the second."""
    end = len(fields)
    if end > 2 and comments:
        marked = (i for i in range(2, end) if fields[i] and fields[i][0] in comments)
        end = next((i for i in marked if not SPREADSHEET_ERROR.match(fields[i])), end)
    while end and not fields[end - 1]:
        end -= 1
    return fields[:end]


def is_number(field: str) -> bool:
    return _NUMBER.fullmatch(field) is not None


def whole_number(field: str) -> int | None:
    """The value of 7, 007, 7.0 or 7e+00. None for other text, and for a rounded 1.23E+11."""
    if field.isdigit() and field.isascii() and len(field) <= 100:
        return int(field)
    if not _WHOLE.fullmatch(field):
        return None
    value = Decimal(field)
    rounded = "E" in field and int(value.as_tuple().exponent) > 0
    return int(value) if value == int(value) and not rounded else None


def whole_numbers(fields: Sequence[str]) -> list[int]:
    """The values of all fields, or none if one is no whole number."""
    numbers = [number for number in map(whole_number, fields) if number is not None]
    return numbers if len(numbers) == len(fields) else []


def distinct(fields: Sequence[object]) -> bool:
    return len(set(fields)) == len(fields)


def counts_up(fields: Sequence[str]) -> bool:
    """Whether the fields are 0, 1, 2, … or 1, 2, 3, …"""
    return any(whole_numbers(fields) == list(range(start, start + len(fields))) for start in (0, 1))


def plain(name: str) -> str:
    """A column's name in lower case, with underscores between its words."""
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")


def shown(line: str) -> str:
    """The start of a line, to quote in a message."""
    line = line.strip()
    return repr(line if len(line) <= 60 else line[:60] + "…")
