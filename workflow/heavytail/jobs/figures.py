"""The job that draws figures."""

from importlib import import_module
from typing import Any

from heavytail.analysis import noise
from heavytail.analysis.appearance import Appearance
from heavytail.core.names import slug
from heavytail.plots import style
from heavytail.runtime.job import Job
from heavytail.tables import read_table


def draw(job: Job) -> None:
    """`job.params.figures` has, for each output, what `Figure.drawing` gives."""
    inputs = vars(job.input)
    for output, figure in job.params.figures.items():
        arguments: dict[str, Any] = {name: read_table(inputs[name]) for name in figure["tables"]}
        caveat = max(map(noise.caveat, arguments.values()), default="")
        each, wanted = figure["each"], figure["value"]
        if each == "budget":
            arguments["budget"] = int(wanted)
        elif each:  # the path has a value of this column, as a slug
            names = (name for table in arguments.values() for name in table.get(each, []))
            arguments[each] = next((name for name in names if slug(name) == wanted), wanted)
        arguments |= {"synthetic": job.params.synthetic} if figure["marked"] else {}
        plot = getattr(import_module(f"heavytail.{figure['module']}"), figure["function"])
        with style.using(Appearance(**job.params.appearance), caveat):
            plot(**arguments, path=getattr(job.output, output))
