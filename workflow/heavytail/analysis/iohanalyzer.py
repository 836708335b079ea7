"""Runs in IOHprofiler's format, as a zip file for IOHanalyzer and iohinspector."""

import json
import logging
import zipfile
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from heavytail.analysis.collect import as_tabled
from heavytail.core.files import PathLike, atomic_write
from heavytail.core.names import slug
from heavytail.core.runfile import Runs, read_runs
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

_FORMAT = "0.3.18"  # a release of IOHexperimenter that writes this layout; readers go by it
_HEADER = "evaluations raw_y"
_LARGEST_DIMENSION = 2**16 - 1  # that iohinspector 0.0.8 loads


def export_runs(
    files: Iterable[PathLike], problem: str, path: PathLike, algorithms: Collection[str] = ()
) -> None:
    """Write the run files of `dicut`, `mi` or a suite, with one of them in memory at a time.

    Each instance or k is a function, numbered from 1 in sorted order. `algorithms` are not the (1+1) EA.
    """
    found = {file: read_runs(file).settings for file in files}
    if not found:
        raise HeavytailError("there are no runs to export: the setting dicut.graphs or mi.k is empty")
    keys = {
        file: (each["k" if problem == "mi" else "instance"], each["operator"]) for file, each in found.items()
    }
    functions = sorted({function for function, _ in keys.values()})
    if large := sorted({each["instance"] for each in found.values() if each["n"] > _LARGEST_DIMENSION}):
        logger.warning("iohinspector 0.0.8 cannot load instances of over 65,535 bits: %s", ", ".join(large))
    with atomic_write(path) as output, zipfile.ZipFile(output, "w") as archive:
        for file in sorted(keys, key=keys.__getitem__):
            function, solver = keys[file]
            info = solver if solver in algorithms else "(1+1) EA"
            for name, text in _files(read_runs(file), problem, functions.index(function) + 1, info).items():
                member = zipfile.ZipInfo(f"{slug(solver)}/{name}")  # undated: the same bytes on a rerun
                member.external_attr = 0o644 << 16
                archive.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=1)


def _files(runs: Runs, problem: str, number: int, info: str) -> dict[str, str]:
    settings = runs.settings
    name = settings["instance"] + (f"_k{settings['k']}" if problem == "mi" else "")
    info += ", on synthetic data" if settings.get("synthetic") else ""
    points = [_points(runs, run) for run in range(settings["runs"])]
    if points[0][0][0] != 1:  # readers tell where a run starts by its evaluation 1
        lowest = min(0, settings["k"] - settings["n"]) if problem == "mi" else 0
        points = [(np.insert(steps, 0, 1), np.insert(values, 0, lowest)) for steps, values in points]
        info += "; the value at evaluation 1 is a lower bound"
    stem = f"f{number}_{slug(name)}"
    data = f"data_{stem}/IOHprofiler_f{number}_DIM{settings['n']}.dat"
    index = {
        "version": _FORMAT,
        "suite": f"heavytail_{problem}",
        "function_id": number,
        "function_name": name,
        "maximization": True,
        "algorithm": {"name": settings["operator"], "info": info},
        "attributes": _HEADER.split(),
        "scenarios": [{"dimension": settings["n"], "path": data, "runs": [_summary(*run) for run in points]}],
    }
    return {
        f"IOHprofiler_{stem}.json": json.dumps(index) + "\n",
        data: "".join(_lines(*run) for run in points),
    }


def _points(runs: Runs, run: int) -> tuple[np.ndarray, np.ndarray]:
    """A run's improvements, and its recorded evaluations, which are exact even where those were thinned."""
    steps, values = runs.improvements(run)
    evaluations, first = np.unique(np.r_[runs.evaluations, steps], return_index=True)
    return evaluations, as_tabled(np.r_[runs.fitness[run], values][first], runs.settings["problem"])


def _lines(evaluations: np.ndarray, fitness: np.ndarray) -> str:
    if fitness.dtype.kind == "f":
        values = [np.format_float_positional(value, trim="-") for value in fitness]
    else:
        values = fitness.tolist()
    lines = (f"{step} {value}\n" for step, value in zip(evaluations.tolist(), values, strict=True))
    return f"{_HEADER}\n" + "".join(lines)


def _summary(evaluations: np.ndarray, fitness: np.ndarray) -> dict[str, Any]:
    best = {"evals": int(evaluations[fitness.argmax()]), "y": float(fitness.max()), "x": []}
    return {"instance": 1, "evals": int(evaluations[-1]), "best": best}
