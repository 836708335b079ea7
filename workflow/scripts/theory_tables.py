from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.tables import write_table
from heavytail.theory.files import read_rows
from heavytail.theory.tables import theory_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    tables = theory_tables(read_rows(snakemake.input))
    for name, path in snakemake.output.items():
        write_table(tables[name], path)
