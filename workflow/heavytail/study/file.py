"""Reading a config file, and naming the line of a fault in it."""

from pathlib import Path
from typing import Any

import yaml

from heavytail.core.files import PathLike
from heavytail.core.written import read_yaml
from heavytail.errors import HeavytailError


def read_config(path: PathLike) -> dict[str, Any]:
    """The settings in a YAML or JSON file, for `load_study`. They still hold the words of `core.written`."""
    text = _text(path)
    if text.lstrip("\ufeff \t\r\n").startswith("{"):  # in JSON, a tab is as good as a space
        text = text.replace("\t", " ")
    try:
        settings = read_yaml(text, lambda line: f"{path}, line {line}")
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise HeavytailError(
            f"{path}{f', line {mark.line + 1}' if mark else ''}: not valid YAML "
            f"({getattr(error, 'problem', error)}). Indent with plain spaces, and put one after each colon."
        ) from error
    if not isinstance(settings, dict):
        raise HeavytailError(f"{path}: holds no settings. Write them as lines such as `study: mine`.")
    return settings


def _text(path: PathLike) -> str:
    try:
        content = Path(path).read_bytes()
        if b"\0" in content[:4]:  # with or without a byte order mark
            raise HeavytailError(f"{path}, line 1: it is UTF-16, but Snakemake reads only UTF-8. Save it so.")
        return content.decode("utf-8")
    except OSError as error:
        raise HeavytailError(f"{path}: cannot be read ({error.strerror})") from error
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise HeavytailError(f"{path}, line {line}: Snakemake reads only UTF-8. Save the file so.") from error
