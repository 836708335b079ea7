from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.reporting.provenance import read_provenance
from heavytail.reporting.reference import FOLDER
from heavytail.reporting.snapshot import take_snapshot

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    take_snapshot(snakemake.input.files, read_provenance(snakemake.input.provenance), FOLDER)
