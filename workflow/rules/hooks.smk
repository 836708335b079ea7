from heavytail.study.from_snakemake import check_forwarding
from heavytail.runtime.records import changes, read_record
from heavytail.runtime import fork_server
from heavytail.reporting import ending, progress
from heavytail.reporting.time_left import Planned
from heavytail.reporting.summary import summary

PLANNED_FILES = []
ENDING = ending.Ending()
RUN_TASKS = {"run_dicut": dicut_task, "run_mi": mi_task, "run_suite": suite_task}

snakemake_internals.plan_by_content(snakemake, logger)


def planned_job(rule_name, wildcards):
    """A job's kind and weight in the estimate of the time left."""
    if rule_name not in RUN_TASKS:
        return Planned(rule_name, 1)
    task = RUN_TASKS[rule_name](wildcards)
    kind = wildcards.get("suite"), task.module, wildcards.operator
    if "stop" in task.plan:  # its runs end before the budget, so no other instance tells how long they take
        kind += (wildcards.instance,)
    return Planned(kind, 1 + task.all_seconds(solver(wildcards)))


onstart:
    planned = snakemake_internals.planned_jobs(workflow)
    PLANNED_FILES.extend(file for *_, files in planned for file in files)
    if snakemake_internals.runs_locally(workflow):
        snakemake_internals.lift_rate_limit(workflow)
        if not USES_CONDA:
            fork_server.begin()
        for terminal in snakemake_internals.default_terminals(workflow, logger) if planned else []:
            jobs = {number: planned_job(name, wildcards) for number, name, wildcards, _ in planned}
            terminal.addFilter(progress.Progress(jobs))
            ENDING.hold_back_on(terminal)
    else:
        or_stop(check_forwarding, workflow)


onerror:
    ENDING.close(logger, log)


onsuccess:
    text = summary(Path(RESULTS), filter(os.path.exists, PLANNED_FILES), TESTS_PAPER)
    if text:
        logger.info(text)
    records = (
        read_record(file) for file in PLANNED_FILES if not snakemake_internals.goes_by_dates(workflow)
    )
    for change in sorted({change for record in records for change in changes(record)}):
        logger.warning(
            f"heavytail: {change} since a job read it. Run again to bring the results up to date."
        )
