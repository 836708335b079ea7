from typing import TYPE_CHECKING

from heavytail.data.prepared import read_correlation
from heavytail.jobs.log import job
from heavytail.problems.mi.baselines import baselines, greedy_stations
from heavytail.problems.mi.plain import MutualInformation
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    sigma, info = read_correlation(snakemake.input.sigma)
    information, sizes = MutualInformation(sigma), snakemake.params.k
    write_table(baselines(information, sizes, snakemake.params.seed), snakemake.output.table)
    write_table(greedy_stations(information, sizes, info["stations"]), snakemake.output.greedy)
