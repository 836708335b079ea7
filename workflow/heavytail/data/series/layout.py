"""Deciding once what each column of a table means."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from heavytail.data import limits
from heavytail.data.series.cells import WORDS, cell_at, filled_width, key_of, phrase_of, text_of, word_of
from heavytail.data.series.columns import Columns, take_hours, take_times
from heavytail.data.series.flags import take_flags
from heavytail.data.series.numbers import meanings
from heavytail.data.series.quantities import column_quantities, is_generic, is_pollutant, mention, quantity_of
from heavytail.errors import HeavytailError


class Layout(NamedTuple):
    """What a table is. A reading's station and time come from its row, its column, or both."""

    columns: Columns  # all with a role
    date: list[int]
    clock: list[int]
    hours: list[str]  # of the columns of values, in a table with a row a day
    stations: list[int]
    values: dict[int, str]  # each with its name, which in a wide table is its station's
    flags: dict[int, list[int]]  # each with the columns of values that it judges
    filters: dict[int, set[str]]  # the cells that mi.read.where allows
    quantities: set[str]  # that the columns of values name; or, without any, that the table has instead


def find_layout(columns: Columns) -> Layout:
    """Give each column its role: from the settings, else from its name, else from its first cells."""
    options, filters = columns.options, dict[int, set[str]]()
    for name, cells in options.where.items():
        allowed = set(map(key_of, cells if isinstance(cells, list | tuple) else [cells]))
        filters |= dict.fromkeys(columns.set_in("where", name), allowed)
    columns.take("ignored", columns.set_in("ignore_columns"))
    stations = columns.take("station", columns.set_in("station_column"))
    columns.take("flag", columns.set_in("flag_column"))
    is_pattern = "*" in str(options.value_column)  # it then leaves times, flags and the like alone
    columns.take("value", [] if is_pattern else columns.set_in("value_column"))

    date, clock = take_times(columns)
    hours = take_hours(columns, date, clock)
    stations = stations or columns.take("station", columns.known_as("station")[:1])
    _take_descriptions(columns, date + clock)
    flags = take_flags(columns, bool(hours))
    columns.take("filter", [column for column in filters if columns.words[column] not in WORDS["area"]])
    if is_pattern:
        columns.take("value", [c for c in columns.set_in("value_column") if not columns.holds_words(c)])

    labels = _labels(columns, date[0])
    values, quantities = columns.having("value"), set[str]()
    if not values:
        values, quantities = _choose_values(columns, labels, bool(stations))
    columns.take("value", values)
    columns.take("other quantity", [c for c, own in column_quantities(columns.free).items() if own.quantity])
    names = {column: labels.get(column, [columns.names[column]])[0] for column in values}
    if len(values) > 1 and not hours:
        limits.check_limit(len({*names.values()}), limits.MAX_STATIONS, "stations", columns.where)
        columns.take("remark", filter(columns.holds_words, columns.free))
    elif not options.station_column:
        stations = _complete_stations(columns, stations, values)
    columns.take("unused", columns.free)
    # An unnamed column cannot be a station in a long table, nor does "type" name a column called NO2.
    spare = columns.having("empty") * bool(stations or hours) + columns.having("pollutant") * bool(quantities)
    columns.roles |= dict.fromkeys(spare, "unused")
    judged = {flag: [c for c in owners or values if c in names] for flag, owners in flags.items()}
    return Layout(columns, date, clock, hours, stations, names, judged, filters, quantities)


def _take_descriptions(columns: Columns, times: list[int]) -> None:
    """Take the columns that say something of a reading: its row's number, its pollutant and its unit."""
    whens = {tuple(cell_at(cells, column) for column in times) for _, cells in columns.sample}
    for column in {0, *columns.known_as("row number")} & {*columns.free}:
        numbers = [int(cell) for cell in columns.cells(column) if cell.isdecimal() and len(cell) < 19]
        counts_times = len(whens) == len(numbers) > 9 and all(a + 1 == b for a, b in pairwise(numbers))
        # pandas and R write their index first, without a name.
        if counts_times if columns.names[column] else len({*numbers}) == len(columns.sample):
            columns.take("row number", [column])
    columns.take("empty", [column for column, name in columns.free.items() if not name])
    units = [column for column in columns.free if columns.words[column].rstrip("0123456789") in WORDS["unit"]]
    numbered = [c for c in units if not columns.words[c].isalpha() and any(map(meanings, columns.cells(c)))]
    columns.take("unit", [c for c in units if c not in numbered])  # Unit 1 may be a station
    columns.take("unused", columns.known_as("unused"))
    if not columns.take("pollutant", columns.known_as("pollutant")):
        for column in filter(columns.holds_names, [*columns.free][:30]):
            kinds = [mention(cell, False) for cell in columns.cells(column)]
            if sum(is_pollutant(kind.quantity) and not kind.rest for kind in kinds) * 5 > len(kinds):
                columns.take("pollutant", [column])


def _labels(columns: Columns, date: int) -> dict[int, list[str]]:
    """Each free column's name, the station first. Repeated or generic names get the rows beside them."""
    labels = {column: [name] for column, name in columns.free.items()}
    if len({*columns.free.values()}) == len(labels) and not all(map(is_generic, columns.free.values())):
        return labels
    above = [cells for line, cells in columns.sheet.head if line < columns.header[0]]
    above = [cells for cells in above if word_of(cells[0]) not in WORDS["coordinate"] + WORDS["unused"]][-1:]
    below = [cells for _, cells in columns.sample[:1] if not text_of(cell_at(cells, date))[:1].isdigit()]
    for cells in above + [cells for cells in below if not any(map(meanings, cells))]:
        if not text_of(cells[0]) or (len(cells) == len(columns.names) and filled_width(cells) > 2):
            part = ""
            for column in range(date + 1, len(columns.names)):
                part = text_of(cell_at(cells, column)) or part  # a merged cell spans the empty ones after it
                labels.get(column, []).extend([part] * bool(part))
    return {column: sorted(parts, key=is_generic) for column, parts in labels.items()}


def _choose_values(
    columns: Columns, labels: dict[int, list[str]], is_long: bool
) -> tuple[list[int], set[str]]:
    """The columns of readings and their quantity; or none, and the quantities that there are instead."""
    wanted = quantity_of(columns.options.pollutant)
    apart = columns.known_as("coordinate") + columns.known_as("area") * is_long
    if len(labels) == 2 and not is_long:  # two stations, or a station's name and its reading
        apart += [*columns.known_as("name"), *filter(columns.holds_names, labels)][:1]
    numeric = [column for column in labels if column not in apart and not columns.holds_words(column)]
    found = column_quantities({column: " ".join(labels[column]) for column in numeric}, wanted)
    chosen = [column for column, own in found.items() if own.quantity == wanted]
    plain = [column for column, own in found.items() if not own.quantity]
    named = [column for column in columns.known_as("value") if column in found][:1]
    if is_long and (bare := [column for column in chosen if not found[column].rest]):
        chosen = bare
    elif named and (is_long or (not chosen and len(plain) <= 2)):  # among more, Reading is a town
        return named, {found[named[0]].quantity} - {""}

    # "Alder Road XYZ" is another quantity of the station in "Alder Road NO2". "Dunmere" could be anything.
    sites = {found[column].rest for column in chosen}
    loose = [c for c in plain if sites and not any(f" {s} " in f" {phrase_of(labels[c][0])} " for s in sites)]
    if loose and "" not in sites and not is_long:
        raise HeavytailError(
            f"{columns.where}: column {columns.names[chosen[0]]!r} holds {wanted}, but "
            f"{columns.names[loose[0]]!r} does not say what it holds. Name it in mi.read.ignore_columns, or "
            'the columns of readings in mi.read.value_column, where "*" is all.'
        )
    others = Counter(own.quantity for own in found.values() if own.quantity)
    pollutants = set(filter(is_pollutant, others))
    are_stations = len(plain) > len(pollutants) and len(plain) >= max(others.values(), default=0)
    if others and not chosen and not are_stations:
        return [], pollutants or set(others)
    if not (values := chosen or plain) or (is_long and len(values) > 1):
        names = [columns.names[column] for column in values[:8]]
        cause = f"any of {names} could hold the" if names else "no column is left for"
        hours = " If they are a day's hours, set mi.read.hour_columns: true." * (len(values) >= 24)
        raise HeavytailError(f"{columns.where}: {cause} readings. Set mi.read.value_column.{hours}")
    return values, {wanted} if chosen else set()


def _complete_stations(columns: Columns, stations: list[int], values: list[int]) -> list[int]:
    """With one reading a row and time, all the columns that together name its station."""
    areas = columns.known_as("area")
    stations = stations + columns.take("station", areas + columns.known_as("wider area") * bool(areas))
    if not stations and len(columns.free) == 1 and values:
        is_beside_value = columns.words[values[0]] in WORDS["value"]
        if is_beside_value or columns.known_as("name") or columns.holds_names(*columns.free):
            return columns.take("station", columns.free)
    return sorted(stations or columns.take("station", columns.known_as("coordinate")))
