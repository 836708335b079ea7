"""Run files and tables with known content."""

import numpy as np
import pandas as pd

from heavytail.analysis.pca import FEATURES
from heavytail.core.runfile import NEVER, Runs, pack_improvements, recorded_evaluations
from heavytail.paper.run_tables import cuts_table

PAPER_OPERATORS = ["fmut_1.5", "fmut_2.5", "fmut_3.5", "pmut_1.5", "pmut_2.5", "pmut_3.5", "unif_1"]


def cut_runs(graph, operator, fitness, evaluations=(100,), budgets=None, direction="stored"):
    fitness = np.array(fitness, dtype=float).reshape(-1, len(evaluations))
    settings = {"problem": "dicut", "instance": graph, "operator": operator, "direction": direction, "n": 8}
    settings |= {"runs": len(fitness), "budgets": list(budgets or evaluations), "synthetic": False}
    final = np.zeros((len(fitness), 1), np.uint8)
    return Runs(settings, np.array(evaluations), fitness, np.zeros(fitness.shape, int), final)


def mi_runs(k, operator, fitness, sets, n=8):
    """Runs with one budget, 100, that end in `sets`."""
    inside = np.array([[station in chosen for station in range(n)] for chosen in sets])
    settings = {"problem": "mi", "instance": "air", "operator": operator, "k": k, "n": n, "decimals": 9}
    settings |= {"runs": len(sets), "budgets": [100], "synthetic": False}
    fitness, size = np.array(fitness, dtype=float)[:, None], inside.sum(axis=1, keepdims=True)
    return Runs(settings, np.array([100]), fitness, size, np.packbits(inside, axis=1))


def suite_runs(instance, operator, fitness, feasible=None):
    """Runs with one budget, 100. Whole numbers are stored as integers."""
    settings = {"problem": "own", "instance": instance, "operator": operator, "n": 8}
    settings |= {"runs": len(fitness), "budgets": [100], "synthetic": False}
    zeros, first = np.zeros((len(fitness), 1), np.uint8), np.where(feasible or [1] * len(fitness), 1, NEVER)
    return Runs(settings, np.array([100]), np.array(fitness)[:, None], zeros, zeros, first_feasible=first)


def table_of(means, operators="abcdefg"):
    """`dicut_runs` with one run of each operator (column) on each graph (row)."""
    return cuts_table(
        cut_runs(f"g{graph}", operator, [cut])
        for graph, row in enumerate(means)
        for operator, cut in zip(operators, row, strict=False)
    )


def random_study(graphs, operators, runs=3, evaluations=(1, 10, 100), budgets=(100,), direction="stored"):
    random = np.random.default_rng([len(graphs), len(direction)])
    shape = (runs, len(evaluations))
    return [
        cut_runs(
            graph, operator, random.integers(1, 30, shape).cumsum(axis=1), evaluations, budgets, direction
        )
        for graph in graphs
        for operator in operators
    ]


def random_features(graphs):
    values = np.random.default_rng(1).lognormal(size=(len(graphs), len(FEATURES)))
    return pd.DataFrame({"graph": graphs} | dict(zip(FEATURES, values.T, strict=True)))


def histories(instance, operator, improvements, budgets=(100,), **settings):
    """Runs that each improve as a dictionary from evaluations to values says."""
    evaluations = recorded_evaluations(budgets)
    runs = [(np.array(list(run)), np.array(list(run.values()))) for run in improvements]
    fitness = np.array([values[steps.searchsorted(evaluations, "right") - 1] for steps, values in runs])
    settings |= {"problem": "own", "instance": instance, "operator": operator, "n": 8}
    settings |= {"runs": len(runs), "budgets": list(budgets)}
    packed, zeros = [pack_improvements(*run) for run in runs], np.zeros(fitness.shape, np.uint8)
    ends = np.cumsum(list(map(len, packed)))
    return Runs(settings, evaluations, fitness, zeros, zeros[:, :1], np.concatenate(packed), ends)
