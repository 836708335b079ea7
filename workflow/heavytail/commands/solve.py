"""`heavytail solve`: `maximize` for an instance by its name. The labels go to standard output."""

import argparse
import csv
import shlex
import signal
import sys
from functools import partial
from numbers import Real
from typing import Any

from heavytail.core.parameters import STARTS, declared_by
from heavytail.core.written import Word, read_assignment, resolved, unquoted
from heavytail.errors import HeavytailError

ABOUT = "find a good set for one instance, and print its labels"


def add_command(commands: Any) -> None:
    add = commands.add_parser("solve", help=ABOUT, description=ABOUT).add_argument
    labels: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "LABEL"}
    assignments: dict[str, Any] = {"action": "append", "default": [], "metavar": "NAME=VALUE"}
    add("instance", help="such as mi:stations.csv, maxcut:roads.txt or my.py:problem")
    add("-k", "--k", type=int, help="choose at most so many elements")
    add("--at-least", type=int, help="choose at least so many elements")
    add(
        "--capacity",
        type=partial(unquoted, where="--capacity"),
        help="the most that the chosen elements may cost together",
    )
    add(
        "--costs",
        type=partial(unquoted, where="--costs"),
        metavar="FILE",
        help="a table of labels and costs, or one cost on each line; or one number for all",
    )
    add("--costs-read", **assignments, help="a setting for reading the costs, such as cost_column=price")
    add("--variances", type=partial(unquoted, where="--variances"), help="a file like --costs, or one number")
    add("--variances-read", **assignments, help="a setting for reading the variances")
    add("--kappa", type=partial(unquoted, where="--kappa"), help="the cost is Σ costs + kappa·√(Σ variances)")
    add("--required", **labels, help="elements that the set must have")
    add("--forbidden", **labels, help="elements that the set must lack")
    add("--start", **labels, help="random, empty, or the labels of the set to start from")
    add("--algorithm", help="default: greedy, and then solvers that improve on its set")
    add("--operator", help="the mutation operator; without --algorithm, that of the (1+1) EA")
    add("--evaluations", type=float, help="the budget; default: by the number of elements")
    add("--seconds", type=float, help="search for at most so long, not counting reading and compiling")
    add("--target", type=float, help="stop at this value")
    add("--seed", type=int, default=1, help="default: 1")
    add("--mirror", metavar="FOLDER", action="append", help="has the data that the instance names")
    add("--with", **assignments, dest="parameters", help="a parameter of the instance or of the algorithm")
    add("--set", **assignments, dest="read", help="a setting for reading the file, as in heavytail inspect")
    add("--front", action="store_true", default=None, help="print the best set for each cost, as CSV")
    add("--quiet", action="store_true", help="show no progress")


def _arguments(options: argparse.Namespace) -> tuple[dict[str, Any], dict[str, Any]]:
    """The first argument of `maximize`, and the others by name."""
    from heavytail.commands.inspect import reading_settings
    from heavytail.library import maximize
    from heavytail.problems.registry import needs_of

    given = {name: value for name, value in vars(options).items() if value is not None}
    for name in "command", "version", "instance", "quiet", "parameters", "costs_read", "variances_read":
        del given[name]
    if len(start := given.get("start", [])) == 1 and start[0] in STARTS:
        given["start"] = start[0]
    for name in (name for name in ("costs_read", "variances_read") if vars(options)[name]):
        given[name] = reading_settings(vars(options)[name], f"--{name.replace('_', '-')}")
    given |= {"read": reading_settings(options.read), "progress": not options.quiet}
    own = {}
    for name, value in (read_assignment(assignment, "--with") for assignment in options.parameters):
        if name in needs_of(options.instance, options.mirror).parameters:  # also if it is called seed
            own[name] = value
        else:
            given[name] = resolved(value, Word.meaning) if name in declared_by(maximize) else value
    return {"use": options.instance, "with": own}, given


def _in_order(labels: frozenset[Any]) -> list[Any]:
    return sorted(labels, key=lambda label: (0, label) if isinstance(label, Real) else (1, str(label)))


def main(options: argparse.Namespace) -> None:
    from heavytail.library import maximize
    from heavytail.search.watching import shown

    former = signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler would wait for compiled code
    try:
        instance, given = _arguments(options)
        result = maximize(instance, **given)
    except HeavytailError as error:
        sys.exit(f"heavytail: {error}")
    finally:
        signal.signal(signal.SIGINT, former)
    if result.front is None:
        for label in _in_order(result.best):
            print(label)
    else:
        rows = (
            [shown(cost), shown(value), shlex.join(map(str, _in_order(chosen)))]
            for cost, value, chosen in result.front
        )
        csv.writer(sys.stdout, lineterminator="\n").writerows([["cost", "value", "labels"], *rows])
    summary = f"{len(result.best):,} elements with the value {shown(result.value)}"
    if result.bound is not None:
        summary += (
            "; that is optimal" if result.bound == result.value else f"; no set exceeds {shown(result.bound)}"
        )
    sys.stdout.flush()
    print(f"{summary}.", file=sys.stderr)
