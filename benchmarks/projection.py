"""How long the paper's configs would take, from the benchmark's own measurements."""

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from heavytail.bundle import ROOT
from heavytail.paper.suites import CutSuite
from heavytail.study.file import read_config
from heavytail.study.study import Study, load_study

CORES = 2


def run_seconds(measured: pd.DataFrame, graphs: pd.DataFrame) -> np.ndarray:
    """A run's seconds on `graphs`: a sum of `_costs`, fitted to `measured` with the least relative error."""
    relative = _costs(measured) / measured[["run_seconds"]].to_numpy()
    return _costs(graphs) @ nnls(relative, np.ones(len(measured)))[0]


def project(config: str, together: pd.DataFrame, prepare_per_arc: float, per_job: float) -> dict[str, object]:
    """Hours on two cores. `together` has the mean CPU seconds of a run on each instance."""
    study, graphs = _study(config)
    dicut, mi, operators = study.settings["dicut"], study.settings["mi"], len(study.operators)
    cuts, by_k = together.dropna(subset="arcs"), together.dropna(subset="k")
    miss = np.exp(np.abs(np.log(run_seconds(cuts, cuts) / cuts["run_seconds"])).max())
    seconds = {
        "cut runs": operators * dicut["runs"] * run_seconds(cuts, graphs).sum(),
        "checks": operators * dicut["runs"] * run_seconds(cuts.eval("run_seconds = check"), graphs).sum(),
        "MI runs": operators * mi["runs"] * np.interp(mi["k"], by_k["k"], by_k["run_seconds"]).sum(),
        "preparation": prepare_per_arc * graphs["arcs"].sum(),
        "start-up": per_job * (len(graphs) * (operators + 2) + len(mi["k"]) * operators),
    }
    hours = {part: value / CORES / 3600 for part, value in seconds.items()}
    return {"config": config, **hours, "total": sum(hours.values()), "largest miss of the fit": miss}


def cut_hours(config: str, costs: pd.DataFrame) -> pd.DataFrame:
    """The hours of the cut runs by operator and by the graphs' vertices, and those of drawing flips alone."""
    (study, graphs), rows = _study(config), {}
    hours = study.settings["dicut"]["runs"] / CORES / 3600
    sizes = pd.cut(graphs["vertices"], [0, 1e5, 1e6, np.inf], right=False, labels=["< 0.1M", "< 1M", "≥ 1M"])
    for operator, cuts in costs.dropna(subset="arcs").groupby("operator"):
        ours, limit = (
            hours * pd.Series(run_seconds(cuts.eval(f"run_seconds = {column} * evaluations"), graphs))
            for column in ("ours", "limit")
        )
        rows[operator] = {**ours.groupby(sizes).sum(), "all": ours.sum(), "drawing": limit.sum()}
    table = pd.DataFrame(rows)
    return table.assign(together=table.sum(axis="columns")).T.reset_index(names="operator")


def _study(config: str) -> tuple[Study, pd.DataFrame]:
    study = load_study(read_config(ROOT / "config" / f"{config}.yaml"))
    sizes = ({"vertices": graph.vertices, "arcs": graph.arcs} for graph in CutSuite(study).graphs.values())
    return study, pd.DataFrame(sizes)


def _costs(graphs: pd.DataFrame) -> np.ndarray:
    """Steps; flips, of which β = 1.5 makes about √n; passes over the arcs; and both again, out of cache."""
    n, m = graphs["vertices"].to_numpy(float), graphs["arcs"].to_numpy(float)
    flips, passes, missed = np.sqrt(n / 1e6), m / 1e7, n / (n + 1e6)
    return np.column_stack([np.ones(len(n)), flips, passes, flips * missed, passes * missed])
