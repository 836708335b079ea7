"""Calling a job's function as a rule would."""

from types import SimpleNamespace

from heavytail.core.runfile import write_runs
from heavytail.runtime.job import Job
from heavytail.tables import read_table


def job_of(input, output, params):
    return Job(*(SimpleNamespace(**part) for part in (input, output, params, {})))


def tables_of(function, folder, names, input, **params):
    """The tables that a job writes to the outputs of these names."""
    output = {name: folder / f"{name}.csv" for name in names}
    function(job_of(input, output, params))
    return [read_table(path) for path in output.values()]


def stored_runs(files, folder):
    paths = [folder / f"{number}.npz" for number in range(len(files))]
    for runs, path in zip(files, paths, strict=True):
        write_runs(runs, path)
    return paths
