from typing import TYPE_CHECKING

from heavytail.analysis.collect import runs_table
from heavytail.core.runfile import read_runs
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    write_table(runs_table(map(read_runs, snakemake.input.runs)), snakemake.output.table)
