"""From the text of a time to the reading of a clock, and its offset from UTC if it has one."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from heavytail.data.series.known import KNOWN, UNTIMED, Options
from heavytail.data.tabular.cells import Cell, ascii_of, cached, shown
from heavytail.data.tabular.numbers import meanings, to_float
from heavytail.errors import HeavytailError

# Only abbreviations with one meaning: CST, BST and IST each have several.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2}
_ZONES |= {"eet": 2, "eest": 3, "edt": -4, "est": -5, "pdt": -7, "pst": -8}
_YEARS = range(1700, 2201)  # databases write 0001-01-01 or 9999-12-31 for no date
_COUNTS = {"unix": (datetime(1970, 1, 1), 1), "excel": (datetime(1899, 12, 30), 86400)}

_MONTH = rf"(?:{'|'.join(KNOWN['months'])})(?![a-zà-ü])\.?"
# UK-AIR starts provisional rows with ##.
_DATE = rf"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ |\#\#(?=\d\d-))?
    (?P<date>\d{{4}}(?P<s>[-/.])\ ?\d\d?(?P=s)\ ?\d\d?\.? | \d{{4}}\ ?年\ ?\d\d?\ ?月\ ?\d\d?\ ?日
    | \d\d?(?P<t>[-/.])\ ?\d\d?(?P=t)\ ?\d\d(?:\d\d)?
    | \d\d?(?:st|nd|rd|th|\.)?[-/\ ]?{_MONTH}[-/,\ ]*\d\d(?:\d\d)?
    | {_MONTH}[-/\ ]\d\d?(?:st|nd|rd|th)?[-/,\ ]+\d\d(?:\d\d)?
    | (?P<packed>(?:19|20)\d\d[01]\d[0-3]\d))"""
_CLOCK = r"""(?P<before>上午|下午)?\ ?(?P<hour>\d\d?)
    (?:[:.h时]?(?P<minute>\d\d)(?:[:.分]?(?P<second>\d\d(?:[.,]\d+)?))?)?[时分秒h]?
    \ ?(?P<after>[ap]\.?m\.?)?"""
_ZONE = rf"\ ?(?P<zone>{'|'.join(_ZONES)})?\ ?(?:(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?"
_BETWEEN = r"(?:[t_\ ]|,\ ?|(?<=日)|(?(packed)|(?!)))"
_TIME = re.compile(rf"{_DATE}(?:{_BETWEEN}{_CLOCK}{_ZONE})?", re.VERBOSE | re.ASCII)
_YEAR = r"(?P<year>(?:1[7-9]|2[01])\d\d)"
_PART = rf"(?:(?P<quarter>q[1-4]|[1-4]q)|m?(?P<month>0?[1-9]|1[0-2])月?|(?P<name>{_MONTH}))"
_PERIODS = [  # 2001, 2001-04, 200104, 2001 Q2; and April 2001, 04.2001
    re.compile(rf"{_YEAR}(?:(?:[-/_:年 ]+|(?=\D|\d\d)){_PART})?"),
    re.compile(rf"{_PART}(?:[-/_., ]+|(?<=\D)){_YEAR}"),
]
_TIME_OF_DAY = re.compile(rf"(?=.*[:时]|\d\d?\.[0-5]\d\.00$|.*m$){_CLOCK}{_ZONE}", re.VERBOSE | re.ASCII)
_HOUR = re.compile(
    r"(?:h|hr|hour|he|hora|stunde|x)?[ _]?(?P<hour>[0-2]?\d)(?::?(?P<minute>[03]0|[14]5)(?::00)?)?"
    r" ?(?:h|时|uhr|(?P<half>[ap])m)?(?: ?- ?\d\d?(?::\d\d)?h?)?",
    re.ASCII,
)


class Moment(NamedTuple):
    """A time as written, to the nearest second."""

    clock: datetime
    offset: timedelta | None


def is_time(cell: Cell, options: Options) -> bool:
    """Whether a cell has the form of a date, perhaps with a time of day, or of a period that is no number."""
    if options.time_format is None:
        return bool(_match(cell) or (is_period(cell) and not meanings(cell)))
    try:
        return bool(_formatted(ascii_of(cell), options.time_format))
    except (ValueError, OverflowError):
        return False


def is_period(cell: Cell) -> bool:
    """Whether a cell may be a month or quarter with its year, or a year."""
    return bool(_period(cell))


def month_of(name: Cell) -> int | None:
    """The number of the month with this name."""
    word = ascii_of(name).lower().rstrip(".")
    return next((i for i, form in enumerate(KNOWN["months"], 1) if re.fullmatch(form, word)), None)


def is_time_of_day(cell: Cell) -> bool:
    """Whether a cell is like 14:00 or 14.00.00, with no date."""
    return bool(_TIME_OF_DAY.fullmatch(ascii_of(cell).lower()))


def minutes_of(name: str) -> int | None:
    """The time of day that a column's name may stand for: `H07`, `7`, `07:00`, `7-8` or `7 AM`."""
    if not (match := _HOUR.fullmatch(ascii_of(name).lower().partition("//")[0])):
        return None
    hour = int(match["hour"]) % 12 + 12 * (match["half"] == "p") if match["half"] else int(match["hour"])
    return 60 * hour + int(match["minute"] or 0)


def bare_date(cell: Cell) -> str | None:
    """The date of a cell that has no time of day, or midnight as spreadsheets add it."""
    match = _match(cell)
    bare = match and not re.search("[1-9]", match.string[match.end("date") :])
    return match["date"] if match and bare else None


def parse_times(places: Mapping[str, str], options: Options) -> list[Moment]:
    """The moment of each text in `places`, which says where it first occurs. Sets the date order."""
    order = options.date_order = None if options.time_format else options.date_order or _date_order(places)
    moments, lengths = [], dict[int, str]()
    for text, place in places.items():
        period = None if options.time_format else _period(text)
        lengths.setdefault(period[1] if period else 0, f"{place}: {shown(text)}")
        try:
            if period:
                moments.append(Moment(period[0], None))
            elif options.time_format:
                moments.append(_formatted(ascii_of(text), options.time_format))
            elif match := _match(text):
                moments.append(Moment(_day(match, order) + _time_of_day(match), _offset(match)))
            else:
                raise ValueError("write it like 2019-04-05 14:00, or set mi.read.time_format")
            if moments[-1].clock.year not in _YEARS:
                raise ValueError(f"its year is not from {_YEARS[0]} to {_YEARS[-1]}")
        except (ValueError, OverflowError) as error:
            raise HeavytailError(f"{place}: {shown(text)} is no valid time: {error}.") from None
    if len(lengths) > 1:
        cause = "are periods of different lengths. Keep one kind, by mi.read.where or a # before other rows"
        raise HeavytailError(f"{' and '.join(lengths.values())} {cause}.")
    return moments


@cached
def _period(cell: Cell) -> tuple[datetime, int] | None:
    """The first day of a month, quarter or year, and its length in months."""
    text = ascii_of(cell).lower().removesuffix(".0")
    if not (match := _PERIODS[0].fullmatch(text) or _PERIODS[1].fullmatch(text)):
        return None
    if match["quarter"]:
        return datetime(int(match["year"]), 3 * int(match["quarter"].strip("q")) - 2, 1), 3
    month = int(match["month"] or 0) or month_of(match["name"] or "")
    return datetime(int(match["year"]), month or 1, 1), 1 if month else 12


@cached
def _match(cell: Cell) -> re.Match[str] | None:
    text = ascii_of(cell).lower()
    return _TIME.fullmatch(text) if len(text) < 70 else None


def _date_order(places: Mapping[str, str]) -> str | None:
    """The order that the dates show by a day above 12; None if no date depends on it."""
    shows: dict[str, str] = {}
    doubtful = None
    for text, place in places.items():
        match = _match(text)
        if not (match and match["t"]):
            continue
        first, second, last = re.findall(r"\d+", match["date"])
        if len(last) == 2:
            cause = f"in {shown(text)}, the day, month or year could be first"
            raise HeavytailError(f"{place}: {cause}. Set mi.read.date_order to dmy, mdy or ymd.")
        if max(int(first), int(second)) > 12:
            shows.setdefault("dmy" if int(first) > 12 else "mdy", f"{place}: {shown(text)}")
        elif int(first) != int(second):
            doubtful = doubtful or f"{place}: {shown(text)}"
    if len(shows) == 2:
        raise HeavytailError("{dmy} is day-first, but {mdy} is month-first. Use one order.".format_map(shows))
    if doubtful and not shows:
        way = "Set mi.read.date_order to dmy or mdy."
        raise HeavytailError(f"{doubtful} could be day-first or month-first. {way}")
    return next(iter(shows), None)


def _day(match: re.Match[str], order: str | None) -> datetime:
    if match["packed"]:
        return datetime.strptime(match["packed"], "%Y%m%d")
    parts = re.findall(r"\d+", match["date"])
    if name := re.search(_MONTH, match["date"]):
        parts.insert(1, str(month_of(name[0])))
        order = "ymd" if order == "ymd" and len(parts[2]) == 2 else "dmy"
    elif not match["t"]:
        order = "ymd"
    elif order == "ymd" and len(parts[2]) == 4:
        raise ValueError("the year is last, but mi.read.date_order is ymd")
    fields = dict(zip(order or "dmy", parts, strict=True))
    year = int(fields["y"])
    if len(fields["y"]) <= 2:
        year += 2000 if year < 69 else 1900
    return datetime(year, int(fields["m"]), int(fields["d"]))


def _time_of_day(match: re.Match[str]) -> timedelta:
    hour, minute = int(match["hour"] or 0), int(match["minute"] or 0)
    second = to_float(match["second"] or "0")
    if half := match["before"] or match["after"]:
        if hour > 12:
            raise ValueError("AM and PM go with hours up to 12")
        hour = hour % 12 + (12 if half[0] in "p下" else 0)
    if minute > 59 or second >= 61 or (hour, minute, second) > (24, 0, 0):
        raise ValueError("no day has this time")
    return timedelta(hours=hour, minutes=minute, seconds=round(second))


def _offset(match: re.Match[str]) -> timedelta | None:
    if not match["sign"]:
        return timedelta(hours=_ZONES[match["zone"]]) if match["zone"] else None
    # 01:00-02:00 is far more often the hour that a reading covers than a time in the mid-Atlantic.
    is_iso = match["second"] or "t" in match.string[match.end("date") :]
    if match["sign"] == "-" and not is_iso and int(match["hours"]) == (int(match["hour"]) + 1) % 24:
        raise ValueError("this could be a range of hours. Keep its start, or write seconds before an offset")
    if int(match["hours"]) > 14 or _ZONES.get(match["zone"]):
        raise ValueError("no time zone has this offset")
    offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
    return offset if match["sign"] == "+" else -offset


def _formatted(text: str, form: str) -> Moment:
    if form in UNTIMED:  # `untimed` writes these; as times, they are a second apart
        if not text.startswith("step "):
            raise ValueError("it is no step")
        return Moment(datetime(1970, 1, 1) + timedelta(seconds=int(text[5:])), None)
    if form in _COUNTS:
        origin, seconds = _COUNTS[form]
        clock = origin + timedelta(seconds=round(to_float(text) * seconds))
        if clock.year < origin.year + 3:  # such as a row's number or a reading
            raise ValueError(f"it is too small for mi.read.time_format {form}")
        return Moment(clock, UTC.utcoffset(None) if form == "unix" else None)
    try:
        parsed = datetime.strptime(text, form)
    except re.error:
        raise ValueError("mi.read.time_format repeats a field") from None
    whole = parsed.replace(microsecond=0, tzinfo=None) + timedelta(seconds=round(parsed.microsecond / 1e6))
    return Moment(whole, parsed.utcoffset())
