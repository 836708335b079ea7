from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.sensitivity_ranks import plot_sensitivity_ranks
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_sensitivity_ranks(
        read_table(snakemake.input.table), snakemake.output.figure, snakemake.params.synthetic
    )
