from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.ranks_over_budget import plot_ranks_over_budget
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_ranks_over_budget(
        read_table(snakemake.input.table), snakemake.output.figure, snakemake.params.synthetic
    )
