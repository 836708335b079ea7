from typing import TYPE_CHECKING

from heavytail.analysis.iohanalyzer import export_runs
from heavytail.core.runfile import read_runs
from heavytail.jobs.log import job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    export_runs(map(read_runs, snakemake.input.runs), snakemake.output.archive)
