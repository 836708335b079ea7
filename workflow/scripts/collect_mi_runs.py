from typing import TYPE_CHECKING

from heavytail.analysis.collect import runs_table
from heavytail.analysis.mi_summary import mi_summary_table
from heavytail.core.runfile import read_runs
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    files = [read_runs(path) for path in snakemake.input.runs]
    table = runs_table(files)
    synthetic = any(runs.settings.get("synthetic") for runs in files)
    write_table(table, snakemake.output.table)
    write_table(mi_summary_table(table, synthetic), snakemake.output.summary)
