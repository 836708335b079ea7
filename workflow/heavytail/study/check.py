"""Check the config files of a Snakemake command line. envs/run calls this module with one."""

import sys
from collections.abc import Sequence
from itertools import takewhile

from heavytail.errors import HeavytailError
from heavytail.study.file import read_config

CONFIG_FLAGS = ("--configfile", "--configfiles")


def config_files(arguments: Sequence[str]) -> list[str]:
    """The files that Snakemake will read: those of the last --configfile."""
    files = []
    for index, argument in enumerate(arguments):
        flag, _, value = argument.partition("=")
        if flag in CONFIG_FLAGS:
            following = takewhile(lambda word: not word.startswith("-"), arguments[index + 1 :])
            files = [value] if value else list(following)
    return files


def check_config_files(arguments: Sequence[str]) -> None:
    """Snakemake reads these before the workflow can, and answers some faults with a trace."""
    try:
        for place, file in enumerate(config_files(arguments)):
            (_read_unless_target if place else read_config)(file)
    except HeavytailError as error:
        sys.exit(f"heavytail: {error}")


def _read_unless_target(file: str) -> None:
    try:
        read_config(file)
    except HeavytailError as error:
        raise HeavytailError(f"{error}\nIf {file} is a target, write it before --configfile.") from None


if __name__ == "__main__":
    check_config_files(sys.argv[1:])
