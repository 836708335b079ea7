"""What the other columns say of readings: flags void some, and unused columns must not matter."""

import json
import logging
import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from heavytail.data.series.columns import Columns
from heavytail.data.series.known import KNOWN, PARTS_OF_TIME, WORDS, words_pattern
from heavytail.data.series.numbers import is_missing
from heavytail.data.series.quantities import FILLER, mention, quantity_of
from heavytail.data.tabular.cells import Cell, cached, key_of, text_of
from heavytail.data.tabular.headers import phrase_of
from heavytail.errors import HeavytailError

Flag = tuple[str, list[int]]  # a kind in `known.yaml`, and the columns that it judges

_NAMES = {kind: words_pattern(known["names"]) for kind, known in KNOWN["flags"].items()}
_FRACTION = re.compile(r"-?\d+[.,]\d+")
_MOST_MARKS = 12
_USUAL_SHARE, _RARE_SHARE = 0.75, 0.1  # weekdays, with 5 of 7, and the like are spread more evenly

logger = logging.getLogger(__name__)


def take_flags(columns: Columns, has_hours: bool) -> dict[int, Flag]:
    """The columns of flags. One that names no other column judges its whole row."""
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
    return {flag: (_parts(columns.names[flag])[0] or "flag", judged) for flag, judged in flags.items()}


@cached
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
        has_fractions = any(map(_FRACTION.fullmatch, cells))
        return len(cells) <= _MOST_MARKS and (bool(owners) or not has_fractions)
    return are_letters or bool(kind and columns.holds_words(column))


def void_flagged(
    values: np.ndarray, codes: np.ndarray, cells: list[Cell], flags: dict[int, Flag], columns: Columns
) -> None:
    """Set invalid readings to NaN. `codes` has indices in `cells`, for each of `flags` and what it judges."""
    used = {i: cells[i] for i in pd.unique(codes.ravel())}
    gaps = {i for i, cell in used.items() if is_missing(cell) and key_of(cell) != "missing"}
    marks = {i: "" if i in gaps else key_of(cell) for i, cell in used.items()}
    seen = {kind: Counter[str]() for kind, _ in flags.values()}  # a flag beside a gap decides nothing
    for (kind, judged), own in zip(flags.values(), codes.T, strict=True):
        counts = np.bincount(own, np.isfinite(values[:, judged]).sum(axis=1))
        for i in np.flatnonzero(counts):
            seen[kind][marks[i]] += int(counts[i])
    verdicts = {kind: _verdicts(kind, seen[kind], columns.options.valid_flags) for kind in seen}
    for (flag, (kind, judged)), own in zip(flags.items(), codes.T, strict=True):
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
    rules = [(KNOWN["flags"][own][key], key) for own in (kind, "flag") for key in ("invalid", "valid")]
    unknown = True if len(marks) == 1 else None
    return {m: next((key == "valid" for form, key in rules if re.fullmatch(form, m)), unknown) for m in marks}


# Below, `rows` has the series, time and value of each row with a reading. `codes` has these rows too, and
# some columns of the table, with indices in `cells`.


def advice_on_repeats(
    rows: pd.DataFrame, codes: pd.DataFrame, cells: Sequence[Cell], columns: Columns
) -> str | None:
    """What to do if a column tells apart rows of one station and time that have different readings."""

    def clashes(*more: pd.Series) -> int:
        distinct = pd.concat([rows, *more], axis="columns").drop_duplicates()
        return int(distinct.drop(columns="value").duplicated().sum())

    if not rows.duplicated(["series", "time"]).any() or not (total := clashes()):
        return None
    # A station or a pollutant has many rows, unlike a counter or another reading.
    kinds = codes.groupby(rows["series"]).nunique().max()
    few = kinds.index[kinds <= max(2, rows["series"].value_counts().max() // 4)]
    few = [column for column in few if columns.words[column] not in WORDS["unused"]]
    left, _, column = min(((clashes(codes[c]), kinds[c], c) for c in few), default=(total, 0, 0))
    if left == total:
        return None
    *_, name = names = [columns.names[c] for c in [*columns.having("station"), column]]
    own = [text_of(cells[code]) for code in codes[column].value_counts().index[:50]]
    start = f"Column {name!r} tells such rows apart, by {own[:5]}, so they are not merged."
    if wanted := [cell for cell in own if quantity_of(cell) == quantity_of(columns.options.pollutant)]:
        return f"{start} Set mi.read.where: {json.dumps({name: wanted}, ensure_ascii=False)}."
    return (
        f"{start} If it is a part of the station's name, set mi.read.station_column: "
        f"{json.dumps(names, ensure_ascii=False)}. To keep one pollutant or kind of row, set mi.read.where. "
        f"{PARTS_OF_TIME} If it does not matter, name it in mi.read.ignore_columns."
    )


def check_no_flags(rows: pd.DataFrame, codes: pd.DataFrame, cells: Sequence[Cell], columns: Columns) -> None:
    """Refuse an unused column that may judge the readings, whatever its name. Warn of a less likely one.

    Flags change within a station's series, and are no measurements. One is usual, or some are rare.
    """
    for column in columns.having("unused", "remark"):
        keys = {code: key_of(cells[code]) for code in codes[column].unique()}
        marks, name = codes[column].map(keys).astype("category"), columns.names[column]
        counts, by_series = marks.value_counts(), marks.cat.codes.groupby(rows["series"])
        own = [*counts.index[:_MOST_MARKS]]
        say_so = len(own) > 1 and any(re.fullmatch(KNOWN["flags"]["flag"]["invalid"], mark) for mark in own)
        if not say_so and (by_series.nunique().max() == 1 or any(map(_FRACTION.fullmatch, own))):
            continue
        are_few = len(counts) <= _MOST_MARKS
        usual = by_series.agg(lambda own: own.value_counts().max()).sum() > _USUAL_SHARE * len(marks)
        # A mark of all stations at once is mostly the calendar's, such as a holiday or the night.
        by_time = by_series.ngroups > 1 and marks.groupby(rows["time"]).nunique().max() == 1
        if by_time or columns.words[column] in WORDS["unused"]:
            is_likely = usual and _break_series(rows, marks.cat.codes, 0.35 if by_time else 0.15)
        else:
            is_likely = usual or (are_few and counts.min() < _RARE_SHARE * counts.max())
        way = f"If it holds flags, set mi.read.flag_column: {json.dumps([name], ensure_ascii=False)}."
        if say_so or is_likely:
            raise HeavytailError(
                f"{columns.where}, column {name!r}: some of {own} may mark invalid readings. {way} If it "
                "does not matter, name it in mi.read.ignore_columns."
            )
        if are_few or usual:
            logger.warning("%s: column %r is unused, with its marks %s. %s", columns.where, name, own, way)


def _break_series(rows: pd.DataFrame, marks: pd.Series, least: float) -> bool:
    """Whether readings jump where the mark changes: the mean rank of these steps is `least` above 1/2."""
    steps = rows.assign(mark=marks).sort_values("time").groupby("series")[["value", "mark"]].diff().dropna()
    ranks = steps["value"].abs().groupby(rows["series"]).rank(pct=True)[steps["mark"] != 0]
    # By chance, these ranks are uniform, with a mean of 1/2 and a variance of 1/12.
    return bool(len(ranks) and ranks.mean() > 0.5 + max(least, 2.5 / np.sqrt(12 * len(ranks))))
