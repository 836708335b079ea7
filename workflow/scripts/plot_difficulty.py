from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.difficulty import plot_difficulty
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_difficulty(
        read_table(snakemake.input.means),
        read_table(snakemake.input.features),
        read_table(snakemake.input.variance),
        snakemake.output.figure,
        snakemake.params.synthetic,
    )
