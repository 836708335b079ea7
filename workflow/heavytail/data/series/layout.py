"""Deciding once what each column of a table means."""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

from heavytail.data import limits
from heavytail.data.series.across import Unfolded
from heavytail.data.series.columns import Columns, take_hours, take_times
from heavytail.data.series.known import KNOWN, WORDS, words_pattern
from heavytail.data.series.plausible import no_stations
from heavytail.data.series.quantities import column_quantities, is_generic, is_pollutant, mention, quantity_of
from heavytail.data.series.validity import Flag, take_flags
from heavytail.data.tabular.cells import cell_at, filled_width, key_of, listed, text_of
from heavytail.data.tabular.headers import phrase_of, word_of
from heavytail.data.tabular.numbers import meanings
from heavytail.errors import HeavytailError

_CONCENTRATION = words_pattern(KNOWN["concentration"])


class Layout(NamedTuple):
    """What a table is. A reading's station and time come from its row, its column, or both."""

    columns: Columns  # all with a role
    date: list[int]
    clock: list[int]
    hours: list[str]  # of the columns of values, in a table with a row a day
    stations: list[int]
    values: dict[int, str]  # each with its name, which in a wide table is its station's
    flags: dict[int, Flag]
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
    if isinstance(columns.sheet, Unfolded) and not options.value_column:
        columns.take("value", [len(columns.names) - 1])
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
        if options.header_line == 0 and not (stations or options.time_format == "rows"):
            _check_all_readings(columns)
        values, quantities = _choose_values(columns, labels, bool(stations))
    columns.take("value", values)
    read = {"", *(mention(columns.names[column]).quantity for column in values)}  # NO2_x may judge NO2
    others = column_quantities(columns.free)
    columns.take("other quantity", [column for column, own in others.items() if own.quantity not in read])
    names = {column: labels.get(column, [columns.names[column]])[0] for column in values}
    if len(values) > 1 and not hours:
        limits.check_limit(len({*names.values()}), limits.MAX_STATIONS, "stations", columns.where)
        columns.take("remark", filter(columns.holds_words, columns.free))
    elif not options.station_column:
        stations = _complete_stations(columns, stations, values)
    if stations and options.time_format == "rows":
        raise HeavytailError(
            f"{columns.where}: column {columns.names[stations[0]]!r} names stations, but mi.read.time_format "
            "rows needs a column for each station. Give each row its time instead."
        )
    columns.take("unused", columns.free)
    # An unnamed column cannot be a station in a long table, nor does "type" name a column called NO2.
    spare = (columns.having("empty") if stations or hours else []) + (
        columns.having("pollutant") if quantities else []
    )
    columns.roles |= dict.fromkeys(spare, "unused")
    judged = {flag: (kind, [c for c in own or values if c in names]) for flag, (kind, own) in flags.items()}
    return Layout(columns, date, clock, hours, stations, names, judged, filters, quantities)


def _take_descriptions(columns: Columns, times: list[int]) -> None:
    """Take the columns that say something of a reading: its row's number, its pollutant and its unit."""
    whens = {tuple(cell_at(cells, column) for column in times) for _, cells in columns.sample}
    first = int(columns.options.time_format == "rows")  # of the file's own columns
    for column in columns.free.keys() & {first, *columns.known_as("row number")}:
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
    """Each free column's name, the station first, with what the rows beside the header say of it."""
    labels = {column: [name] for column, name in columns.free.items()}
    names = {*columns.free.values()}
    are_clear = len(names) == len(labels) and not all(map(is_generic, names))
    above = [cells for line, cells in columns.sheet.head if line < columns.header[0]]
    above = [cells for cells in above if filled_width(cells) > 1]  # not a title or a comment
    above = [cells for cells in above if word_of(cells[0]) not in WORDS["coordinate"] + WORDS["unused"]][-1:]
    untimed = takewhile(lambda row: not text_of(cell_at(row[1], date))[:1].isdigit(), columns.sample)
    below = [cells for _, cells in untimed if not any(map(meanings, cells))]
    for cells in above + below[: None if are_clear else 1]:
        is_full = not text_of(cells[0]) or (len(cells) == len(columns.names) and filled_width(cells) > 2)
        texts = [text_of(cell_at(cells, column)) for column in range(date + 1, len(columns.names))]
        if not is_full or (are_clear and not any(map(_says_what, texts))):
            continue
        if cells in above or not are_clear:  # a merged cell spans the empty ones after it
            texts = list(accumulate(texts, lambda last, text: str(text or last), initial=""))[1:]
        for column, text in enumerate(texts, date + 1):
            labels.get(column, []).extend([f"({text})" if are_clear else text] if text else [])
    return labels if are_clear else {c: sorted(parts, key=is_generic) for c, parts in labels.items()}


def _says_what(text: str) -> bool:
    """Whether a cell names a quantity or a unit of pollutants, and nothing else."""
    quantity, rest = mention(text, False)
    return not rest and bool(quantity or _CONCENTRATION.search(phrase_of(text)))


def _check_alike(columns: Columns, labels: dict[int, str]) -> None:
    """Refuse a wide table's columns that their unit, or their name, sets apart from the stations."""
    phrases = {column: phrase_of(label) for column, label in labels.items()}
    others = [column for column, phrase in phrases.items() if not _CONCENTRATION.search(phrase)]
    odd = (
        [column for column in others if labels[column].endswith((")", "]"))]
        if len(others) < len(labels)
        else []
    )
    cause = "is in another unit than the concentrations"
    if not odd:  # such as "Dunmere unc" beside "Dunmere", and likewise for every other station
        plain, extended = {*phrases.values()}, defaultdict(list)
        for column, words in ((column, phrase.split()) for column, phrase in phrases.items()):
            for size in range(1, min(len(words), 12)):
                for stem, affix in ((words[:size], words[size:]), (words[size:], words[:size])):
                    if " ".join(stem) in plain and not affix[-1].isdigit():
                        extended[" ".join(affix)].append(column)
        stations = len(labels) - len({column for group in extended.values() for column in group})
        odd = sorted({c for group in extended.values() if len(group) >= stations > 1 for c in group})
        cause = "repeats the name of another, as a flag or a statistic of it would"
    if names := [columns.names[column] for column in odd]:
        raise no_stations(columns.where, names, cause)


def _check_all_readings(columns: Columns) -> None:
    """Without a header, only its decimals show that a column holds no stations' numbers, counter or flags."""
    bare = [c for c in columns.free if columns.holds_names(c) or "".join(columns.cells(c)).isdecimal()]
    if bare and not (len(columns.free) == 2 and any(map(columns.holds_names, bare))):
        raise HeavytailError(
            f"{columns.where}: the columns {listed([columns.names[c] for c in bare], 8)} may be no stations. "
            "If one names each row's station, set mi.read.station_column and mi.read.value_column to the "
            'numbers of their columns. If each is a station, set mi.read.value_column to "*".'
        )


def _choose_values(
    columns: Columns, labels: dict[int, list[str]], is_long: bool
) -> tuple[list[int], set[str]]:
    """The columns of readings and their quantity; or none, and the quantities that there are instead."""
    wanted = quantity_of(columns.options.pollutant)
    kinds = ("coordinate", "area", "name") if is_long else ("coordinate",)
    apart = [column for kind in kinds for column in columns.known_as(kind)]
    if len(labels) == 2 and not is_long:  # two stations, or a station's name and its reading
        apart += [*columns.known_as("name"), *filter(columns.holds_names, labels)][:1]
    numeric = [column for column in labels if column not in apart and not columns.holds_words(column)]
    quantities = column_quantities({column: " ".join(labels[column]) for column in numeric}, wanted)
    chosen = [column for column, own in quantities.items() if own.quantity == wanted]
    plain = [column for column, own in quantities.items() if not own.quantity]
    named = [column for column in columns.known_as("value") if column in quantities][:1]
    if is_long and (bare := [column for column in chosen if not quantities[column].rest]):
        chosen = bare
    elif named and (is_long or (not chosen and len(plain) <= 2)):  # among more, Reading is a town
        return named, {quantities[named[0]].quantity} - {""}

    # "Alder Road XYZ" is another quantity of the station in "Alder Road NO2". "Dunmere" could be anything.
    sites = {quantities[column].rest for column in chosen}
    loose = [c for c in plain if sites and not any(f" {s} " in f" {phrase_of(labels[c][0])} " for s in sites)]
    if loose and "" not in sites and not is_long:
        raise HeavytailError(
            f"{columns.where}: column {columns.names[chosen[0]]!r} holds {wanted}, but "
            f"{columns.names[loose[0]]!r} does not say what it holds. Name it in mi.read.ignore_columns, or "
            'the columns of readings in mi.read.value_column, where "*" is all.'
        )
    others = Counter(own.quantity for own in quantities.values() if own.quantity)
    pollutants = set(filter(is_pollutant, others))
    are_stations = len(plain) > len(pollutants) and len(plain) >= max(others.values(), default=0)
    if others and not chosen and not are_stations:
        return [], pollutants or set(others)
    if not (values := chosen or plain) or (is_long and len(values) > 1):
        names = [columns.names[column] for column in values[:8]]
        cause = f"any of {names} could hold the" if names else "no column is left for"
        hours = " If they are a day's hours, set mi.read.hour_columns: true." if len(values) >= 24 else ""
        raise HeavytailError(f"{columns.where}: {cause} readings. Set mi.read.value_column.{hours}")
    if not chosen:
        _check_alike(columns, {column: " ".join(labels[column]) for column in values})
    return values, {wanted} if chosen else set()


def _complete_stations(columns: Columns, stations: list[int], values: list[int]) -> list[int]:
    """With one reading a row and time, all the columns that together name its station."""
    areas = columns.known_as("area")
    stations = stations + columns.take("station", areas + (columns.known_as("wider area") if areas else []))
    if not stations and isinstance(columns.sheet, Unfolded):
        before = [c for c in columns.free if c < columns.sheet.leading]
        before = [c for c in before if c not in columns.known_as("coordinate")]
        stations = columns.take("station", [*filter(columns.holds_names, before), *before][:1])
    elif not stations and len(columns.free) == 1 and values:
        is_beside_value = columns.words[values[0]] in WORDS["value"]
        if is_beside_value or columns.known_as("name") or columns.holds_names(*columns.free):
            return columns.take("station", columns.free)
    return sorted(stations or columns.take("station", columns.known_as("coordinate")))
