"""What the checks of solvers and of problems share."""

import time
from collections.abc import Callable

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance
from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import Solver

SECONDS = 2.0  # for a measurement of speed, and for the samples of one check

Checks = dict[str, Callable[[], str]]


class NotApplicable(Exception):
    """Says why a check is left out."""


def evaluations_a_second(chosen: Solver, case: Instance) -> float:
    """In CPU time, from a run that is long enough to measure."""
    Engine(case, chosen, [2]).run(stream(1))  # compiles
    budget, end = 4, time.monotonic() + SECONDS
    while True:
        engine, began = Engine(case, chosen, [budget]), time.process_time()
        spent = engine.run(stream(1)).spent
        seconds = max(time.process_time() - began, 1e-6)
        if seconds > 0.1 or spent < budget or time.monotonic() > end:
            return float(f"{spent / seconds:.2g}")
        budget *= 4


def hold_against_python(instance: Instance, chosen: Solver, seed: int, budget: int) -> None:
    """A compiled run must have the values of the same run in Python, which scores each set from scratch."""
    steps = np.arange(1, budget + 1)
    fast, plain = (Engine(form, chosen, steps).run(stream(seed)) for form in (instance, instance.in_python()))
    apart = np.flatnonzero(~np.isclose(fast.fitness, plain.fitness.astype(float), 0, instance.tolerance))
    if len(apart):
        raise HeavytailError(
            f"after {steps[apart[0]]:,} evaluations of {chosen.name}, the best value is "
            f"{fast.fitness[apart[0]]} compiled, and {plain.fitness[apart[0]]} in Python"
        )
