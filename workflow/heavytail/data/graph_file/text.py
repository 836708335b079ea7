"""A graph file as lines, the settings for reading it, and the refusals that name them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from heavytail.core.files import PathLike
from heavytail.core.schema import GRAPH_SETTINGS, checked, schema
from heavytail.data import limits
from heavytail.data.streams import utf8_chunks
from heavytail.data.tabular.cells import SPREADSHEET_ERROR, Line
from heavytail.data.tabular.delimiters import DELIMITERS
from heavytail.data.tabular.matrices import Matrix, matrix_in
from heavytail.errors import HeavytailError

# The values of the setting `format`, and what tables and messages call them.
FORMATS = {"edgelist": "edge list", "mtx": "Matrix Market", "dimacs": "DIMACS", "gset": "Gset", "ioh": "IOH"}
FORMATS |= {"metis": "METIS", "adjlist": "adjacency lists", "matrix": "adjacency matrix"}
FORMATS |= {"biadjacency": "biadjacency matrix", "edge_index": "2 × m array", "pajek": "Pajek"}
FORMATS |= {name.lower(): name for name in ("GraphML", "GEXF", "GML", "LGL", "DL", "DOT", "MAT", "NPZ")}
# What an array of numbers may hold.
ARRAYS = {
    "matrix": "row u and column v hold the arc from u to v",
    "biadjacency": "rows and columns are different vertices",
    "edge_index": "row 1 holds the tails and row 2 the heads",
    "edgelist": "each row is one arc",
}
MATRIX_FORMATS = ("matrix", "biadjacency", "edge_index")

_BLANK = " \t,;\xa0\ufeff\x0c\x1a"
_QUOTED_CELL = re.compile(r'"(.)(?:[^"]|"")*"')


def advice(condition: str = "", **setting: Any) -> str:
    """A sentence that names one setting and its value, or a tuple of values to choose from."""
    ((name, value),) = setting.items()
    values = " or ".join(map(repr, value if isinstance(value, tuple) else [value]))
    return f"{f'If {condition}, set' if condition else 'Set'} dicut.read.{name} to {values}."


METIS = advice("line i after the first lists the neighbours of vertex i", format="metis")


@dataclass(frozen=True)
class GraphText:
    """A file, the settings of `dicut.read` that apply to it, and whether its weights are asked for."""

    path: PathLike
    weighted: bool = False
    format: str = "auto"
    first_line: str = "auto"
    labels: str = "auto"
    separator: str = "auto"
    columns: Sequence[int | str] = ()
    sides: str = "auto"
    weights: int | str = "auto"
    repeats: str = "same"
    loops: str = "check"
    array: str | None = None
    comments: str = "#%"
    counts: str = "check"
    encoding: str | None = None

    def __post_init__(self) -> None:
        rules = schema("graph_reading.schema.yaml")
        choices = {name: getattr(self, name) for name, rule in rules["properties"].items() if "enum" in rule}
        checked(choices, rules, (GRAPH_SETTINGS, "read"))
        if len(self.columns) not in (0, 2) or len(set(self.columns)) == 1:
            raise HeavytailError("setting dicut.read.columns: give two columns, the tail's and the head's.")

    def where(self, line: int | None) -> str:
        return f"{self.path}, line {line}" if line else str(self.path)

    def refusal(self, line: int | None, cause: str, *ways_out: str) -> HeavytailError:
        """The error for a line or the whole file. Each way out is an `advice`."""
        ways = " ".join(filter(None, ways_out))
        ways = ways and f" {ways} For one graph alone, use dicut.read.per_graph."
        return HeavytailError(f"{self.where(line)}: {cause}.{ways}")

    def header_or_arc(self, line: int, reason: str) -> HeavytailError:
        cause = f"this may be a header or an arc, since {reason}"
        return self.refusal(line, cause, advice(first_line=("header", "arc")))

    def matrix_or_arcs(self, line: int | None, rows: int, columns: int) -> HeavytailError:
        matrix = "matrix" if rows == columns else "biadjacency"
        kinds = (["edge_index"] if rows in (2, 3) else []) + [matrix, "edgelist"]
        cause = f"these {rows:,} rows of {columns:,} numbers "
        cause += "may be a matrix" if rows == columns else "are a matrix that is not square"
        return self.refusal(line, cause, *(advice(ARRAYS[kind], format=kind) for kind in kinds))

    def check_count(self, line: int, what: str, declared: int, counted: int, *ways_out: str) -> None:
        if declared != counted and self.counts == "check":
            more = "more" if counted > declared else "fewer"
            cause = f"{declared:,} {what} are declared, but the file has {more}: {counted:,}"
            whole = advice("the file is whole, and only the count is wrong", counts="ignore")
            raise self.refusal(line, cause, *ways_out, whole)

    @property
    def longest_line(self) -> int:
        return limits.MAX_ROW_BYTES if self.format in ("edge_index", "metis") else limits.MAX_LINE_BYTES

    def chunks(self) -> Iterator[bytes]:
        return utf8_chunks(self.path, self.encoding, "dicut.read.encoding")

    def blocks(self, chunks: Iterable[bytes] | None = None) -> Iterator[bytes]:
        """Whole lines, each ended by LF alone. A last line without an end is a block of its own.

        A block that is a single overlong line is the last; `line` refuses it.
        """
        rest = b""
        for chunk in chunks or self.chunks():
            block = rest + chunk
            held = b"\r" * block.endswith(b"\r")  # the LF may follow in the next chunk
            if b"\r" in block:
                block = block.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if end := block.rfind(b"\n") + 1:
                yield block[:end]
            rest = block[end:] + held
            if len(rest) > self.longest_line:
                break
        if rest:
            yield rest.replace(b"\r", b"\n")

    def line(self, raw: bytes, number: int) -> str:
        """A line as text. Bytes that are not UTF-8 stay as surrogates: only names must be decoded."""
        if b"\0" in raw:
            raise self.refusal(number, "zero bytes. The file is damaged, or is not a graph in text form")
        if len(raw) > limits.MAX_LINE_BYTES and len(raw) > self.longest_line:
            cause = f"longer than the limit of {self.longest_line:,} bytes a line"
            raise self.refusal(number, cause, advice("that is its form", format=("edge_index", "metis")))
        return raw.decode(errors="surrogateescape").lstrip("\ufeff").rstrip("\n\x1a")

    def lines(self, blocks: Iterable[bytes] | None = None) -> Iterator[Line]:
        """All lines, but for the one in which Excel names its separator."""
        raws = (raw for block in blocks or self.blocks() for raw in block.splitlines())
        lines = (Line(number, self.line(raw, number)) for number, raw in enumerate(raws, 1))
        return (line for line in lines if not line.text[:5].lower().startswith(("sep=", '"sep=')))

    def matrix(self, lines: Iterable[Line]) -> Matrix | Line:
        """The matrix in some lines, or the first that does not fit the others."""
        has_header = None if self.first_line == "auto" else self.first_line != "arc"
        return matrix_in(lines, DELIMITERS.get(self.separator), has_header, self.path)

    def is_data(self, line: str) -> bool:
        """Whether a line is neither blank nor a comment, also after a spreadsheet has padded or quoted it."""
        if not (bare := line.strip(_BLANK)):
            return False
        if bare[0] == '"' and (cell := _QUOTED_CELL.fullmatch(bare)):
            return cell[1] not in self.comments
        return line.lstrip(" \t\xa0")[0] not in self.comments or SPREADSHEET_ERROR.match(bare) is not None


def is_blank(line: str) -> bool:
    return not line.strip(_BLANK)
