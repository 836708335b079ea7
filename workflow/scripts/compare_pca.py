from typing import TYPE_CHECKING

from heavytail.analysis.pca_comparison import pca_comparison_table
from heavytail.jobs.log import job
from heavytail.tables import read_table, write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    write_table(pca_comparison_table(read_table(snakemake.input.features)), snakemake.output.table)
