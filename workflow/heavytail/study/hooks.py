"""What happens when a study starts, fails or ends."""

import logging
import os
from pathlib import Path
from typing import Any

from heavytail.reporting.ending import Ending
from heavytail.reporting.progress import Progress, forecast
from heavytail.reporting.summary import summary
from heavytail.runtime import fork_server, snakemake_internals
from heavytail.runtime.records import changes, read_record
from heavytail.study.calls import or_stop
from heavytail.study.from_snakemake import check_forwarding
from heavytail.study.plan import Plan


class Hooks:
    def __init__(self, plan: Plan, workflow: Any, logger: logging.Logger) -> None:
        self._plan, self._workflow, self._logger = plan, workflow, logger
        self._ending, self._planned_files = Ending(), list[str]()

    def start(self) -> None:
        workflow = self._workflow
        planned = snakemake_internals.planned_jobs(workflow)
        self._planned_files = [file for *_, files in planned for file in files]
        if planned:
            self._announce(planned)
        if not snakemake_internals.runs_locally(workflow):
            return or_stop(check_forwarding)(workflow)
        snakemake_internals.lift_rate_limit(workflow)
        if not snakemake_internals.uses_conda(workflow):
            fork_server.begin()
        for terminal in snakemake_internals.default_terminals(workflow, self._logger) if planned else []:
            jobs = {number: self._plan.planned(rule, wildcards) for number, rule, wildcards, _ in planned}
            terminal.addFilter(Progress(jobs))
            self._ending.hold_back_on(terminal)

    def _announce(self, planned: list[tuple[int, str, Any, list[str]]]) -> None:
        plan, jobs = self._plan, [(rule, wildcards) for _, rule, wildcards, _ in planned]
        downloads = sum(Path(file).parts[-3:-2] == ("resources",) for file in self._planned_files)
        weights = [plan.planned(*job).weight for job in jobs]
        cores = snakemake_internals.local_cores(self._workflow)
        is_guess = not all(plan.is_predictable(*job) for job in jobs)
        for line in (*plan.first_lines(), forecast(downloads, weights, cores, is_guess)):
            self._logger.info(line)

    def fail(self, log: Any) -> None:
        self._ending.close(self._logger, log)

    def succeed(self) -> None:
        plan, made = self._plan, list(filter(os.path.exists, self._planned_files))
        text = summary(Path(plan.paths.results), made, plan.rank_tables(), plan.has_verdicts)
        if lines := plan.last_lines(made):
            text = "\n".join([text, *lines, ""])
        if text:
            self._logger.info(text)
        records = [] if plan.call.by_dates() else map(read_record, self._planned_files)
        for change in sorted({change for record in records for change in changes(record)}):
            self._logger.warning(
                f"heavytail: {change} since a job read it. Run again to bring the results up to date."
            )
