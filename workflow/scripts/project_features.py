from typing import TYPE_CHECKING

from heavytail.analysis.pca import pca_tables, read_features
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    features, loadings, variance = pca_tables(read_features(snakemake.input.features))
    write_table(features, snakemake.output.features)
    write_table(loadings, snakemake.output.loadings)
    write_table(variance, snakemake.output.variance)
