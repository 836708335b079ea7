from typing import TYPE_CHECKING

from heavytail.data.prepared import write_correlation
from heavytail.data.series_preparation import prepare_correlation
from heavytail.jobs.log import job
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    params = snakemake.params
    correlation, info = prepare_correlation(
        params.data, list(snakemake.input), params.seed, params.read, params.min_coverage, params.shrinkage
    )
    write_correlation(correlation.sigma, info, snakemake.output.sigma)
    write_table(correlation.report, snakemake.output.stations)
