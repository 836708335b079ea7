from typing import TYPE_CHECKING

from heavytail.core.files import atomic_write
from heavytail.jobs.log import job
from heavytail.reporting.comparison import compare, summary_text
from heavytail.reporting.reference import find_snapshot
from heavytail.tables import write_table

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    snapshot = find_snapshot()
    comparison = compare(snapshot, snakemake.input.tables, snakemake.params.settings)
    summary = summary_text(comparison)
    write_table(comparison.cells, snakemake.output.differences)
    with atomic_write(snakemake.output.summary) as file:
        file.write(summary.encode())
    print(f"{summary}\nThe reference is {snapshot}. Each difference is in {snakemake.output.differences}.")
