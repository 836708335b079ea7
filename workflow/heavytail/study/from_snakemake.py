"""The settings as they were written, in place of what Snakemake has made of them.

Snakemake reads config files as plain YAML, and nearly all that follows `--config` as text. It keeps the
files' names and the arguments, also in the jobs that it starts on a cluster, so both are read again here.
"""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import Any

from heavytail.core.written import Word, read_assignment
from heavytail.errors import HeavytailError
from heavytail.study.file import read_config
from heavytail.study.settings import merged

log = logging.getLogger(__name__)


def written_config(
    config: Mapping[str, Any], files: Sequence[Any], workflow: Any, snakemake: Any
) -> Mapping[str, Any]:
    """`config` with its words, wherever it is what a file or the command line gave."""
    try:
        given = workflow.config_settings
        # Those of the command line go over those of a `configfile:` directive.
        files = [file for file in files if file not in given.configfiles] + given.configfiles
        parsed = list(map(snakemake.common.configfile.load_configfile, files))
        parsed.append(snakemake.cli.parse_config(arguments := given.config_args))
    except Exception:
        log.warning("heavytail: this version of Snakemake hides the written settings. Put labels in quotes.")
        return config
    written = [*map(read_config, files), reduce(merged, map(_argument, arguments), {})]
    # Only Snakemake can fill in a template.
    written = [
        theirs if "__use_yte__" in ours else ours for theirs, ours in zip(parsed, written, strict=True)
    ]
    return with_words(config, reduce(merged, parsed, {}), reduce(merged, written, {}))


def check_forwarding(workflow: Any) -> None:
    """Refuse arguments of `--config` that Snakemake's quoting would change on their way to a cluster."""
    for argument in getattr(getattr(workflow, "config_settings", None), "config_args", ()):
        if re.search(r"[$`\\]", repr(argument)):
            raise HeavytailError(
                f"--config {argument.partition('=')[0]}: a cluster's jobs would get another value, since it "
                "has $, `, \\, a line break, or both kinds of quotes. Put it in a config file."
            )


def _argument(argument: str) -> dict[str, Any]:
    name, value = read_assignment(argument, "--config")
    if isinstance(value, str) and value.startswith(("[", "{")):  # Snakemake drops quotes around these
        name, value = read_assignment(f"{name}={value}", "--config")
    elif name == "seed" and str(value).isdigit():  # as a loop in the shell may pad it
        value = Word(str(value).lstrip("0") or "0")
    return {name: value}


def with_words(config: Mapping[str, Any], parsed: Mapping[str, Any], written: Mapping[str, Any]) -> Any:
    """`parsed` and `written` are two readings of all that was written.

    As a module, the workflow gets some part of that as its `config`, and perhaps with changes from Python.
    """
    config, parts = merged({}, config), list(_parts(parsed, written))
    matches = [sum(part[key] == value for key, value in config.items() if key in part) for part, _ in parts]
    most = max(matches)
    closest = (
        [part for part, count in zip(parts, matches, strict=True) if count == most] if most else parts[:1]
    )
    first, *others = (_restored(config, *part) for part in closest)
    if any(other != first for other in others):
        raise HeavytailError(
            "two parts of the config are the same to Snakemake, but are spelled differently, and either may "
            "be this module's. Put names such as 1.10 and 2_1 in quotes."
        )
    return first


def _parts(parsed: Any, written: Any) -> Iterator[tuple[Mapping[str, Any], Mapping[str, Any]]]:
    """Each mapping, at any depth, in both readings."""
    if isinstance(parsed, Mapping) and isinstance(written, Mapping):
        yield parsed, written
        for key in (key for key in parsed if key in written):
            yield from _parts(parsed[key], written[key])
    elif isinstance(parsed, list) and isinstance(written, list):
        for items in zip(parsed, written, strict=False):
            yield from _parts(*items)


def _restored(value: Any, parsed: Any, written: Any) -> Any:
    if value == parsed:
        return written
    if not all(isinstance(reading, Mapping) for reading in (value, parsed, written)):
        return value
    return {
        key: _restored(item, parsed[key], written[key]) if key in parsed and key in written else item
        for key, item in value.items()
    }
