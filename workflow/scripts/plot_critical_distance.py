from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.plots.critical_distance import plot_critical_distance
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    plot_critical_distance(
        read_table(snakemake.input.ranks),
        read_table(snakemake.input.friedman),
        int(snakemake.wildcards.budget),
        snakemake.output.figure,
        snakemake.params.synthetic,
    )
