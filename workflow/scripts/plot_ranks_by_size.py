from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.ranks_by_size import plot_ranks_by_size
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_ranks_by_size(read_table(snakemake.input.table), snakemake.output.figure, snakemake.params.synthetic)
