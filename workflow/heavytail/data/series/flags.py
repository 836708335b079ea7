"""Columns of flags, and the readings that they void."""

import json
import logging
import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from heavytail.data.series.cells import KNOWN, Cell, key_of, phrase_of, remembered
from heavytail.data.series.columns import Columns
from heavytail.data.series.numbers import is_missing
from heavytail.data.series.quantities import FILLER, mention, words_pattern
from heavytail.errors import HeavytailError

_KINDS = KNOWN["flags"]
_NAMES = {kind: words_pattern(known["names"]) for kind, known in _KINDS.items()}

logger = logging.getLogger(__name__)


def take_flags(columns: Columns, has_hours: bool) -> dict[int, list[int]]:
    """The columns of flags, each with those that it judges. One without any judges its whole row."""
    by_name = defaultdict(list)
    for column in [*columns.free, *columns.having("value")]:
        name = columns.names[column]
        for key in {columns.words[column], _parts(name)[1], mention(name).rest.replace(" ", "")} - {""}:
            by_name[key].append(column)
    flags = {}
    for column in sorted([*columns.free, *columns.having("flag")]):
        kind, rest = _parts(columns.names[column])
        words = phrase_of(columns.names[column]).split()
        stems = [rest] if kind else ["".join(words[:-1]), "".join(words[1:])]
        owners = [other for stem in stems for other in by_name.get(stem, []) if other != column]
        if kind == "hourly" and not has_hours:  # R calls unnamed columns V1, V2 and so on
            kind = ""
        if column not in columns.free or ((kind or owners) and _holds_flags(columns, column, kind, owners)):
            flags[column] = owners
    columns.take("flag", flags)

    # Several flags of a kind that name no column each judge the one before them, or all the one after.
    others = np.array(sorted([*columns.free, *columns.having("value")]), int)
    unowned = {flag: _parts(columns.names[flag])[0] for flag, owners in flags.items() if not owners}
    repeated = [flag for flag, kind in unowned.items() if [*unowned.values()].count(kind) > 1]
    places = np.searchsorted(others, repeated)
    for flag, place in zip(repeated, places - places.all(), strict=True):
        flags[flag] = others[place : place + 1].tolist()
    return flags


@remembered
def _parts(name: str) -> tuple[str, str]:
    """The kind of flag that a name speaks of, if any, and the rest of the name."""
    rest, kinds = re.sub(r"(?<=[a-z]{2})(?=\d+$)", " ", phrase_of(name)), []
    for kind, pattern in _NAMES.items():
        rest, count = pattern.subn("", rest)
        kinds += [kind] * count
    return next(iter(kinds), ""), FILLER.sub("", rest).replace(" ", "")


def _holds_flags(columns: Columns, column: int, kind: str, owners: list[int]) -> bool:
    """Whether a column holds a few codes. The less its name says, the more its cells must."""
    cells = set(map(key_of, columns.cells(column)))
    are_letters = 0 < len(cells) <= 4 and all(len(cell) == 1 for cell in cells) and len(columns.sample) > 20
    if kind and (owners or not _parts(columns.names[column])[1].strip("0123456789")):
        has_fractions = any(re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in cells)
        return len(cells) <= 12 and (bool(owners) or not has_fractions)
    return are_letters or bool(kind and columns.holds_words(column))


def void_flagged(
    values: np.ndarray, codes: np.ndarray, cells: list[Cell], flags: dict[int, list[int]], columns: Columns
) -> None:
    """Set invalid readings to NaN. `codes` has indices in `cells`, for each of `flags` and what it judges."""
    used = {i: cells[i] for i in pd.unique(codes.ravel())}
    marks = {
        i: "" if is_missing(cell) and key_of(cell) != "missing" else key_of(cell) for i, cell in used.items()
    }
    kinds = [_parts(columns.names[flag])[0] or "flag" for flag in flags]
    seen = {kind: Counter[str]() for kind in kinds}  # beside readings: a flag beside a gap decides nothing
    for kind, judged, own in zip(kinds, flags.values(), codes.T, strict=True):
        counts = np.bincount(own, np.isfinite(values[:, judged]).sum(axis=1))
        for i in np.flatnonzero(counts):
            seen[kind][marks[i]] += int(counts[i])
    verdicts = {kind: _verdicts(kind, seen[kind], columns.options.valid_flags) for kind in seen}
    for kind, (flag, judged), own in zip(kinds, flags.items(), codes.T, strict=True):
        if None in verdicts[kind].values():
            usual = {kind: seen[kind].most_common(1)[0][0] for kind in seen if seen[kind]}
            likely = {m for k in usual for m, valid in verdicts[k].items() if verdicts[k][usual[k]] and valid}
            raise HeavytailError(
                f"{columns.where}, column {columns.names[flag]!r}: it is not known which flags mark a valid "
                f"reading. Readings by flag: {dict(seen[kind].most_common(12))}. List the valid ones, as in "
                f"mi.read.valid_flags: {json.dumps(sorted({*likely, *usual.values()}))}. If the column holds "
                "no flags, name it in mi.read.ignore_columns."
            )
        invalid = [i for i, mark in marks.items() if verdicts[kind].get(mark) is False]
        values[np.ix_(np.flatnonzero(np.isin(own, invalid)), np.array(judged, int))] = np.nan
    for kind in seen:
        if voided := {mark: count for mark, count in seen[kind].items() if not verdicts[kind][mark]}:
            logger.warning("%s: readings left out as invalid, by flag: %s", columns.sheet.name, voided)


def _verdicts(kind: str, marks: Counter[str], listed: list[object]) -> dict[str, bool | None]:
    """Whether each flag marks a valid reading; None if that is not known. One that all readings have does."""
    if listed:
        return {mark: mark in map(key_of, listed) for mark in marks}
    rules = [(_KINDS[own][key], key == "valid") for own in (kind, "flag") for key in ("invalid", "valid")]
    unknown = True if len(marks) == 1 else None
    return {
        mark: next((valid for form, valid in rules if re.fullmatch(form, mark)), unknown) for mark in marks
    }
