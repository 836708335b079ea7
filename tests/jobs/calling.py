"""Calling a job's function as a rule would."""

from types import SimpleNamespace

from heavytail.core.runfile import write_runs
from heavytail.jobs import figures
from heavytail.plots.figure import declared_figures
from heavytail.runtime.job import Job
from heavytail.study.figure_jobs import SUITES
from heavytail.tables import read_table


def job_of(input, output, params):
    return Job(*(SimpleNamespace(**part) for part in (input, output, params, {})))


def run_params(module, argument, solver, runs, budget, **options):
    instance = {"module": module, "argument": argument, "options": options, "constraints": {}}
    settings = {"seed": 1, "runs": runs, "budgets": [budget], "header": {"instance": "mine"}, "checks": {}}
    return {"instance": instance, "solver": solver, **settings}


def tables_of(function, folder, names, input, **params):
    """The tables that a job writes to the outputs of these names."""
    output = {name: folder / f"{name}.csv" for name in names}
    function(job_of(input, output, params))
    return [read_table(path) for path in output.values()]


def suite_figures():
    return [declared for declared in declared_figures("plots").values() if declared.figure.section == SUITES]


def drawing(declared, value, appearance=None):
    """The params of the job that draws a figure."""
    figure = {"module": declared.module, "function": f"plot_{declared.name}", "per": declared.figure.per}
    return {"figure": figure | {"value": value}, "synthetic": False, "appearance": appearance or {}}


def drawn_svg(declared, value, folder, appearance):
    """The text of a figure, from the tables in this folder."""
    tables = {key: folder / f"{name}.csv" for key, name in declared.figure.tables.items()}
    figures.draw(job_of(tables, {"figure": folder / "figure.svg"}, drawing(declared, value, appearance)))
    return (folder / "figure.svg").read_text()


def stored_runs(files, folder):
    paths = [folder / f"{number}.npz" for number in range(len(files))]
    for runs, path in zip(files, paths, strict=True):
        write_runs(runs, path)
    return paths
