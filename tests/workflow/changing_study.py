"""A small study with every part, and a change for each of its settings and files."""

import copy
import os

import numpy as np
import pandas as pd

from heavytail.paper.readings import OPERATORS

PROBLEM = """
import numpy as np
from heavytail import Problem, compiled
from pkg import vals
import helper

def weighted():
    weights = np.loadtxt("weights.txt") * vals.SCALE + helper.SHIFT + np.random.rand(12) + {version}
    return Problem(lambda names: sum(weights[int(name)] for name in names), map(str, range(12)))

def noise():
    return Problem(lambda chosen: np.random.rand(), 5, noisy=True)

@compiled
def score(bits):
    return bits.sum() * helper.Reward.ONE.value + helper.Pair(1, 2).first * bits[0] + helper.bonus() * bits[1]

def fast():
    return Problem(score, 12)
"""
HELPER = """
import enum, numba, numpy as np
from collections import namedtuple

SHIFT = {}
Reward = enum.IntEnum("Reward", {{"ONE": {}}})
Pair = namedtuple("Pair", "{}")
TABLE = np.full(3, {})

@numba.njit
def bonus():
    return TABLE[2]
"""
SAMPLING = """
def sample(problem, rng, share):
    while True:
        problem(rng.random(problem.n) < share)

def sampling(problem, rng):
    import helper
    sample(problem, rng, helper.SHARE)
"""
BORROWING = "from alg import sample\n\ndef sampling(problem, rng):\n    sample(problem, rng, 0.9)\n"
HELPERS = [(0, 1, "first second", 0), (1, 1, "first second", 0), (0, 2, "first second", 0)]
HELPERS += [(0, 1, "second first", 0), (0, 1, "first second", 5)]


def stations(version):
    rng = np.random.default_rng(version)
    readings = 30 + 3 * rng.normal(size=(96, 1)) + rng.normal(size=(96, 6))
    readings[::7, 5] = np.nan
    times = pd.date_range("2020-01-13", periods=96, freq="h").strftime("%Y-%m-%d %H:%M")
    wide = pd.DataFrame(
        readings.round(1), pd.Index(times, name="time"), pd.Index(list("abcdef"), name="station")
    )
    return wide.stack().dropna().rename("NO2").reset_index().to_csv(index=False)


# Each file's text, for each of its versions.
FILES = {
    "A/prob.py": [PROBLEM.format(version=version) for version in range(3)],
    "A/helper.py": [HELPER.format(*values) for values in HELPERS],
    # In the last version, the function has moved to a third file.
    "B/alg.py": [SAMPLING, SAMPLING + " ", "from third import sample, sampling\n"],
    "B/other.py": [BORROWING, SAMPLING.replace("helper.SHARE", "0.05")],
    "B/third.py": [SAMPLING.replace("helper.SHARE", f"0.{digit}") for digit in (6, 7)],
    "B/helper.py": [f"SHARE = 0.{digit}" for digit in (2, 3, 4)],
    "pkg/__init__.py": [""],
    "pkg/vals.py": [f"SCALE = {scale}" for scale in (1, 2, 3)],
    "weights.txt": [" ".join(str((7 * at + version) % 10) for at in range(12)) for version in range(3)],
    "costs.txt": ["".join(f"{1 + (at + version) % 4}\n" for at in range(12)) for version in range(3)],
    "ring.txt": ["".join(f"{at}, {(at + 1 + at % 2 * step) % 9}\n" for at in range(9)) for step in range(3)],
    "path.txt": ["".join(f"{at} {at + 1}\n" for at in range(length)) for length in (6, 7)],
    "mirror/graphs/socfb-Tiny.txt": ["".join(f"{at} {at * at % 11}\n" for at in range(2, 11))],
    "stations.csv": [stations(version) for version in range(2)],
    "times.csv": [
        f"instance,operator,source,runs,mean,sd\nonemax(n=4),rls,X,30,{mean},1\n" for mean in (9, 20)
    ],
}

PLAN = {"runs": 2, "budgets": [30]}
INSTANCES = [
    *(f"A/prob.py:{name}" for name in ("weighted", "noise", "fast")),
    {"use": "onemax", "with": {"n": 4}},
    {"use": "A/prob.py:weighted", "with": {"costs": "costs.txt", "capacity": 9}},
]
BASE = {
    "formats": [],
    "operators": ["pmut_1.5"],
    "algorithms": ["B/alg.py:sampling", "rls"],
    "dicut": {"graphs": ["ring.txt"], **PLAN},
    "mi": {"data": "stations.csv", "k": [2], **PLAN},
    "suites": {"own": {"instances": INSTANCES, **PLAN}},
    "theory": {
        "operators": ["pmut_1.5"],
        "runs": 2,
        "onemax": {"n": [10]},
        "jump": {"n": [10], "m": [2]},
        "guarantees": {"n": [8], "budget": 50},
    },
}

LOOPBACK = "http://127.0.0.1:9"  # never asked, since the study has its data
# Another value for each setting. Those of one group change one at a time, so that none hides another.
GROUPS = [
    {
        "dicut.graphs": ["ring.txt", "path.txt"],
        "dicut.leave_out": ["missing"],
        "dicut.solvers": ["pmut_1.5", "rls"],
        "dicut.direction": "both",
        "dicut.runs": 3,
        "dicut.budgets": [10, 40],
        "dicut.read.format": "edgelist",
        "dicut.read.first_line": "header",
        "dicut.read.labels": "names",
        "dicut.read.separator": "comma",
        "dicut.read.columns": [2, 1],
        "dicut.read.sides": "separate",
        "dicut.read.weights": "none",
        "dicut.read.repeats": "sum",
        "dicut.read.loops": "drop",
        "dicut.read.array": "arcs",
        "dicut.read.comments": "#",
        "dicut.read.counts": "ignore",
        "dicut.read.encoding": "latin-1",
        "dicut.read.per_graph": {"ring": {"columns": [2, 1]}},
    },
    {
        "mi.data": "demo",
        "mi.k": [1, 3],
        "mi.runs": 3,
        "mi.budgets": [10, 40],
        "mi.min_coverage": 0.95,
        "mi.shrinkage": 0.3,
        "mi.read.encoding": "latin-1",
        "mi.read.sheet": "data",
        "mi.read.header_line": 1,
        "mi.read.time_column": "time",
        "mi.read.station_column": "station",
        "mi.read.station_from_file": True,
        "mi.read.value_column": "NO2",
        "mi.read.hour_columns": False,
        "mi.read.flag_column": [],
        "mi.read.valid_flags": ["V"],
        "mi.read.ignore_columns": ["note*"],
        "mi.read.where": {"station": list("abcd")},
        "mi.read.pollutant": "no2",
        "mi.read.decimal": "point",
        "mi.read.missing": [30.1, 29.5],
        "mi.read.genuine": [0],
        "mi.read.date_order": "ymd",
        "mi.read.time_format": "%Y-%m-%d %H:%M",
        "mi.read.timezone": "Europe/Berlin",
        "mi.read.step": "2h",
        "mi.read.repeated": "mean",
    },
    {
        "suites.own.instances": [*INSTANCES[:-1], {"use": "A/prob.py:fast", "with": {"k": 3}}],
        "suites.own.solvers": ["rls"],
        "suites.own.runs": 4,
        "suites.own.budgets": [10, 40],
        "suites.own.stop": "optimum",
        "suites.own.front": True,
        "suites.own.measure": "fitness",
        "suites.own.targets": [3],
        "suites.own.published.files": ["times.csv"],
        "suites.own.published.unmatched": "skip",
        "figures.solvers": ["rls", "pmut_1.5"],
        "figures.labels": {"rls": "Local"},
        "figures.colours": {"rls": "#000000"},
        "figures.width": 4,
        "figures.titles": False,
        "figures.notes": False,
    },
    {
        "theory.operators": ["unif_1"],
        "theory.runs": 3,
        "theory.simulation_limit": 50,
        "theory.onemax.n": [12],
        "theory.jump.n": [12],
        "theory.jump.m": [3],
        "theory.guarantees.n": [9],
        "theory.guarantees.instances": 2,
        "theory.guarantees.budget": 20,
        "theory.guarantees.epsilon": 0.9,
        **{f"download.{name}_url": LOOPBACK for name in ("graphs", "gset", "no2", "copies")},
        **{f"download.{name}": 1 for name in ("parallel", "timeout", "retries", "backoff", "max_wait")},
        "download.copies_first": True,
    },
]
# Each of these concerns every part, and so changes alone.
GENERAL = {
    "study": "other",
    "seed": 2,
    "mirror": "pkg",
    "operators": ["unif_1", "pmut_1.5"],
    "algorithms": ["B/other.py:sampling", "rls"],
    "formats": ["svg"],
}


WITHOUT_PAPER = {"paper": False, "theory.operators": []}

# These need fronts, and change one after the other.
HYPERVOLUME = {
    "suites.own.measure": "hypervolume",
    "suites.own.reference.cost": 9,
    "suites.own.reference.fitness": -1,
}

# These need the paper's operators and budgets, and change one after the other.
TABLE_2 = {"operators": [*OPERATORS], "dicut.budgets": [10_000, 100_000], "mirror": "mirror"}
EXTRA = {"extra.controls": True, "extra.graphs": ["socfb-Tiny"], "extra.runs": 3}


def config_with(changes):
    config = copy.deepcopy(BASE)
    for setting, value in changes.items():
        *parents, name = setting.split(".")
        part = config
        for parent in parents:
            part = part.setdefault(parent, {})
        part[name] = value
    return config


def write(folder, name, version):
    """As `rsync -a` would: with an old date, and often the same size."""
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(FILES[name][version])
    os.utime(folder / name, (1000, 1000))
