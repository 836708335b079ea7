from typing import TYPE_CHECKING

from heavytail.data.graph_table import graph_table
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    write_table(graph_table(snakemake.input.graphs), snakemake.output.table)
