"""The jobs on a finished study: its provenance, and the reference snapshot."""

from heavytail.core.files import write_text
from heavytail.reporting import provenance
from heavytail.reporting.comparison import compare, summary_text
from heavytail.reporting.reference import FOLDER, find_snapshot
from heavytail.reporting.snapshot import take_snapshot
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def record_provenance(job: Job) -> None:
    record = {
        "settings": job.params.settings,
        "versions": provenance.versions() | job.params.run_code,
        "inputs": provenance.input_checksums(job.input.graphs, job.input.sigma, job.input.code),
        "time": provenance.time_spent(job.params.benchmarks),
    }
    provenance.write_provenance(record, job.output.record)


def renew_reference(job: Job) -> None:
    record = provenance.read_provenance(job.input.record) | {"synthetic": job.params.synthetic}
    take_snapshot(job.input.files, record, FOLDER)


def compare_with_reference(job: Job) -> None:
    snapshot = find_snapshot()
    comparison = compare(snapshot, job.input.files, job.params.settings)
    write_text(summary := summary_text(comparison), job.output.summary)
    write_table(comparison.cells, job.output.differences)
    print(f"{summary}\nThe reference is {snapshot}. Each difference is in comparison/differences.csv.")
