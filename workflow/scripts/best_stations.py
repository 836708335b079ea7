from typing import TYPE_CHECKING

from heavytail.analysis.best_stations import best_ea_stations_table, best_stations_table
from heavytail.core.runfile import read_runs
from heavytail.data.prepared import read_correlation
from heavytail.jobs.log import job
from heavytail.tables import read_table, write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    _, info = read_correlation(snakemake.input.sigma)
    best_ea = best_ea_stations_table(map(read_runs, snakemake.input.runs), info["stations"])
    greedy, baselines = read_table(snakemake.input.greedy), read_table(snakemake.input.baselines)
    write_table(best_ea, snakemake.output.ea)
    write_table(best_stations_table(best_ea, greedy, baselines), snakemake.output.table)
