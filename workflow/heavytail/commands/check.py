"""`heavytail check`: trying an algorithm, an operator or a problem on small cases.

Each check returns what it found, or raises `HeavytailError`. A later check rests on the earlier ones.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from heavytail.commands.check_common import NotApplicable
from heavytail.commands.check_problems import problem_checks
from heavytail.commands.check_solvers import algorithm_checks, operator_checks
from heavytail.core.parameters import REQUIRED, Parameters, declared_by
from heavytail.core.written import read_assignment
from heavytail.errors import HeavytailError
from heavytail.problems.registry import examples, kinds
from heavytail.runtime import user_code
from heavytail.search.operators import BUILT_IN_NAME, Operator


class Finding(NamedTuple):
    verdict: str  # "ok", "skipped" or "FAILED"
    check: str
    detail: str


def report(spec: str, kind: str | None = None, assignments: Sequence[str] = ()) -> bool:
    """Print a line for each check as it ends, and return whether all passed."""
    given = dict(read_assignment(assignment, "--set") for assignment in assignments)
    file, name = user_code.split_spec(spec) if ".py:" in spec else (None, spec)
    if file:
        kind = kind or _kind_of(user_code.load(file, name, "function", Operator), given, spec)
    elif (kind := kind or _built_in_kind(spec)) == "problem" and spec in kinds() and not given:
        if not examples(spec):
            raise HeavytailError(f"{spec} declares no EXAMPLES, so name an instance, as in {spec}:<file>.")
        spec, given = examples(spec)[0]
    print(f"Checking the {kind} {spec}", flush=True)
    for finding in findings(spec, kind, given):
        print(f"{finding.verdict:9}{finding.check:13}{finding.detail}", flush=True)
    return finding.verdict != "FAILED"


def findings(spec: str, kind: str, given: Parameters) -> Iterator[Finding]:
    """Up to the first failure."""
    checks_of = {"algorithm": algorithm_checks, "operator": operator_checks, "problem": problem_checks}
    for name, check in checks_of[kind](spec, given).items():
        try:
            yield Finding("ok", name, check())
        except NotApplicable as reason:
            yield Finding("skipped", name, str(reason))
        except (Exception, SystemExit) as error:
            said = error if isinstance(error, HeavytailError) else user_code.describe(error, _file(spec))
            yield Finding("FAILED", name, str(said))
            return


def _file(spec: str) -> str:
    return str(user_code.split_spec(spec)[0])


def _built_in_kind(spec: str) -> str:
    if spec.partition(":")[0] in kinds():
        return "problem"
    return "operator" if re.fullmatch(BUILT_IN_NAME, spec) else "algorithm"


def _kind_of(definition: Any, given: Parameters, spec: str) -> str:
    """By the arguments left to supply: none to a problem, n to an operator, and two to an algorithm."""
    if isinstance(definition, Operator):
        return "operator"
    needed = [
        name for name, default in declared_by(definition).items() if default is REQUIRED and name not in given
    ]
    if len(needed) > 2:
        raise HeavytailError(
            f"{spec} needs {', '.join(needed)}. Give its parameters with --set, or say what it is with --as."
        )
    return ("problem", "operator", "algorithm")[len(needed)]
