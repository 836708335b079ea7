"""The job that draws figures."""

from importlib import import_module
from typing import Any

from heavytail.analysis import noise
from heavytail.analysis.appearance import Appearance
from heavytail.core.names import slug
from heavytail.plots import style
from heavytail.runtime import user_code
from heavytail.runtime.job import Job
from heavytail.tables import read_table


def draw(job: Job) -> None:
    """`FigureJobs.params` says what the job is given. Its inputs are the figure's tables."""
    figure, params = job.params.figure, job.params
    arguments: dict[str, Any] = {name: read_table(path) for name, path in vars(job.input).items()}
    caveat = max(map(noise.caveat, arguments.values()), default="")
    per, wanted = figure["per"], figure["value"]
    if per == "budget":
        arguments["budget"] = int(wanted)
    elif per:  # the path has a value of this column, as a slug
        names = (name for table in arguments.values() for name in table.get(per, []))
        arguments[per] = next((name for name in names if slug(name) == wanted), wanted)
    plot = getattr(import_module(f"heavytail.{figure['module']}"), figure["function"])
    appearance, files = Appearance(**params.appearance), [*vars(job.input).values(), job.output.figure]
    with style.using(appearance, caveat, params.synthetic), user_code.noting_reads(files):
        plot(**arguments, path=job.output.figure)
