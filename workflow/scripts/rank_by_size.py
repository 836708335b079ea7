from typing import TYPE_CHECKING

from heavytail.analysis.ranks_by_size import ranks_by_size_table
from heavytail.jobs.log import job
from heavytail.tables import read_table, write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    runs, graphs = read_table(snakemake.input.runs), read_table(snakemake.input.graphs)
    write_table(ranks_by_size_table(runs, graphs), snakemake.output.table)
