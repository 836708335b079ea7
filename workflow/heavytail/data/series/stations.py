"""The names of stations: from columns or from files, and as short as tells them apart."""

import re
from collections.abc import Collection
from typing import NamedTuple

from heavytail.core.names import name_of
from heavytail.data.series.known import WORDS, Options
from heavytail.data.series.quantities import is_generic
from heavytail.data.series.table import Table
from heavytail.data.tabular.cells import shown, text_of
from heavytail.data.tabular.headers import word_of
from heavytail.errors import HeavytailError

_DAY = r"((?:19|20)\d\d)(?:[-_]?[0-3]\d){0,2}"
_PERIOD = re.compile(rf"[-_ .]*(?<!\d){_DAY}(?:[-_]+(?:to_)?{_DAY})?(?!\d)")


class Station(NamedTuple):
    """The names that a station may need to be told from the others."""

    short: str
    full: str
    file: str  # empty if the file has other stations too
    unit: str


def stations_of(table: Table, file: str) -> list[list[Station]]:
    """The station of each series of rows and each column of readings."""
    layout, columns, setting = table.layout, table.columns, table.options.station_from_file
    names, stem = [""] if layout.hours else [*layout.values.values()], _stem(table, file)
    units = columns.having("unit")[:1] if len(names) == 1 else []
    own = [column for column in layout.stations if columns.words[column] in WORDS["station"]][:1]
    stations = []
    for line, cells in table.series:
        unit = "".join(text_of(cells[column]) for column in units)
        parts = ([stem] if setting else []) + [text_of(cells[column]) for column in layout.stations]
        if not all(text_of(cells[column]) for column in own or layout.stations[:1]):
            raise HeavytailError(f"{table.sheet.at(line)}: the station has no name.")
        if len(names) > 1:
            stations.append([Station(full := "-".join([*parts, name]), full, "", "") for name in names])
        elif parts:
            short = text_of(cells[own[0]]) if own and not setting else ""
            stations.append([Station(short, "-".join(parts), "", unit)])
        else:
            is_by_file = not names[0] or (setting is None and is_generic(names[0]))
            stations.append([Station(names[0], stem if is_by_file else names[0], stem, unit)])
    return stations


def final_names(stations: Collection[Station], options: Options) -> list[str]:
    """The name of each station. Those of several files may get the same."""
    shorts, fulls, files, _ = zip(*stations, strict=True)
    if len({*fulls}) == 1 and all(files) and len({*files}) > 1 and options.station_from_file is None:
        shorts = fulls = files
    units: dict[str, str] = {}
    for name, (*_, unit) in zip(fulls, stations, strict=True):
        if unit and word_of(units.setdefault(name, unit)) != word_of(unit):
            cause = f"station {shown(name)} has readings in {shown(units[name])} and in {shown(unit)}"
            way = "If they are the same, name their column in mi.read.ignore_columns."
            raise HeavytailError(f"{cause}. Choose one with mi.read.where. {way}")
    is_enough = all(shorts) and len({*zip(shorts, fulls, strict=True)}) == len({*shorts}) == len({*fulls})
    return list(shorts if is_enough else fulls)


def _stem(table: Table, file: str) -> str:
    """A file's name as a station's: `Alder_2019` is `Alder`, unless its readings are of another year."""
    stem, pattern = name_of(file), table.options.station_from_file
    if not isinstance(pattern, str):
        times = table.times[0][0] + table.times[-1][0]
        return _PERIOD.sub(lambda match: "" if match[1] in times else match[0], stem).strip("-_ .") or stem
    try:
        match = re.search(pattern, stem)
    except re.error as error:
        raise HeavytailError(f"setting mi.read.station_from_file: no regular expression ({error}).") from None
    if not (match and (name := match[match.lastindex or 0])):
        raise HeavytailError(f"{file}: mi.read.station_from_file finds no station in this name.")
    return name
