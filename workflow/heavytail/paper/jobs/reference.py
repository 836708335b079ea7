"""The jobs that take the reference snapshot, and compare a study with it."""

from heavytail.core.files import write_text
from heavytail.paper.reference.comparison import compare, summary_text
from heavytail.paper.reference.files import FOLDER, find_snapshot
from heavytail.paper.reference.snapshot import take_snapshot
from heavytail.reporting import provenance
from heavytail.runtime.job import Job
from heavytail.tables import write_table


def renew_reference(job: Job) -> None:
    record = provenance.read_provenance(job.input.record) | {"synthetic": job.params.synthetic}
    take_snapshot(job.input.files, record, FOLDER)


def compare_with_reference(job: Job) -> None:
    snapshot = find_snapshot()
    comparison = compare(snapshot, job.input.files, job.params.settings)
    write_text(summary := summary_text(comparison), job.output.summary)
    write_table(comparison.cells, job.output.differences)
    print(f"{summary}\nThe reference is {snapshot}. Each difference is in comparison/differences.csv.")
