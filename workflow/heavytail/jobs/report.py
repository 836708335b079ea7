"""The jobs that record what made a study."""

from heavytail.reporting import provenance
from heavytail.reporting.pages import provenance_page, write_page
from heavytail.runtime.job import Job


def record_provenance(job: Job) -> None:
    record = {
        "settings": job.params.settings,
        "versions": provenance.versions() | job.params.run_code,
        "inputs": provenance.input_checksums(job.input.graphs, job.input.sigma, job.input.code),
        "time": provenance.time_spent(job.params.benchmarks),
    }
    provenance.write_provenance(record, job.output.record)


def show_provenance(job: Job) -> None:
    write_page(provenance_page(provenance.read_provenance(job.input.record)), job.output.page)
