from typing import TYPE_CHECKING

from heavytail.analysis.gaps import gaps_table, mean_cuts_table
from heavytail.analysis.ranks import average_ranks_table
from heavytail.analysis.significance import friedman_table, nemenyi_table
from heavytail.jobs.log import job
from heavytail.tables import read_table, write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    runs = read_table(snakemake.input.runs)
    write_table(mean_cuts_table(runs), snakemake.output.means)
    write_table(average_ranks_table(runs), snakemake.output.ranks)
    write_table(gaps_table(runs), snakemake.output.gaps)
    write_table(friedman_table(runs), snakemake.output.friedman)
    write_table(nemenyi_table(runs), snakemake.output.nemenyi)
