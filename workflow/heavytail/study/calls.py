"""What a rule hands to Snakemake in order to call a function of the package."""

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

from heavytail.errors import HeavytailError
from heavytail.runtime.command import Call, as_text, code_version, module_of, record_of

Wildcards = Any  # Snakemake's: they have attributes, and `get`
Directive = dict[str, Any]  # the keywords of `params` or `resources`
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Caller(NamedTuple):
    python: str  # the command that starts it
    by_dates: Callable[[], bool] = lambda: False  # whether the user has asked to go by dates alone

    def __call__(
        self,
        function: str,
        /,
        uses: Any = (),
        reads: Iterable[Path] = (),
        untracked: Mapping[str, Any] = {},
        **settings: Any,
    ) -> Directive:
        """The `params` with which `shell: CALL` runs a function of the package, as `script:` would a file.

        The function gets the rule's input, output and wildcards, and the `settings` as its params. The job is
        repeated when a setting changes, or the function's code, or a further module that it `uses`, or one of
        the package's files that it `reads`. Each argument may be a function of the wildcards.
        """
        files = list(map(str, reads))

        def modules(wildcards: Wildcards) -> list[str]:
            return [module_of(function), *for_job(uses, wildcards)]

        def tracked(wildcards: Wildcards) -> str:
            return as_text(
                {name: for_job(value, wildcards) for name, value in settings.items()}, sort_keys=True
            )

        def code(wildcards: Wildcards) -> str:
            return code_version(modules(wildcards), files)

        def command(wildcards: Wildcards, input: Any, output: Any, threads: int) -> str:
            """Snakemake tracks no param that takes `output`, so a moved environment repeats nothing."""
            return Call(
                function,
                dict(input.items()),
                dict(output.items()),
                {name: for_job(value, wildcards) for name, value in {**settings, **untracked}.items()},
                dict(wildcards.items()),
                record_of(code(wildcards), tracked(wildcards), input),
                modules(wildcards),
                files,
                self.by_dates(),
                threads,
            ).command(self.python)

        return {"settings": tracked, "heavytail_code": code, "command": command}


def for_job(value: Any, wildcards: Wildcards) -> Any:
    return value(wildcards) if callable(value) else value


def growing(amount: Any) -> Callable[[Wildcards, int], int]:
    """A resource that doubles with each retry. The amount may be a function of the wildcards."""
    return lambda wildcards, attempt: int(for_job(amount, wildcards)) * 2 ** (attempt - 1)


def needing(megabytes: Any, minutes: Any) -> Directive:
    """The `resources` of a rule."""
    return {"mem_mb": growing(megabytes), "runtime": growing(minutes)}


def any_of(names: Iterable[str]) -> str:
    """The constraint on a wildcard that takes just these values."""
    return "|".join(map(re.escape, names)) or "(?!)"


def optional(file: Path | str | None) -> str | list[str]:
    """An input that a job may lack."""
    return str(file) if file else []


def or_stop(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that Snakemake calls as it plans. Bad input ends the run with a message, not a trace."""

    @wraps(function)
    def stopping(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except HeavytailError as error:
            sys.exit(f"heavytail: {error}")

    return stopping
