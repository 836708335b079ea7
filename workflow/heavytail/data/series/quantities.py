"""Which pollutant, or which part of the weather, a name speaks of."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from heavytail.data.series.known import KNOWN, WORDS, words_pattern
from heavytail.data.tabular.cells import cached, key_of
from heavytail.data.tabular.headers import phrase_of, word_of

FILLER = words_pattern("|".join(KNOWN["filler"]))
_CLEAR = [(name, words_pattern(text)) for name, text in (KNOWN["pollutants"] | KNOWN["weather"]).items()]
_DOUBTFUL = [(name, words_pattern(text)) for name, text in KNOWN["doubtful"].items()]
_ANY = re.compile("|".join(pattern.pattern for _, pattern in _CLEAR + _DOUBTFUL))


class Mention(NamedTuple):
    """A name, taken apart: `Alder Road NO₂ (ppb)` has the quantity `NO2` and the rest `alder road`."""

    quantity: str  # empty if none is known
    rest: str


@cached
def mention(name: str, doubtful: bool = True, wanted: str = "") -> Mention:
    """What a name speaks of: a known quantity, perhaps by a `doubtful` word, or an unknown `wanted` one."""
    whole, rest, mentioned = phrase_of(name), phrase_of(re.sub(r"[(\[].*", "", name)), set()
    own = [(wanted, words_pattern(phrase_of(wanted)))] if wanted and mention(wanted).rest else []
    known = _CLEAR + _DOUBTFUL if doubtful else _CLEAR
    for quantity, pattern in own + known if _ANY.search(whole) else own:
        mentioned |= {match[0] if quantity == "statistic" else quantity for match in pattern.finditer(whole)}
        whole, rest = pattern.sub("", whole), pattern.sub("", rest)
    return Mention(" ".join(sorted(mentioned)), " ".join(FILLER.sub("", rest).split()))


def quantity_of(cell: str, column: str = "") -> str:
    """What a cell in a column of pollutants, or the setting, stands for. Unknown names stay as they are."""
    cell = KNOWN["pollutant codes"].get(column, {}).get(key_of(cell.rpartition("/")[2]), cell)
    quantity, rest = mention(cell)
    return quantity if quantity and not rest else cell


def is_pollutant(quantity: str) -> bool:
    """Whether a quantity is a pollutant itself, and neither weather nor a statistic."""
    return quantity in KNOWN["pollutants"]


def is_generic(name: str) -> bool:
    """Whether a column's name says what it holds, but not where."""
    return word_of(name) in WORDS["value"] or not mention(name).rest


def column_quantities(names: Mapping[int, str], wanted: str = "") -> dict[int, Mention]:
    """What each column of a header measures. Its other names decide the doubts."""
    clear = {column: mention(name, False, wanted) for column, name in names.items()}
    mentions = {column: mention(name, True, wanted) for column, name in names.items()}
    # "Denver CO" is a station, unless there is "Denver" or "Denver NO2" too.
    doubtful_words = defaultdict(set)
    for column, (_, rest) in mentions.items():
        doubtful_words[rest].add(frozenset(clear[column].rest.split()))
    mentions |= {c: clear[c] for c, (_, rest) in mentions.items() if rest and len(doubtful_words[rest]) == 1}

    weather = [column for column, own in mentions.items() if own.quantity in KNOWN["weather"]]
    if len(weather) == 1 and word_of(names[weather[0]]) in KNOWN["weak"].split():
        mentions[weather[0]] = clear[weather[0]]

    # "O3" is a station among O1 and O2, and "T" is one among A and B, unless there is more weather.
    has_weather = any(own.quantity in KNOWN["weather"] for own in clear.values())
    shapes = {column: _shape(word_of(name), has_weather) for column, name in names.items()}
    of_stations = {shapes[column] for column, own in mentions.items() if not own.quantity} - {None}
    return {c: own._replace(quantity="") if shapes[c] in of_stations else own for c, own in mentions.items()}


@cached
def _shape(word: str, numbered_only: bool) -> str | None:
    if len(word) <= 2 and word.isalpha() and not numbered_only:
        return "a" * len(word)
    return shape if (shape := re.sub(r"\d+", "0", word)) != word else None
