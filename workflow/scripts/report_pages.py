from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.reporting.pages import provenance_page, verdicts_page, write_page
from heavytail.reporting.provenance import read_provenance
from heavytail.tables import read_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    record = read_provenance(snakemake.input.provenance)
    claims = read_table(snakemake.input.claims)
    write_page(verdicts_page(claims, record["settings"]["study"]), snakemake.output.verdicts)
    write_page(provenance_page(record), snakemake.output.provenance)
