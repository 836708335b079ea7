"""`heavytail inspect`: how a file is read, as a graph or as the series of stations."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from heavytail.config.settings import load_settings
from heavytail.data.graph_file import describe_graph, read_graph_file
from heavytail.data.graph_file.columns import named_ends
from heavytail.data.graph_file.detection import detect_layout
from heavytail.data.graph_file.text import GraphText
from heavytail.data.streams import utf8_chunks
from heavytail.errors import HeavytailError

_DATE = re.compile(
    r"\b((19|20)\d\d(\W\d\d?\W\d\d?|[01]\d[0-3]\d)|\d\d?[/.-]\w{1,3}[/.-]\d{2,4}|\d\d?:\d\d)(?!\d)"
)
_TIME_OR_FRACTION = re.compile(r"\W*(date|time|-?\d+\.\d*[1-9]\d*(e[+-]?\d+)?\s)", re.I)


def inspect(path: Path, kind: str | None = None, assignments: Sequence[str] = ()) -> str:
    """The account of a file. `kind` is graph or series, and an assignment is `setting=value` in YAML."""
    settings = dict(map(_setting, assignments))
    chosen = kind or ("series" if _holds_series(path) else "graph")
    try:
        if chosen == "series":
            from heavytail.data.series import describe_series

            return describe_series(path, **settings)
        if settings:
            checked = load_settings({"dicut": {"read": settings}})["dicut"]["read"]
            settings = {name: checked[name] for name in settings if name != "per_graph"}
        return describe_graph(path, **settings)
    except HeavytailError as error:
        other = "graph" if chosen == "series" else "series"
        hint = "" if kind else f" If it is no {chosen}, add --as {other}."
        raise HeavytailError(f"{error}\nTry a setting with --set name=value.{hint}") from None


def _setting(assignment: str) -> tuple[str, Any]:
    name, equals, value = assignment.partition("=")
    if not equals:
        raise HeavytailError(f"--set {assignment}: write name=value, such as first_line=header.")
    name = re.sub(r"^(dicut|mi)\.read\.", "", name)
    try:
        parsed = yaml.safe_load(value)
    except yaml.YAMLError:
        parsed = None
    return name, value if parsed is None else parsed  # YAML has no value for the likes of # and %


def _holds_series(path: Path) -> bool:
    """True for a folder, a workbook, rows with times, and a matrix without a zero on its diagonal."""
    if path.is_dir():
        return True
    start = next(utf8_chunks(path), b"")[: 2**18]
    if start.startswith(b"PK"):
        return b".npy" not in start[:1000]
    lines = [line for line in start.decode(errors="replace").splitlines()[:200] if line[:1] not in "#%"]
    with suppress(HeavytailError):
        layout = detect_layout(GraphText(path))
        if layout.format in ("matrix", "npz"):
            found = read_graph_file(path)
            return found.self_loops == found.graph.vertices
        if layout.format != "edgelist" or (named_ends(layout.names) and "from" not in lines[0].lower()):
            return False
        if not layout.named:  # whole numbers, of which only the first may be a time
            return bool(layout.header and _TIME_OR_FRACTION.match(layout.header.text)) or (
                layout.width > 3 and _dated(lines)
            )
    return _dated(lines) or any(map(_TIME_OR_FRACTION.match, lines[:2]))


def _dated(lines: list[str]) -> bool:
    return 2 * sum(bool(_DATE.search(line)) for line in lines) > len(lines)
