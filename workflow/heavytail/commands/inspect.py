"""`heavytail inspect`: how a file is read, as a graph, as the series of stations, or as costs."""

import json
import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from io import StringIO
from pathlib import Path
from typing import Any

from heavytail.core.schema import GRAPH_SETTINGS, SERIES_SETTINGS
from heavytail.core.written import read_assignment
from heavytail.data.graph_file import read_graph_file
from heavytail.data.graph_file.detect import detect_layout
from heavytail.data.graph_file.text import GraphText
from heavytail.data.limits import MAX_TABLE_BYTES
from heavytail.data.series_sources import series_files
from heavytail.data.streams import binary_format, byte_chunks, utf8_chunks
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.costs import read_costs
from heavytail.study.settings import load_settings

_SAMPLE_BYTES = 6 * 2**20  # of time series, which are read in about a second
_DATE = re.compile(
    r"\b((19|20)\d\d(\W\d\d?\W\d\d?|[01]\d[0-3]\d)|\d\d?[/.-]\w{1,3}[/.-]\d{2,4}|\d\d?:\d\d)(?!\d)"
)
_TIME_OR_FRACTION = re.compile(r"\W*(date|time|-?\d+\.\d*[1-9]\d*(e[+-]?\d+)?[\s,;])", re.I)


def inspect(path: Path, kind: str | None = None, assignments: Sequence[str] = ()) -> str:
    """The account of a file. `kind` is graph, series or costs, and an assignment is `setting=value`."""
    settings = reading_settings(assignments)
    chosen = kind or _kind_with(settings) or ("series" if _holds_series(path) else "graph")
    try:
        if chosen == "costs":
            return _costs(path, settings)
        with _log() as log:
            if chosen == "series":
                _read_series(
                    path, load_settings({SERIES_SETTINGS: {"read": settings}})[SERIES_SETTINGS]["read"], log
                )
            else:
                checked = (
                    load_settings({GRAPH_SETTINGS: {"read": settings}})[GRAPH_SETTINGS]["read"]
                    if settings
                    else {}
                )
                read_graph_file(path, **{name: checked[name] for name in settings if name != "per_graph"})
        return log.getvalue().rstrip()
    except HeavytailError as error:
        other = "graph" if chosen == "series" else "series"
        hint = "" if kind else f" If it is no {chosen}, add --as {other} or --as costs."
        raise HeavytailError(f"{error}\nTry a setting with --set name=value.{hint}") from None


@contextmanager
def _log() -> Iterator[StringIO]:
    """What the readers log meanwhile, as they do in a job."""
    logger, handler = logging.getLogger("heavytail.data"), logging.StreamHandler(text := StringIO())
    level, logger.propagate = logger.level, False
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield text
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
        logger.propagate = True


def _read_series(path: Path, settings: dict[str, Any], log: StringIO) -> None:
    """Read the start of large data, and all of it only where the start is refused."""
    from heavytail.data.correlation import correlate
    from heavytail.data.series import parse_series, read_series

    if sample := _start_of_large(series_files(path)):
        with suppress(HeavytailError):
            parse_series(sample, settings)
            log.write("This describes the start of the data. The job checks all of it.")
            return
        log.truncate(log.seek(0))
    readings = read_series(path, **settings)
    try:
        correlate(readings)
    except HeavytailError as error:
        log.write(f"no Σ with the default settings: {error}")


def _start_of_large(files: list[Path]) -> list[tuple[str, bytes]]:
    """The first files, or the first whole lines of one; nothing if that would be all."""
    sample, room = list[tuple[str, bytes]](), _SAMPLE_BYTES
    for file in files:
        content = b""
        for chunk in byte_chunks(file, MAX_TABLE_BYTES):
            if len(content := content + chunk) > room:
                return sample or [(str(file), content[: content.rfind(b"\n") + 1])]
        sample.append((str(file), content))
        room -= len(content)
    return []


def _costs(path: Path, settings: dict[str, Any]) -> str:
    _, source, amounts, labels, table = read_costs(path, settings)
    assert table
    names = labels or [f"element {place}" for place in range(1, len(amounts) + 1)]
    numbers = [f"{float(amount):.15g}" for amount in (min(amounts), max(amounts), sum(amounts))]
    fixed = {key: value for key, value in table.settings.items() if value is not None}
    lines = [
        f"read {source}: {len(amounts):,} costs from {numbers[0]} to {numbers[1]}, and {numbers[2]} in all",
        *(f"  {name}: {float(amount):.15g}" for name, amount in zip(names[:5], amounts, strict=False)),
    ]
    if not labels:
        lines.append("There are no labels, so the costs go to the elements in their order.")
    if table.may_be_thousands:
        lines.append(
            "Every cost has three digits after a point. If these are thousands, set decimal to comma."
        )
    return "\n".join(
        [*lines, f"settings that fix this reading:\n  costs_read: {json.dumps(fixed, ensure_ascii=False)}"]
    )


def reading_settings(assignments: Sequence[str], flag: str = "--set") -> dict[str, Any]:
    """A setting may have its full name, as a refusal gives it."""
    settings = (read_assignment(assignment, flag) for assignment in assignments)
    return {re.sub(r"^(dicut\.read|mi\.read|costs_read)\.", "", name): value for name, value in settings}


def _kind_with(settings: dict[str, Any]) -> str | None:
    """The only kind of file that has all of these settings, if there is one."""
    if not settings:
        return None
    defaults, studies = load_settings({}), {"graph": GRAPH_SETTINGS, "series": SERIES_SETTINGS}
    kinds = [kind for kind, study in studies.items() if settings.keys() <= defaults[study]["read"].keys()]
    return kinds[0] if len(kinds) == 1 else None


def _holds_series(path: Path) -> bool:
    """True for a folder, a workbook, rows with times, and a matrix that is full, or a full triangle."""
    if path.is_dir():
        return True
    start = next(utf8_chunks(path), b"")[: 2**18]
    if binary_format(start) == "workbook":
        return True
    lines = [line for line in start.decode(errors="replace").splitlines()[:200] if line[:1] not in "#%"]
    with suppress(HeavytailError), _log():
        layout = detect_layout(GraphText(path))
        if layout.format in ("matrix", "mat", "npz"):
            content = read_graph_file(path)
            n = content.graph.vertices
            return content.self_loops == n and 2 * content.graph.arcs >= n * (n - 1)
        if layout.format != "edgelist" or (layout.known_ends and "from" not in lines[0].lower()):
            return False
        if not layout.named:  # whole numbers, of which only the first may be a time
            return bool(layout.header and _TIME_OR_FRACTION.match(layout.header.text)) or (
                layout.width > 3 and _dated(lines)
            )
    return _dated(lines) or any(map(_TIME_OR_FRACTION.match, lines[:2]))


def _dated(lines: list[str]) -> bool:
    return 2 * sum(bool(_DATE.search(line)) for line in lines) > len(lines)
