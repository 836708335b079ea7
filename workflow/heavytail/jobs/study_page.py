"""The job that writes a study's page."""

from pathlib import Path

from heavytail.analysis.appearance import Appearance
from heavytail.reporting.pages import write_page
from heavytail.reporting.study_page import study_page
from heavytail.runtime.job import Job


def write(job: Job) -> None:
    params, folder = job.params, Path(job.output.page).parent
    files, appearance = vars(job.input), Appearance(**params.appearance)
    suites = {
        name: part | {"tables": files[f"{name}_tables"], "figures": files[f"{name}_figures"]}
        for name, part in params.parts.items()
    }
    start = "".join(Path(file).read_text(encoding="ascii") for file in job.input.start)
    page = study_page(params.study, suites, appearance, params.has_verdicts, folder, start)
    write_page(page, job.output.page)
