from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.footprint import plot_footprint
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_footprint(
        read_table(snakemake.input.means),
        read_table(snakemake.input.features),
        read_table(snakemake.input.variance),
        snakemake.wildcards.operator,
        snakemake.output.figure,
        snakemake.params.synthetic,
    )
