from typing import TYPE_CHECKING

from heavytail.jobs.log import job
from heavytail.reporting.provenance import input_checksums, time_spent, versions, write_provenance

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake.log[0]):
    settings, files = snakemake.params.settings, snakemake.input
    operators = [*settings["operators"], *settings["theory"]["operators"]]
    record = {
        "settings": settings,
        "versions": versions() | snakemake.params.run_code,
        "inputs": input_checksums(files.get("graphs"), files.get("sigma"), operators),
        "time": time_spent(snakemake.params.benchmarks),
    }
    write_provenance(record, snakemake.output.record)
