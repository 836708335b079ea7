from typing import TYPE_CHECKING

from heavytail.analysis.claims.claim import Evidence
from heavytail.analysis.claims.table import claims_tables
from heavytail.jobs.log import job
from heavytail.tables import read_table, write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    params = snakemake.params
    claims, parts = claims_tables(Evidence(tables, params.direction, params.mi_data, params.own_operators))
    write_table(claims, snakemake.output.claims)
    write_table(parts, snakemake.output.parts)
