"""The `heavytail` command: the workflow, for those who installed the package and have no checkout."""

import argparse
import os
import sys
import tempfile
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import platformdirs

from heavytail.bundle import ROOT
from heavytail.commands import solve
from heavytail.commands.init import init
from heavytail.errors import HeavytailError
from heavytail.study.check import CONFIG_FLAGS, check_config_files

OWN_CONFIG = Path("config", "config.yaml")


def snakemake_arguments(given: Sequence[str], own_config: Path | None = None) -> list[str]:
    """The user's arguments, with the Snakefile named and `own_config` beneath any other config file."""
    arguments = ["--snakefile", str(ROOT / "Snakefile")]
    if own_config is None:
        return [*arguments, *given]
    # Before --snakefile, which ends the list of files. A later --configfile replaces this one.
    arguments = ["--configfile", str(own_config), *arguments]
    for argument in given:
        flag, _, value = argument.partition("=")
        if flag in CONFIG_FLAGS:
            arguments += [flag, str(own_config)]
            if value:
                arguments += [value, "--snakefile", str(ROOT / "Snakefile")]
        else:
            arguments.append(argument)
    return arguments


def run(given: Sequence[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    own_config = OWN_CONFIG if OWN_CONFIG.is_file() else None
    if own_config:
        print(f"Using the settings in {own_config}.", file=sys.stderr, flush=True)
    arguments = snakemake_arguments(given, own_config)
    check_config_files(arguments)
    _find_cache()
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *arguments])


def _find_cache() -> None:
    """Without a cache that they can write to, Snakemake ends in a trace and Matplotlib warns in each job."""
    usual = platformdirs.user_cache_path("snakemake")
    if _is_writable(usual):
        return
    here = Path(".heavytail").absolute()
    os.environ["XDG_CACHE_HOME"] = str(here)
    os.environ.setdefault("MPLCONFIGDIR", str(here / "matplotlib"))
    if not _is_writable(platformdirs.user_cache_path("snakemake")):
        sys.exit(
            f"heavytail: cannot write to {usual}. Set HOME or XDG_CACHE_HOME to a folder that allows it."
        )
    print(f"Cannot write to {usual}, so caches go to .heavytail in this folder.", file=sys.stderr, flush=True)


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="heavytail",
        description="Heavy-tailed mutation for the (1+1) EA, as a Snakemake workflow.",
        epilog="To run the demo study in the current folder: heavytail run --cores all",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(dest="command")
    commands.add_parser(
        "run",
        help=f"run the workflow here, with {OWN_CONFIG} if there is one; all arguments go to Snakemake",
    )
    copying = "copy the configs and profiles for editing; never overwrites"
    commands.add_parser("init", help=copying, description=copying).add_argument(
        "folder", nargs="?", type=Path, default=Path(), help="where to (default: the current folder)"
    )
    reading = (
        "show how a file of a graph, time series or costs is read, and the settings that fix this reading"
    )
    inspect = commands.add_parser("inspect", help=reading, description=reading)
    inspect.add_argument("file", type=Path, help="the file, or a folder of time series")
    inspect.add_argument(
        "--as",
        dest="kind",
        choices=("graph", "series", "costs"),
        help="default: graph or series, by its content",
    )
    inspect.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a setting of dicut.read, mi.read or costs_read, such as 'columns=[2, 3]'; may be repeated",
    )
    solve.add_command(commands)
    trying = "try an algorithm, an operator or a problem on small cases"
    check = commands.add_parser("check", help=trying, description=trying)
    check.add_argument("function", metavar="NAME", help="FILE.py:NAME, or the name of a built-in one")
    kinds = ("algorithm", "operator", "problem")
    check.add_argument("--as", dest="kind", choices=kinds, help="default: by its number of arguments")
    check.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="a parameter; may be repeated"
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["run"]:
        return run(arguments[1:])
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.version:
        print(f"heavytail {version('heavytail')}")
    elif options.command == "init":
        try:
            init(options.folder)
        except OSError as error:
            sys.exit(f"heavytail init: cannot write {error.filename}: {error.strerror}")
    elif options.command == "inspect":
        from heavytail.commands.inspect import inspect

        try:
            print(inspect(options.file.expanduser(), options.kind, options.set))
        except HeavytailError as error:
            sys.exit(f"heavytail: {error}")
    elif options.command == "solve":
        solve.main(options)
    elif options.command == "check":
        from heavytail.commands.check import report

        try:
            if not report(options.function, options.kind, options.set):
                sys.exit(1)
        except HeavytailError as error:
            sys.exit(f"heavytail: {error}")
    else:
        parser.error("name a command: run, solve, init, inspect or check")


if __name__ == "__main__":
    main()
