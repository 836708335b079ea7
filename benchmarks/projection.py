"""How long the paper's configs would take, from the benchmark's own measurements."""

import numpy as np
import pandas as pd

from heavytail.bundle import ROOT
from heavytail.config.file import read_config
from heavytail.config.study import load_study

CORES = 2


def fit_run_seconds(graphs: pd.DataFrame) -> tuple[np.ndarray, float]:
    """Least squares for log t = a + b·log n + c·log m; and the largest factor by which it misses."""
    design = _design(graphs["vertices"], graphs["arcs"])
    exponents = np.linalg.lstsq(design, np.log(graphs["run_seconds"]))[0]
    return exponents, float(np.exp(np.abs(design @ exponents - np.log(graphs["run_seconds"])).max()))


def project(config: str, together: pd.DataFrame, prepare_per_arc: float, per_job: float) -> dict[str, object]:
    """Hours on two cores. `together` has the mean CPU seconds of a run on each instance."""
    study = load_study(read_config(ROOT / "config" / f"{config}.yaml"))
    dicut, mi, operators = study.settings["dicut"], study.settings["mi"], len(study.operators)
    vertices, arcs = np.array([(graph.vertices, graph.arcs) for graph in study.graphs.values()]).T
    exponents, miss = fit_run_seconds(together[together["k"].isna()])
    by_k = together.dropna(subset="k")
    seconds = {
        "cut runs": operators * dicut["runs"] * np.exp(_design(vertices, arcs) @ exponents).sum(),
        "MI runs": operators * mi["runs"] * np.interp(mi["k"], by_k["k"], by_k["run_seconds"]).sum(),
        "preparation": prepare_per_arc * arcs.sum(),
        "start-up": per_job * (len(arcs) * (operators + 2) + len(mi["k"]) * operators),
    }
    hours = {part: value / CORES / 3600 for part, value in seconds.items()}
    return {"config": config, **hours, "total": sum(hours.values()), "largest miss of the fit": miss}


def _design(vertices: np.ndarray, arcs: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(arcs)), np.log(vertices), np.log(arcs)])
