"""The runs of the directed cut against each graph's optimum."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from heavytail.analysis.anytime import Traces
from heavytail.core.files import PathLike
from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError
from heavytail.problems.cut.optimum_file import Optimum, read_optimum, write_optimum


def store_best_set(searched: PathLike, files: Iterable[Runs], path: PathLike) -> None:
    """Store the set from the search for a graph's optimum, or the first best run's if that is better."""
    graph, best = read_optimum(searched)
    for runs in files:
        run = int(runs.fitness[:, -1].argmax())
        if (cut := int(runs.fitness[run, -1])) > best.value:
            best = Optimum(runs.final_set(run), cut, best.upper_bound)
    if best.value > best.upper_bound:
        raise HeavytailError(
            f"{searched}: a run on {graph} has a cut of {best.value}, above the upper bound "
            f"{best.upper_bound}. Delete the file and run again. If that does not help, it is a fault of "
            "heavytail; please report it."
        )
    write_optimum(best, graph, path)


def optima_table(stored: Iterable[PathLike], traces: Traces) -> pd.DataFrame:
    """The table `optima`, from the files of `store_best_set`."""
    rows = [
        [
            graph,
            value,
            bound,
            value == bound,
            value,
            max(traces.fitness[graph, name].max() for name in traces.operators),
        ]
        for graph, (_, value, bound) in map(read_optimum, stored)
    ]
    columns = ["graph", "best_found", "upper_bound", "proven", "stored_set", "best_run"]
    return pd.DataFrame(sorted(rows), columns=columns)


def ratios(cuts: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Cut over bound. On a graph without arcs every set is optimal."""
    return np.where(bounds == 0, 1, cuts / np.maximum(bounds, 1))


def ratios_table(optima: pd.DataFrame, traces: Traces) -> pd.DataFrame:
    """The table `ratios_over_budget`: each run's cut over the upper bound.

    In the scope `proven` these are the true ratios. In the scope `all`, the true ones are at least as high.
    """
    parts = []
    for scope, graphs in {"all": optima, "proven": optima[optima["proven"]]}.items():
        names, bounds = graphs["graph"].to_numpy(), graphs["upper_bound"].to_numpy()[:, None, None]
        for operator in traces.operators if len(names) else []:
            cuts = np.array([traces.fitness[graph, operator] for graph in names])  # [graph, run, evaluations]
            ratio = ratios(cuts, bounds)
            keys = {"evaluations": traces.evaluations, "scope": scope, "operator": operator}
            values = {
                "graphs": len(names),
                "lowest_ratio": ratio.min(axis=(0, 1)),
                "mean_ratio": ratio.mean(axis=(0, 1)),
                "optimal_share": (cuts == bounds).mean(axis=(0, 1)),
                "lowest_on": names[ratio.min(axis=1).argmin(axis=0)],
            }
            parts.append(pd.DataFrame(keys | values))
    return pd.concat(parts).sort_values(["evaluations", "scope", "operator"], ignore_index=True)
