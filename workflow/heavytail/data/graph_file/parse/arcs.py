"""Parsing a list of arcs whose layout is known. A kernel takes the plain lines of a large file."""

import logging
import re
import unicodedata
from array import array

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import Layout, arc_fields
from heavytail.data.graph_file.text import GraphText, advice
from heavytail.data.graph_file.weights import entries, weight_of
from heavytail.data.tabular.cells import SPREADSHEET_ERROR, Line, shown
from heavytail.data.tabular.delimiters import ATTRIBUTES, filled, filled_fields
from heavytail.data.tabular.numbers import ZERO, is_number, whole_number

logger = logging.getLogger(__name__)

KERNEL_FROM_BYTES = 2**19  # below this, loading the kernel takes longer than reading without it

_HUGE = 10**18
_USED = ("tail", "head", "row number")
_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\xad\u200b\u200e\u200f\ufeff")


class ArcReader:
    """Collects arcs in their order. With `bounds`, the first number outside them is refused.

    A plain number stands for itself. A name stands for its place in `spelt`, and a number that is huge or
    padded (007 may not mean 7) for the complement of that place.
    """

    def __init__(self, text: GraphText, layout: Layout, bounds: tuple[int, int] | None = None) -> None:
        self.text, self.layout, self.bounds = text, layout, bounds
        self.lines = 0  # read so far
        self.further = 0  # arcs with further columns
        self.zero_weights = self.empty_weights = 0
        self.weights = array("d") if text.weighted and layout.weight is not None else None
        self.spelt: dict[str, int] = {}
        self.first_lines = array("q")  # of each entry of `spelt`
        self.doubtful_comment: Line | None = None  # among names, the first comment that could be an arc
        self._last = max(layout.columns)
        self._unused = any(place < self._last and role not in _USED for place, role in layout.roles.items())
        self._header = layout.header.text if layout.header and layout.known_ends else None
        self._uses_kernel = False  # from the first large block on

    def read(self) -> np.ndarray:
        """A row for each arc."""
        ends: np.ndarray = np.empty(0, np.int32)
        count = 0
        for block in self.text.blocks():
            new = self._read_block(block)
            start, count = count, count + len(new)
            limits.check_limit(count // 2, limits.MAX_ARCS, "arcs", self.text.where(self.lines))
            if new.max(initial=0) >= 2**31:
                ends = ends.astype(np.int64, copy=False)
            if count > len(ends):
                ends.resize(count + count // 8, refcheck=False)  # in place: no second copy of a large array
            ends[start:count] = new
        ends.resize(count, refcheck=False)
        return ends.reshape(-1, 2)

    def _read_block(self, block: bytes) -> np.ndarray:
        layout = self.layout
        plain = layout.columns == (0, 1) and not (layout.delimiter or layout.named) and self.weights is None
        self._uses_kernel |= plain and len(block) >= KERNEL_FROM_BYTES
        if not (self._uses_kernel and block.endswith(b"\n")):
            lines = block.splitlines(keepends=True)
            return np.array([end for raw in lines for end in self._read_line(raw)], np.int64)

        from heavytail.data.graph_file.kernels import scan_arcs

        buffer, ends = np.frombuffer(block, np.uint8), np.empty(len(block) // 2 + 2, np.int64)
        low, high = self.bounds or (0, _HUGE)
        position = count = 0
        while position < len(block):
            if self.lines + 1 >= layout.start:
                position, count, passed, further, zeros = scan_arcs(
                    buffer, position, ends, count, low, high, layout.format == "dimacs"
                )
                self.lines += passed
                self.further += further
                self.zero_weights += zeros
            if end := block.find(b"\n", position) + 1:
                if arc := self._read_line(block[position:end]):
                    ends[count], ends[count + 1] = arc
                    count += 2
                position = end
        return ends[:count]

    def _read_line(self, raw: bytes) -> tuple[int, ...]:
        """The tail and the head on the next line, or nothing if it holds no arc."""
        text, layout = self.text, self.layout
        self.lines += 1
        line = text.line(raw, self.lines)
        if not text.is_data(line):
            is_open = layout.named and not self.doubtful_comment
            fields = filled_fields(line, layout.delimiter) if is_open else []
            if len(fields) == max(2, layout.width) and fields[0][1:2].strip():
                self.doubtful_comment = Line(self.lines, line)
            return ()
        is_header = self.lines < layout.start or line == self._header  # files that were joined repeat it
        if is_header or (ends := arc_fields(text, layout, line)) is None:
            return ()
        fields, (tail, head) = ends, layout.columns
        if layout.named and len(fields) != layout.width:
            self._check_shift(line, filled(fields, text.comments))
        if len(fields) <= self._last or not (fields[tail] and fields[head]):
            raise text.refusal(self.lines, f"{shown(line)} is no arc: it lacks two vertices, or a quote")
        further = len(fields) > self._last + 1
        if (further and len(own := filled(fields, text.comments)) > 2 and own[2:] != ["{}"]) or self._unused:
            self.further += 1
            self.zero_weights += further and ZERO.fullmatch(fields[self._last + 1]) is not None
        if not raw.endswith(b"\n"):
            if len(fields) < layout.width:
                cause = f"{shown(line)} lacks a column and a line end. The file is cut off"
                raise text.refusal(self.lines, cause)
            if len(fields) == self._last + 1 and line[-1] not in ")]":
                logger.warning("%s: the last line has no end. Is it cut off?", text.where(self.lines))
        if self.weights is not None:
            own, key = filled(fields, text.comments), layout.weight
            cells = dict(enumerate(own)) if isinstance(key, int) else entries(own[-1])
            cell = cells.get(key, "")  # type: ignore[arg-type]
            self.weights.append(weight_of(text, self.lines, cell))
            self.empty_weights += not cell
        if layout.named:
            return self._name(fields[tail], line), self._name(fields[head], line)
        return self._number(fields[tail], line), self._number(fields[head], line)

    def _check_shift(self, line: str, fields: list[str]) -> None:
        """A name that holds the delimiter shifts the columns. Weights and attributes may come and go."""
        width, further = self.layout.width, fields[self._last + 1 :]
        shifted = len(fields) > width or (self.layout.delimiter == " " and len(fields) < width)
        if shifted and not all(map(is_number, further)) and not further[0].startswith("{"):
            cause = f"{shown(line)} has {len(fields)} columns, and other lines have {width}"
            way = "Remove text among the arcs, and put names that hold a separator in quotes"
            raise self.text.refusal(self.lines, f"{cause}. {way}")

    def _place(self, label: str) -> int:
        if label not in self.spelt:
            self.spelt[label] = len(self.spelt)
            self.first_lines.append(self.lines)
        return self.spelt[label]

    def _number(self, label: str, line: str) -> int:
        if label.isdigit() and label[0] != "0" and len(label) < 19 and label.isascii() and not self.bounds:
            return int(label)
        number = whole_number(label)
        if number is None:
            if label.startswith("-") and whole_number(label[1:]):
                cause = f"vertex {label} is out of range"
            else:
                cause = f"text among the arcs: {shown(label)} in {shown(line)} is no whole number"
            names = advice("it is the name of a vertex", labels="names")
            raise self.text.refusal(self.lines, cause, names if self.layout.format == "edgelist" else "")
        if self.bounds and not self.bounds[0] <= number <= self.bounds[1]:
            low, high = self.bounds
            raise self.text.refusal(self.lines, f"vertex {number} is out of range ({low} to {high})")
        padded = (label[0] in "0+" and label[1:2].isdigit()) or label.endswith(".000")
        return ~self._place(label) if padded or number >= _HUGE else number

    def _name(self, label: str, line: str) -> int:
        if (place := self.spelt.get(label)) is not None:
            return place
        if label[0] == "#" and SPREADSHEET_ERROR.match(label):
            raise self.text.refusal(self.lines, f"the spreadsheet error {label} stands in place of a vertex")
        if ATTRIBUTES.match(label):
            raise self.text.refusal(self.lines, f"{shown(line)} is no arc: it has one vertex and attributes")
        if not label.isascii():
            if re.search("[\ud800-\udfff]", label):
                way = "Set dicut.read.encoding to the file's encoding, such as cp1252 or gbk."
                raise self.text.refusal(self.lines, "a name is not UTF-8 text", way)
            label = unicodedata.normalize("NFC", label.translate(_INVISIBLE)) or label
        return self._place(label)
