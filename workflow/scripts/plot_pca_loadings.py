from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.pca_loadings import plot_pca_loadings
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_pca_loadings(
        read_table(snakemake.input.loadings),
        read_table(snakemake.input.variance),
        snakemake.output.figure,
        snakemake.params.synthetic,
    )
