from typing import TYPE_CHECKING

from heavytail.analysis.sensitivity import sensitivity_fit_table, sensitivity_ranks_table
from heavytail.core.runfile import read_runs
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    ranks = sensitivity_ranks_table(map(read_runs, snakemake.input.runs))
    write_table(ranks, snakemake.output.ranks)
    write_table(sensitivity_fit_table(ranks), snakemake.output.fit)
