from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.mutual_information import plot_mutual_information
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_mutual_information(
        read_table(snakemake.input.summary),
        read_table(snakemake.input.baselines),
        int(snakemake.wildcards.budget),
        snakemake.output.figure,
    )
