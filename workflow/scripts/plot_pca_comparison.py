from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.pca_comparison import plot_pca_comparison
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_pca_comparison(
        read_table(snakemake.input.table), snakemake.output.figure, snakemake.params.synthetic
    )
