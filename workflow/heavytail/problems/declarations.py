"""Evidence against what a problem declares: no noise, an optimum, a front, a least value, submodularity."""

import math
import reprlib
import time
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import compress, islice, pairwise, product
from typing import Any

import numpy as np

from heavytail.core.values import ROUNDING, as_number, exceeds, number_of
from heavytail.errors import HeavytailError
from heavytail.problems.interface import Instance
from heavytail.search.engine import Run

REMEMBERED = 100_000  # sets, with their values
SECONDS = 1.0  # after which no further sample of submodularity is begun


class NoiseWatch:
    """A function in Python, which notes when a run gets two values for one set. It makes no further call."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._values = instance, dict[int, Any]()
        self.evidence = ""

    def __call__(self, bits: np.ndarray) -> Any:
        value = self._instance.function(bits)
        if len(self._values) == REMEMBERED:
            self._values.clear()
        if (earlier := self._values.setdefault(hash(bits.tobytes()), value)) != value and not self.evidence:
            typical = list(islice(self._values.values(), 16))
            if exceeds(max(value, earlier), min(value, earlier), *typical):
                scores = f"{number_of(earlier)} and then {number_of(value)}"
                self.evidence = f"{shown_set(self._instance, bits)} scores {scores}"
        return value


def shown_set(instance: Instance, bits: np.ndarray) -> str:
    return f"the set {reprlib.repr(list(compress(_labels(instance), bits)))}"


def _labels(instance: Instance) -> Sequence[Any]:
    return range(instance.n) if instance.labels is None else instance.labels


def above_optimum(instance: Instance, run: Run) -> str:
    """The evidence, if the run has beaten the declared optimum."""
    best, optimum = run.fitness[-1], instance.optimum
    if optimum is None or not instance.feasible(best):
        return ""
    values = [value for value in run.improvements[1][[0, -1]] if instance.feasible(value)]
    if not exceeds(number_of(best) - (instance.tolerance or 0), optimum, *values):
        return ""
    return f"a set scores {number_of(best)}, which is above the declared optimum, {number_of(optimum)}"


def checked_front(front: Any) -> list[tuple[float, Any]]:
    """A user's pairs of cost and value, by rising cost."""
    try:
        pairs = sorted({(float(cost), as_number(value) + 0) for cost, value in front})
    except (TypeError, ValueError):
        pairs = []
    if not pairs or not all(0 <= cost < math.inf and abs(value) < math.inf for cost, value in pairs):
        raise HeavytailError(
            "front must list pairs (cost, value) of finite numbers, with costs of 0 or more, not "
            f"{reprlib.repr(front)}"
        )
    for cheaper, other in pairwise(pairs):
        if cheaper[0] == other[0] or cheaper[1] >= other[1]:
            raise HeavytailError(
                f"front has {cheaper} and {other}, of which one beats the other. Each pair is (cost, value), "
                "and the values rise with the costs."
            )
    return pairs


def beyond_front(instance: Instance, run: Run) -> str:
    """The evidence, if the run has a set that no point of the declared front is as good as."""
    if not instance.front or run.front is None:
        return ""
    costs, (_, found_costs, found_values) = [cost for cost, _ in instance.front], run.front.points()
    for cost, value in zip(found_costs.tolist(), map(number_of, found_values), strict=True):
        count = bisect_right(costs, cost * (1 + ROUNDING))
        if not count or exceeds(value - (instance.tolerance or 0), instance.front[count - 1][1]):
            return f"a set with the cost {cost:.15g} scores {value}, which is beyond the declared front"
    return ""


def below_least(instance: Instance, run: Run) -> str:
    """The evidence, if a feasible set of the run is below the declared least value."""
    first = next(filter(instance.feasible, run.improvements[1]), None)
    if first is None or instance.least_value is None:
        return ""
    if not exceeds(instance.least_value, number_of(first) + (instance.tolerance or 0), run.fitness[-1]):
        return ""
    return f"a set scores {number_of(first)}, which is below the declared least_value, {instance.least_value}"


def rising_gain(instance: Instance, sets: Iterable[np.ndarray], above: float = -math.inf) -> tuple[str, int]:
    """The evidence against submodularity within some of these sets, if any, and the number of trials.

    Only a gain that rises to more than `above` counts.
    """
    rng, end, trials = np.random.default_rng(2), time.monotonic() + SECONDS, 0
    for bits in sets:
        if np.count_nonzero(bits) < 2:
            continue
        pair, parts = rng.choice(np.flatnonzero(bits), 2, replace=False), np.tile(bits, (4, 1))
        parts[:, pair] = list(product((False, True), repeat=2))
        values = list(map(instance.function, parts))
        if all(map(instance.feasible, values)):
            neither, second, first, both = values = list(map(number_of, values))
            trials += 1
            if exceeds(both - second, max(first - neither, above), *values):
                labels = _labels(instance)
                return (
                    f"added to {shown_set(instance, parts[0])}, {labels[pair[0]]!r} gains {first - neither}; "
                    f"once {labels[pair[1]]!r} is in the set too, it gains {both - second}"
                ), trials
        if time.monotonic() > end:
            break
    return "", trials
