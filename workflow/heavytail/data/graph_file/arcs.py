"""Reading the arcs of a file whose layout is known. A kernel takes the plain lines of a large one."""

import logging
import re
import unicodedata
from array import array
from collections import Counter
from typing import Any

import numpy as np

from heavytail.data import limits
from heavytail.data.graph_file.layout import DIMACS, DIMACS_OTHER, EDGE_LIST, Layout
from heavytail.data.graph_file.text import (
    SPREADSHEET_ERROR,
    GraphText,
    filled,
    is_number,
    shown,
    split_fields,
    whole_number,
)

logger = logging.getLogger(__name__)

KERNEL_FROM_BYTES = 2**19  # below this, loading the kernel takes longer than reading without it
HUGE = 10**18  # larger labels are stored as HUGE + their place in `huge`

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\xad\u200b\u200e\u200f\ufeff")
_ZERO = re.compile(r"[+-]?[0.,]*0[0.,]*([eE].*)?")


class Arcs:
    """Collects the arcs of a file in their order. Subclasses say what a label stands for."""

    def __init__(self, text: GraphText, layout: Layout) -> None:
        self.text, self.layout = text, layout
        self.lines = 0  # read so far
        self.weighted = 0  # arcs with further columns
        self.zero_weights = 0
        self._last = max(layout.columns)

    def read(self) -> np.ndarray:
        """The labels' numbers, a row for each arc."""
        ends: np.ndarray = np.empty(0, np.int32)
        count = 0
        for block in self.text.blocks():
            new = self._read_block(block)
            start, count = count, count + len(new)
            limits.check_limit(count // 2, limits.MAX_ARCS, "arcs", f"{self.text.path}, line {self.lines}")
            if new.max(initial=0) >= 2**31:
                ends = ends.astype(np.int64, copy=False)
            if count > len(ends):
                ends.resize(count + count // 8, refcheck=False)  # in place: no second copy of a large array
            ends[start:count] = new
        ends.resize(count, refcheck=False)
        return ends.reshape(-1, 2)

    def _read_block(self, block: bytes) -> np.ndarray:
        ends = array("q")
        for raw in block.splitlines(keepends=True):
            ends.extend(self._read_line(raw))
        return np.array(ends)

    def _read_line(self, raw: bytes) -> tuple[int, ...]:
        """The tail and the head on the next line, or nothing if it holds no arc."""
        self.lines += 1
        line = self.text.line(raw, self.lines)
        if not self.text.is_data(line):
            self._skip(line)
            return ()
        fields = self._fields(line) if self.lines >= self.layout.start else None
        if fields is None:
            return ()
        tail, head = self.layout.columns
        if len(fields) <= self._last or not (fields[tail] and fields[head]):
            raise self.text.refusal(self.lines, f"{shown(line)} is no arc: it lacks two vertices, or a quote")
        if len(fields) > 2 and len(further := filled(fields, self.text.comments)) > 2:
            self.weighted += 1
            self.zero_weights += self._last == 1 and _ZERO.fullmatch(further[2]) is not None
        if not raw.endswith(b"\n"):
            self._check_unended(line, fields)
        return self._vertex(fields[tail], line), self._vertex(fields[head], line)

    def _check_unended(self, line: str, fields: list[str]) -> None:
        if len(fields) < self.layout.width:
            raise self.text.refusal(
                self.lines, f"{shown(line)} lacks a column and a line end. The file is cut off"
            )
        if len(fields) == self._last + 1:
            logger.warning(
                "%s, line %d: the last line has no end. Check that %s is not cut off.",
                *(self.text.path, self.lines, shown(line)),
            )

    def _skip(self, line: str) -> None:
        """Called with each comment or blank line."""

    def _fields(self, line: str) -> list[str] | None:
        raise NotImplementedError

    def _vertex(self, label: str, line: str) -> int:
        raise NotImplementedError


class NumberedArcs(Arcs):
    """Labels are whole numbers. With `bounds`, the first one outside them is refused."""

    def __init__(self, text: GraphText, layout: Layout, bounds: tuple[int, int] | None = None) -> None:
        super().__init__(text, layout)
        self.bounds = bounds
        self.huge: dict[int, int] = {}
        self.padded: Counter[tuple[int, str]] = Counter()  # spellings such as 007, which may not mean 7
        self.padded_lines: dict[str, int] = {}
        self._scan: Any = None

    def _read_block(self, block: bytes) -> np.ndarray:
        layout = self.layout
        plain = layout.columns == (0, 1) and layout.separator is None
        if self._scan is None and plain and len(block) >= KERNEL_FROM_BYTES:
            from heavytail.data.graph_file.kernels import scan_arcs

            self._scan = scan_arcs
        if self._scan is None or not block.endswith(b"\n"):
            return super()._read_block(block)

        buffer, ends = np.frombuffer(block, np.uint8), np.empty(len(block) // 2 + 2, np.int64)
        low, high = self.bounds or (0, HUGE)
        position = count = 0
        while position < len(block):
            if self.lines + 1 >= layout.start:
                position, count, lines, weighted, zeros = self._scan(
                    buffer, position, ends, count, low, high, layout.format == DIMACS
                )
                self.lines += lines
                self.weighted += weighted
                self.zero_weights += zeros
            if end := block.find(b"\n", position) + 1:
                if arc := self._read_line(block[position:end]):
                    ends[count], ends[count + 1] = arc
                    count += 2
                position = end
        return ends[:count]

    def _fields(self, line: str) -> list[str] | None:
        if self.layout.format == DIMACS:
            if DIMACS_OTHER.match(line):
                return None
            fields = split_fields(line, None)
            return fields[1:] if fields[:1] in (["e"], ["a"], ["E"], ["A"]) else fields
        if "\t" in line and self.layout.width > 2:  # tabs may line numbers up, or frame an empty cell
            cells = split_fields(line, "\t")
            if len(cells) == self.layout.width and not all(cells[:2]) and len(line.split()) < len(cells):
                return cells
        for mark in self.text.comments:
            if line.find(mark) > 0 and '"' not in line and self._last == 1:
                line = line.partition(mark)[0]
        return split_fields(line, self.layout.separator)

    def _vertex(self, label: str, line: str) -> int:
        number = whole_number(label)
        if number is None:
            if label.startswith("-") and whole_number(label[1:]):
                cause = f"vertex {label} is out of range"
            else:
                cause = f"text among the arcs: {shown(label)} in {shown(line)} is no whole number"
            advice = "If it is the name of a vertex, set dicut.read.labels to 'names'."
            raise self.text.refusal(self.lines, cause, advice if self.layout.format == EDGE_LIST else "")
        if self.bounds and not self.bounds[0] <= number <= self.bounds[1]:
            low, high = self.bounds
            raise self.text.refusal(self.lines, f"vertex {number} is out of range ({low} to {high})")
        if number >= HUGE:
            number = HUGE + self.huge.setdefault(number, len(self.huge))
        if (label[0] in "0+" and label[1:2].isdigit()) or label.endswith(".000"):
            self.padded[number, label] += 1
            self.padded_lines.setdefault(label, self.lines)
        return number


class NamedArcs(Arcs):
    """Labels are names, numbered as they first occur."""

    def __init__(self, text: GraphText, layout: Layout) -> None:
        super().__init__(text, layout)
        self.names: dict[str, int] = {}
        self.hidden: tuple[int, str] | None = None  # the first comment that could be an arc

    def _skip(self, line: str) -> None:
        fields = filled(split_fields(line, self.layout.separator))
        if not self.hidden and len(fields) == max(2, self.layout.width) and fields[0][1:2].strip():
            self.hidden = self.lines, line

    def _fields(self, line: str) -> list[str]:
        fields = split_fields(line, self.layout.separator)
        if len(fields) == self.layout.width:
            return fields
        # A name that holds the separator shifts the columns. Weights and NetworkX's {attributes} may vary.
        own = filled(fields, self.text.comments)
        further = own[self._last + 1 :]
        shifted = len(own) > self.layout.width or (
            self.layout.separator == " " and len(own) < self.layout.width
        )
        if shifted and not all(map(is_number, further)) and not further[0].startswith("{"):
            raise self.text.refusal(
                self.lines,
                f"{shown(line)} has {len(own)} columns, and other lines have {self.layout.width}. "
                "Remove text among the arcs, and put names that hold a separator in quotes",
            )
        return fields

    def _vertex(self, label: str, line: str) -> int:
        if label[0] == "#" and SPREADSHEET_ERROR.match(label):
            raise self.text.refusal(self.lines, f"the spreadsheet error {label} stands in place of a vertex")
        if not label.isascii():
            if re.search("[\ud800-\udfff]", label):
                raise self.text.refusal(
                    self.lines,
                    "a name is not UTF-8 text",
                    "Set dicut.read.encoding to the file's encoding, such as cp1252 or gbk.",
                )
            label = unicodedata.normalize("NFC", label.translate(_INVISIBLE)) or label
        return self.names.setdefault(label, len(self.names))
