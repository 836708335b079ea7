from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.target_shares import plot_target_shares
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_target_shares(read_table(snakemake.input.table), snakemake.output.figure, snakemake.params.synthetic)
