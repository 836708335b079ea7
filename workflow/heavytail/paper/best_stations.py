"""The best set of stations that was found for each k, by name."""

import logging
from collections.abc import Collection, Iterable, Sequence
from itertools import compress

import numpy as np
import pandas as pd

from heavytail.analysis.instances import as_measured
from heavytail.analysis.scores import score
from heavytail.core.runfile import Runs
from heavytail.errors import HeavytailError

logger = logging.getLogger(__name__)

_COLUMNS = ["k", "station", "fitness", "size", "method", "operator", "run", "note"]
_SHORTER = "A run with a smaller budget"
_WHOLE = {"size": "Int64", "run": "Int64"}


def best_stations_table(
    best_runs: pd.DataFrame, greedy: pd.DataFrame, baselines: pd.DataFrame
) -> pd.DataFrame:
    """The table `best_stations`: at each k, the runs' best set, or the baseline's if that is better."""
    fitness = baselines[baselines["method"] == "greedy"].set_index("k")["fitness"]
    greedy = greedy[["k", "station"]].assign(
        fitness=greedy["k"].map(fitness), size=greedy.groupby("k")["k"].transform("size"), method="greedy"
    )
    to_beat = best_runs.groupby("k")["fitness"].first().fillna(-np.inf)
    greedy = greedy[greedy["fitness"] > greedy["k"].map(to_beat)]
    outdone = best_runs[best_runs["note"].astype(str).str.startswith(_SHORTER)].groupby("k")["note"].first()
    greedy = greedy.assign(note=greedy["k"].map(outdone))
    table = pd.concat([best_runs[~best_runs["k"].isin(greedy["k"])], greedy])
    return table.sort_values(["k", "station"], ignore_index=True).astype(_WHOLE)


def best_run_stations(
    files: Iterable[Runs], stations: Sequence[str], algorithms: Collection[str] = ()
) -> pd.DataFrame:
    """A row for each station of the fittest final set at each k.

    `stations` are in the order of Σ. Among equals, the first operator by name and its first run count.
    `algorithms` are the solvers other than the (1+1) EA.
    """
    by_k: dict[int, list[Runs]] = {}
    for runs in sorted(files, key=lambda runs: (runs.settings["k"], runs.settings["operator"])):
        if runs.settings["n"] != len(stations):
            raise HeavytailError(
                f"the runs of {runs.settings['operator']} at k = {runs.settings['k']} are on "
                f"{runs.settings['n']} stations, and Σ has {len(stations)}. Delete them and run again."
            )
        by_k.setdefault(runs.settings["k"], []).append(runs)
    rows = [row for k, rivals in by_k.items() for row in _best_of(rivals, k, stations)]
    table = pd.DataFrame(rows, columns=_COLUMNS).astype({"fitness": float} | _WHOLE)
    return table.assign(method=table["method"].mask(table["operator"].isin(algorithms), "algorithm"))


def _best_of(rivals: list[Runs], k: int, stations: Sequence[str]) -> list[dict[str, object]]:
    ends = [
        (runs, *end) for runs in rivals for end in enumerate(as_measured(runs.fitness[:, -1], runs.settings))
    ]
    runs, run, fitness = max(ends, key=lambda end: score([end[2]], [end[0].feasible[end[1], -1]]))
    chosen = sorted(compress(stations, runs.final_set(run)))
    if not 1 <= len(chosen) <= k:
        note = f"No run ended with 1 to {k} stations. Raise mi.budgets."
        logger.warning("%s", note)
        return [{"k": k, "note": note}]
    best = {"fitness": fitness, "size": len(chosen), "operator": runs.settings["operator"], "run": run}
    shorter = np.concatenate([rival.separate["fitness"][rival.separate["feasible"]] for rival in rivals])
    if (most := as_measured(shorter.astype(float), runs.settings).max(initial=-np.inf)) > fitness:
        best["note"] = f"{_SHORTER} has {most:.12g}, but its set is not stored."
        logger.warning("k = %d: %s", k, best["note"])
    return [{"k": k, "station": station, "method": "ea", **best} for station in chosen]
