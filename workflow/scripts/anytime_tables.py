from typing import TYPE_CHECKING

from heavytail.analysis.anytime import convergence_table, ranks_over_budget_table, target_shares_table, traces
from heavytail.core.runfile import read_runs
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    aligned = traces(map(read_runs, snakemake.input.runs))
    convergence = convergence_table(aligned)
    write_table(convergence, snakemake.output.convergence)
    write_table(ranks_over_budget_table(convergence), snakemake.output.ranks)
    write_table(target_shares_table(aligned), snakemake.output.shares)
