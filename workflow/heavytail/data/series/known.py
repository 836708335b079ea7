"""What all parts of the reader know beforehand: the settings, and the names in `known.yaml`."""

import re
from pathlib import Path
from types import SimpleNamespace

import yaml

Options = SimpleNamespace  # the settings under `mi.read`; their schema has the meanings and defaults
UNTIMED = ("rows", "columns")  # the values of `time_format` for tables without times
PARTS_OF_TIME = "If the time is spread over several columns, list them in mi.read.time_column."

KNOWN = yaml.load(Path(__file__).with_name("known.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)
WORDS = {role: text.split() for role, text in KNOWN["columns"].items()}


def as_list(setting: object) -> list[str]:
    """The names in a setting that takes one or several."""
    return [] if setting is None else [*map(str, setting if isinstance(setting, list | tuple) else [setting])]


def words_pattern(pattern: str) -> re.Pattern[str]:
    """A pattern of the table of known names, to find as whole words in a phrase."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
