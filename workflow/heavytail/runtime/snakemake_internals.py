"""All that the workflow takes from Snakemake's private state.

Any release of Snakemake may change these things. Each function then says so, and falls back to Snakemake's
plain behaviour, which is slower or noisier, and goes by dates.
"""

import inspect
import logging
import sys
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar

from heavytail.errors import HeavytailError
from heavytail.runtime.command import record_of
from heavytail.runtime.recording import FORCED
from heavytail.runtime.records import changes, read_record, write_record

Function = TypeVar("Function", bound=Callable[..., Any])

_PLAIN = "heavytail: this version of Snakemake does not fit ({}: {}), so its plain behaviour is used."
_BY_DATES = (
    "heavytail: with this version of Snakemake, results cannot be checked by their content. After you edit "
    "your own code, or replace a file by an older one, add --forcerun and the rules that use it."
)


@cache
def _say_once(message: str) -> None:
    print(message, file=sys.stderr)


def _or_else(plain: Any) -> Callable[[Function], Function]:
    """Return `plain`, and say so, if the function fails for any reason."""

    def decorate(function: Function) -> Any:
        @wraps(function)
        def guarded(*arguments: Any) -> Any:
            try:
                return function(*arguments)
            except Exception as error:
                _say_once(_PLAIN.format(function.__name__.replace("_", " "), repr(error)))
                return plain

        return guarded

    return decorate


@_or_else(False)
def uses_conda(workflow: Any) -> bool:
    return any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)


@_or_else(False)
def goes_by_dates(workflow: Any) -> bool:
    """Whether the user has asked for that, with `--rerun-triggers mtime`."""
    return not {"CODE", "PARAMS"} & {trigger.name for trigger in workflow.rerun_triggers}


@_or_else(None)
def limit_resource(workflow: Any, name: str, amount: int) -> None:
    """A limit from the command line or a profile goes first."""
    if name not in workflow.global_resources.keys():  # noqa: SIM118, as it is no mapping
        workflow.register_resource(name, amount)


@_or_else(None)
def describe_rule(workflow: Any, text: str) -> None:
    """Give the last rule its line in `--list-rules`. Those of a loop cannot each have a docstring."""
    list(workflow.rules)[-1].docstring = text


@_or_else(None)
def check_targets(snakemake: Any, workflow: Any, root: Path, check: Callable[[list[str]], None]) -> None:
    """Have the targets checked before planning, if the workflow under `root` runs on its own."""
    original = snakemake.dag.DAG.init

    @wraps(original)
    async def init(dag: Any, *arguments: Any, **options: Any) -> Any:
        check(_targets(workflow))
        return await original(dag, *arguments, **options)

    if Path(workflow.main_snakefile).resolve().is_relative_to(root) and inspect.iscoroutinefunction(original):
        snakemake.dag.DAG.init = init


@_or_else([])
def _targets(workflow: Any) -> list[str]:
    return list(map(str, workflow.dag_settings.targets))


@_or_else([])
def planned_jobs(workflow: Any) -> list[tuple[int, str, Any, list[str]]]:
    """The number, the rule's name, the wildcards and the outputs of each job that is to run."""
    return [
        (job.jobid, job.rule.name, job.wildcards, list(job.output)) for job in workflow.dag.needrun_jobs()
    ]


@_or_else(False)
def runs_locally(workflow: Any) -> bool:
    """False on a cluster, and also inside one of its jobs."""
    return bool(workflow.local_exec and workflow.is_main_process)


def local_cores(workflow: Any) -> int:
    """0 where jobs do not share this machine's cores."""
    return workflow.cores if runs_locally(workflow) else 0


@_or_else(None)
def lift_rate_limit(workflow: Any) -> None:
    """Each job that ends would add a timer that makes the scheduler look at all jobs once a second."""
    if workflow.scheduler.job_rate_limiter:
        workflow.scheduler.job_rate_limiter = None


@_or_else([])
def default_terminals(workflow: Any, logger: logging.Logger) -> list[logging.Handler]:
    """Where Snakemake prints each job, unless the user has chosen how much it prints."""
    shown = workflow.output_settings
    is_chosen = shown.printshellcmds or shown.verbose or shown.quiet
    return [
        handler for handler in logger.handlers if handler.name == "DefaultStreamHandler" and not is_chosen
    ]


def plan_by_content(snakemake: Any, logger: logging.Logger) -> None:
    """Have the jobs whose records no longer hold run again, where Snakemake itself sees no reason.

    Snakemake has no public way for that, so this wraps the step of its planning that looks for incomplete
    files. It comes after all jobs are known, and before it is decided which of them run.
    """
    try:
        original = snakemake.dag.DAG.check_incomplete
        if not inspect.iscoroutinefunction(original):
            raise TypeError
    except Exception:
        return logger.warning(_BY_DATES)

    @wraps(original)
    async def check_incomplete(dag: Any, *arguments: Any, **options: Any) -> Any:
        try:
            if dag.workflow.is_main_process:
                await _force_stale_jobs(dag)
        except HeavytailError:
            raise
        except Exception:
            logger.warning(_BY_DATES)
        return await original(dag, *arguments, **options)

    if not hasattr(original, "__wrapped__"):  # another workflow may use this one twice
        snakemake.dag.DAG.check_incomplete = check_incomplete


async def _force_stale_jobs(dag: Any) -> None:
    """A missing output needs no forcing: the record of each job that read it no longer holds."""
    workflow, stale = dag.workflow, list[str]()
    executes = workflow.execution_settings and not (workflow.dryrun or workflow.touch)
    for job in (job for job in dag.jobs if job.output and job.params.get("heavytail_code")):
        files = [Path(file) for file in job.output]
        is_forced = job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)
        for file in files if executes else ():
            _discard_unwanted(file, is_forced)
        wanted = record_of(job.params.heavytail_code, job.params.settings, job.input)
        if is_forced or any(changes(read_record(file), wanted) for file in files):
            stale += job.output if any(file.exists() for file in files) else []
        elif await workflow.persistence.incomplete(job):  # it ended after Snakemake did
            for file in job.output:
                workflow.persistence.cleanup_metadata(file)
    dag.forcefiles.update([] if goes_by_dates(workflow) else stale)


def _discard_unwanted(output: Path, is_forced: bool) -> None:
    """See that no job resumes from runs that the user has forced or deleted, even after an interruption."""
    if is_forced:
        write_record({FORCED: True}, output)
    elif not output.exists() and "code" in read_record(output):
        for file in output.parent.glob("*.unfinished"):
            file.unlink()
