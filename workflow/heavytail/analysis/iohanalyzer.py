"""Runs in IOHprofiler's format, as a zip file for IOHanalyzer and iohinspector."""

import json
import logging
import re
import zipfile
import zlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from importlib import import_module
from itertools import count
from typing import Any

import numpy as np

from heavytail.analysis import noise
from heavytail.analysis.instances import as_measured
from heavytail.analysis.rounding import to_digits
from heavytail.core.files import PathLike, atomic_write
from heavytail.core.names import slug
from heavytail.core.runfile import Runs, read_runs
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

_FORMAT = "0.3.18"  # a release of IOHexperimenter that writes this layout; readers go by it
_HEADER = "evaluations raw_y"
_LARGEST_DIMENSION = 2**16 - 1  # that iohinspector 0.0.8 loads
# IOHanalyzer's upload takes a path with one of these anywhere in it for an index, a table or an archive.
_MISREAD = re.compile(r"[.-]?(info|csv|txt|json)|\.(rds|zip|bz|t?gz|tar|xz)")


@dataclass
class _Function:
    """What the files of all solvers on one instance, or at one k, share."""

    name: str
    number: int = 0
    lowest_value: float = np.inf  # of a feasible set, if finite
    highest_penalty: float = -np.inf

    @property
    def shift(self) -> float:
        """What is added to penalties. Readers compare values alone, so feasible ones must be higher."""
        if self.highest_penalty < self.lowest_value:
            return 0
        return self.lowest_value - self.highest_penalty - max(1, abs(self.lowest_value))


def export_runs(
    files: Iterable[PathLike], problem: str, path: PathLike, algorithms: Collection[str] = ()
) -> None:
    """Write the run files of a suite, with one of them in memory at a time.

    Each instance or k is a function. `algorithms` are not the (1+1) EA.
    """
    functions: dict[Any, _Function] = {}
    keys, large = {}, set()
    for file in files:
        settings = (runs := read_runs(file)).settings
        keys[file] = (key := settings.get("k", settings["instance"])), settings["operator"]
        name = settings["instance"] + (f"_k{key}" if "k" in settings else "")
        _widen(functions.setdefault(key, _Function(name)), runs)
        if settings["n"] > _LARGEST_DIMENSION:
            large.add(settings["instance"])
    if not functions:
        raise HeavytailError("there are no runs to export: the setting dicut.graphs or mi.k is empty")
    if large:
        names = ", ".join(sorted(large))
        logger.warning("iohinspector 0.0.8 cannot load instances of over 65,535 bits: %s", names)
    _number([functions[key] for key in sorted(functions)])
    with atomic_write(path) as output, zipfile.ZipFile(output, "w") as archive:
        for file in sorted(keys, key=keys.__getitem__):
            key, solver = keys[file]
            info = solver if solver in algorithms else "(1+1) EA"
            for name, text in _files(read_runs(file), problem, functions[key], info).items():
                member = zipfile.ZipInfo(f"{_path_part(solver)}/{name}")  # undated: the same bytes on a rerun
                member.external_attr = 0o644 << 16
                archive.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=1)


def _widen(function: _Function, runs: Runs) -> None:
    for run in range(runs.settings["runs"]):
        _, values, feasible = _points(runs, run)
        finite = values[feasible & np.isfinite(values)]
        function.lowest_value = min([function.lowest_value, *finite[:1].tolist()])
        function.highest_penalty = max([function.highest_penalty, *values[~feasible][-1:].tolist()])


def _number(functions: list[_Function]) -> None:
    """Give `ioh`'s own functions their ids and names, and number the others from 1."""
    for function in functions:
        if match := re.fullmatch(r"ioh:(\d+)", function.name):
            function.number = int(match[1])
            function.name = import_module("ioh").problem.GraphProblem.problems[function.number]
    taken = {function.number for function in functions}
    free = (number for number in count(1) if number not in taken)
    for function in functions:
        function.number = function.number or next(free)


def _path_part(name: str) -> str:
    """A slug that IOHanalyzer cannot misread. Any changed name has a checksum, so that names stay apart."""
    plain = _MISREAD.sub("_", safe := slug(name))
    return f"{plain}_{zlib.crc32(name.encode()):08x}" if plain != safe == name else plain


def _files(runs: Runs, problem: str, function: _Function, info: str) -> dict[str, str]:
    settings, name, number, shift = runs.settings, function.name, function.number, function.shift
    info += ", on synthetic data" if settings.get("synthetic") else ""
    info += f"; noisy: {noise.LUCKY.removesuffix('.')}" if settings.get("noisy") else ""
    info += f"; planned for {runs.evaluations[-1]} evaluations" if len(runs.separate) else ""
    points = [
        (steps, np.where(feasible, values, values.astype(object) + shift) if shift else values)
        for steps, values, feasible in (_points(runs, run) for run in range(settings["runs"]))
    ]
    if function.highest_penalty > -np.inf:
        info += f"; values up to {function.highest_penalty + shift} are penalties of infeasible sets"
    if points[0][0][0] != 1:  # readers tell where a run starts by its evaluation 1
        lowest = min(0, settings["k"] - settings["n"]) if "k" in settings else 0
        points = [(np.insert(steps, 0, 1), np.insert(values, 0, lowest)) for steps, values in points]
        info += "; the value at evaluation 1 is a lower bound"
    stem = f"f{number}_{_path_part(name)}"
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


def _points(runs: Runs, run: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A run's evaluations up to the last that it spent, its fitness, and whether that is feasible.

    They are its improvements, and the recorded evaluations, which are exact even where those were thinned.
    """
    steps, values = runs.improvements(run)
    recorded = np.minimum(runs.evaluations, runs.spent[run])
    evaluations, first = np.unique(np.r_[recorded, steps], return_index=True)
    fitness = to_digits(as_measured(np.r_[runs.fitness[run], values][first], runs.settings))
    return evaluations, fitness, evaluations >= (runs.first_feasible[run] if len(runs.first_feasible) else 1)


def _lines(evaluations: np.ndarray, fitness: np.ndarray) -> str:
    values = [
        np.format_float_positional(value, trim="-") if isinstance(value, float) else value
        for value in fitness.tolist()
    ]
    lines = (f"{step} {value}\n" for step, value in zip(evaluations.tolist(), values, strict=True))
    return f"{_HEADER}\n" + "".join(lines)


def _summary(evaluations: np.ndarray, fitness: np.ndarray) -> dict[str, Any]:
    best = {"evals": int(evaluations[fitness.argmax()]), "y": float(fitness.max()), "x": []}
    return {"instance": 1, "evals": int(evaluations[-1]), "best": best}
