"""A graph file as lines and fields, and the settings for reading it."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from heavytail.core.files import PathLike
from heavytail.data import limits
from heavytail.data.streams import utf8_chunks
from heavytail.errors import HeavytailError, suggest

SEPARATORS = {"whitespace": " ", "tab": "\t", "comma": ",", "semicolon": ";"}
CHOICES = {
    "first_line": ("auto", "size", "header", "arc"),
    "labels": ("auto", "numbers", "names"),
    "separator": ("auto", *SEPARATORS),
    "counts": ("check", "ignore"),
}

SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|(REF|DIV/0|VALUE|NUM|NULL|WERT|BEZUG)!|NAME\?)(?!\w)")

_BLANK = " \t,;\xa0\ufeff\x0c\x1a"
_FIRST_SEPARATOR = re.compile(r'[ \t]*(?:"[^"]*"|[^ \t,;]*)[ \t]*([,;]?)')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_QUOTED_CELL = re.compile(r'"(.)(?:[^"]|"")*"')
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_WHOLE = re.compile(r"\+?[0-9]{1,100}(\.[0-9]{0,100})?([eE]\+?[0-9]{1,2})?")


@dataclass(frozen=True)
class GraphText:
    """A file, and the settings of `dicut.read` that apply to it."""

    path: PathLike
    first_line: str = "auto"
    labels: str = "auto"
    separator: str = "auto"
    columns: Sequence[int | str] = ()
    comments: str = "#%"
    counts: str = "check"
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise HeavytailError(
                    f"setting dicut.read.{name}: {value!r} is not one of {', '.join(choices)}."
                    + suggest(str(value), choices)
                )
        if len(self.columns) not in (0, 2) or len(set(self.columns)) == 1:
            raise HeavytailError("setting dicut.read.columns: give two columns, the tail's and the head's.")

    def refusal(self, line: int, cause: str, advice: str = "") -> HeavytailError:
        """The error for a line. `advice` names a setting that would have the file read."""
        if advice:
            advice = f" {advice} For one graph alone, use dicut.read.per_graph."
        return HeavytailError(f"{self.path}, line {line}: {cause}.{advice}")

    def blocks(self) -> Iterator[bytes]:
        """Whole lines, each ended by LF alone. A last line without an end is a block of its own.

        A block that is a single overlong line is the last; `line` refuses it.
        """
        rest = b""
        for chunk in utf8_chunks(self.path, self.encoding, "dicut.read.encoding"):
            block, rest = rest + chunk, b""
            if b"\r" in block:
                if block.endswith(b"\r"):  # the LF may follow in the next chunk
                    block, rest = block[:-1], b"\r"
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            end = block.rfind(b"\n") + 1
            if end:
                yield block[:end]
            rest = block[end:] + rest
            if len(rest) > limits.MAX_LINE_BYTES:
                break
        if rest:
            yield rest.replace(b"\r", b"\n")

    def line(self, raw: bytes, number: int) -> str:
        """A line as text. Bytes that are not UTF-8 stay as surrogates: only names must be decoded."""
        if b"\0" in raw:
            raise self.refusal(number, "zero bytes. The file is damaged, or is not a graph in text form")
        if len(raw) > limits.MAX_LINE_BYTES:
            raise self.refusal(number, f"longer than the limit of {limits.MAX_LINE_BYTES:,} bytes a line")
        return raw.decode(errors="surrogateescape").lstrip("\ufeff").rstrip("\n\x1a")

    def is_data(self, line: str) -> bool:
        """Whether a line is neither blank nor a comment, also after a spreadsheet has padded or quoted it."""
        if not (bare := line.strip(_BLANK)):
            return False
        if bare[0] == '"' and (cell := _QUOTED_CELL.fullmatch(bare)):
            return cell[1] not in self.comments
        return line.lstrip(" \t\xa0")[0] not in self.comments or SPREADSHEET_ERROR.match(bare) is not None


def split_fields(line: str, separator: str | None) -> list[str]:
    """The fields of a line, unquoted and trimmed; none if its quotes do not match.

    A space as `separator` means any run of blanks, and None means whatever follows the first field.
    """
    if separator is None:
        separator = " "
        if "," in line or ";" in line:
            separator = _FIRST_SEPARATOR.match(line)[1] or " "  # type: ignore[index]
    if separator == " ":
        if '"' not in line and line.isascii():
            return line.split()
        words = (quoted.replace('""', '"') or plain for quoted, plain in _WORD.findall(line))
        return [word.strip() for word in words]
    if '"' not in line:
        return [field.strip() for field in line.split(separator)]
    try:
        fields = next(csv.reader([line.rstrip(" ")], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return []
    return [field.strip() for field in fields]


def filled(fields: list[str], comments: str = "") -> list[str]:
    """Fields without the empty ones at the end, and without a comment that starts after the second."""
    end = next((i for i in range(2, len(fields)) if fields[i] and fields[i][0] in comments), len(fields))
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


def shown(line: str) -> str:
    """The start of a line, to quote in a message."""
    line = line.strip()
    return repr(line if len(line) <= 60 else line[:60] + "…")
