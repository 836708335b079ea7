"""Runs in IOHprofiler's format, as a zip file for IOHanalyzer and iohinspector."""

import json
import logging
import zipfile
from collections.abc import Iterable
from typing import Any

import numpy as np

from heavytail.analysis.collect import fitness_of
from heavytail.core.files import PathLike, atomic_write
from heavytail.core.names import slug
from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

_FORMAT = "0.3.18"  # a release of IOHexperimenter that writes this layout; readers go by it
_HEADER = "evaluations raw_y"
_LARGEST_DIMENSION = 2**16 - 1  # that iohinspector 0.0.8 loads


def export_runs(files: Iterable[Runs], path: PathLike) -> None:
    """Write the runs of one problem. Each graph or k is a function, numbered from 1 in sorted order."""
    by_key = {(_function(runs), runs.settings["operator"]): runs for runs in files}
    if not by_key:
        raise HeavytailError("there are no runs to export: the setting dicut.graphs or mi.k is empty")
    functions = sorted({function for function, _ in by_key})
    if large := sorted({key[0] for key, runs in by_key.items() if runs.settings["n"] > _LARGEST_DIMENSION}):
        logger.warning("iohinspector 0.0.8 cannot load graphs of over 65,535 vertices: %s", ", ".join(large))
    with atomic_write(path) as file, zipfile.ZipFile(file, "w") as archive:
        for (function, operator), runs in sorted(by_key.items()):
            for name, text in _files(runs, functions.index(function) + 1).items():
                member = zipfile.ZipInfo(f"{slug(operator)}/{name}")  # undated: the same bytes on a rerun
                member.external_attr = 0o644 << 16
                archive.writestr(member, text, zipfile.ZIP_DEFLATED)


def _function(runs: Runs) -> Any:
    return runs.settings["instance" if runs.settings["problem"] == "dicut" else "k"]


def _files(runs: Runs, number: int) -> dict[str, str]:
    settings = runs.settings
    is_cut = settings["problem"] == "dicut"
    name = settings["instance"] if is_cut else f"{settings['instance']}_k{settings['k']}"
    evaluations, fitness = runs.evaluations, fitness_of(runs)
    info = "(1+1) EA, on synthetic data" if settings.get("synthetic") else "(1+1) EA"
    if evaluations[0] != 1:  # readers tell where a run starts by its evaluation 1
        lowest = 0 if is_cut else min(0, settings["k"] - settings["n"])
        evaluations, fitness = np.insert(evaluations, 0, 1), np.insert(fitness, 0, lowest, axis=1)
        info += "; the value at evaluation 1 is a lower bound"
    stem = f"f{number}_{slug(name)}"
    data = f"data_{stem}/IOHprofiler_f{number}_DIM{settings['n']}.dat"
    index = {
        "version": _FORMAT,
        "suite": f"heavytail_{settings['problem']}",
        "function_id": number,
        "function_name": name,
        "maximization": True,
        "algorithm": {"name": settings["operator"], "info": info},
        "attributes": _HEADER.split(),
        "scenarios": [
            {"dimension": settings["n"], "path": data, "runs": [_summary(evaluations, y) for y in fitness]}
        ],
    }
    lines = [line for values in fitness for line in [_HEADER, *map(_line, evaluations, values)]]
    return {f"IOHprofiler_{stem}.json": json.dumps(index) + "\n", data: "\n".join(lines) + "\n"}


def _line(evaluations: int, fitness: float) -> str:
    return f"{evaluations} {np.format_float_positional(fitness, trim='-')}"


def _summary(evaluations: np.ndarray, fitness: np.ndarray) -> dict[str, Any]:
    best = {"evals": int(evaluations[fitness.argmax()]), "y": float(fitness.max()), "x": []}
    return {"instance": 1, "evals": int(evaluations[-1]), "best": best}
