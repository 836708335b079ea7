"""The jobs that judge the paper's claims, and show the verdicts."""

from pathlib import Path

import pandas as pd

from heavytail.core.runfile import read_runs
from heavytail.paper.claims.claim import Evidence
from heavytail.paper.claims.findings import findings_table
from heavytail.paper.claims.page import read_verdicts, verdicts_page
from heavytail.paper.claims.table import claims_tables
from heavytail.paper.controls import controls_table
from heavytail.paper.reference.files import find_snapshot, read_manifest
from heavytail.reporting.pages import write_page
from heavytail.runtime.job import Job
from heavytail.tables import read_table, write_table


def compare_controls(job: Job) -> None:
    write_table(controls_table(map(read_runs, job.input.runs)), job.output.table)


def judge_claims(job: Job) -> None:
    """Each input is a list of tables, whose rows are joined."""
    inputs = {name: paths for name, paths in vars(job.input).items() if paths}
    tables = {name: pd.concat(map(read_table, paths), ignore_index=True) for name, paths in inputs.items()}
    evidence = Evidence(tables, job.params.direction, job.params.mi_data, job.params.own_operators)
    claims, parts = claims_tables(evidence)
    write_table(claims, job.output.claims)
    write_table(parts, job.output.parts)
    write_table(findings_table(claims, parts, tables.get("controls")), job.output.findings)


def report_pages(job: Job) -> None:
    own = read_verdicts(Path(job.input.claims).parent)
    reference = read_verdicts(find_snapshot() / "tables") if job.params.snapshot else None
    write_page(verdicts_page(own, job.params.study, reference), job.output.verdicts)


def reference_page(job: Job) -> None:
    snapshot = find_snapshot()
    study = read_manifest(snapshot)["settings"]["study"]
    write_page(verdicts_page(read_verdicts(snapshot / "tables"), study, None), job.output.page)
