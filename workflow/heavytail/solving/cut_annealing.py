"""Annealing a cut that has no limit. `geometric_annealing` takes far longer to compile."""

import math
from typing import Any

import numpy as np

from heavytail.compiling import clock
from heavytail.compiling.decorators import kernel
from heavytail.errors import HeavytailError
from heavytail.problems.cut.sweeps import Rows, enter, flip, loss_of
from heavytail.problems.structure import CutForm
from heavytail.search import rng, watching
from heavytail.search.engine import Run
from heavytail.solving.search import Search

SWEEPS, MOST_OFFERS, MOST_VISITS = 150_000, 3 * 10**8, 5 * 10**9  # visits are to entries of rows
OFFERS_AT_ONCE = 200_000  # between two looks at the clock and the value
HOT, COLD = 0.8, 0.12  # times a typical loss, and times a small one
QUENCHES = np.zeros(3)  # the temperatures of the first and the last sweeps
HASTE = 0.5  # below 1, it hurries through the hot sweeps, which flip much and decide little
DRAWS = 2**14
REFUSED_TIES = 0.05  # if all were taken, a sweep might only swing to and fro


def usual_offers(form: CutForm) -> int:
    n = len(form.rows.lengths)
    return n * max(min(SWEEPS, MOST_OFFERS // n, MOST_VISITS // int(form.rows.lengths.sum() + n)), 20)


@kernel(allocates=False)
def _sweep(
    rows: Rows,
    vertices: np.ndarray,
    inside: np.ndarray,
    temperatures: np.ndarray,
    draws: np.ndarray,
    starts: np.ndarray,
) -> int:
    """Offer each vertex a flip, at each temperature in turn. Returns the change of the value.

    A loss is accepted if it is below the temperature times the next of the `draws`. They are exponential, and
    each sweep has a random one of the `starts` among them.
    """
    change = 0
    for number in range(len(temperatures)):
        temperature, at = temperatures[number], starts[number]
        for vertex in vertices:
            loss, at = loss_of(rows, inside, vertex), (at + 1) & (DRAWS - 1)
            if loss < temperature * draws[np.uint64(at)]:
                flip(rows, inside, vertex)
                change -= loss
    return change


class _Walk:
    """Of a whole set. Values are those of the rows, and the best is noted between two calls of the kernel."""

    def __init__(self, search: Search, form: CutForm) -> None:
        constrained = search.checks.constrained
        self.rows = form.rows._replace(gains=form.rows.gains.copy())
        self.vertices = np.flatnonzero(constrained.is_free).astype(np.uint32)
        self.inside = constrained.whole_set(search.best.final)
        self.rng = np.random.default_rng(rng.stream(search.seed, "library", "cut"))
        self.draws = np.maximum(self.rng.standard_exponential(DRAWS) - REFUSED_TIES, 0)
        self.value = search.value if form.scale == 1 else round(search.value * form.scale)
        self.best, self.improvements, self.sweeps = self.inside.copy(), [(1, self.value)], 0
        enter(self.rows, self.inside)

    def sweep(self, temperatures: np.ndarray) -> None:
        starts = self.rng.integers(DRAWS, size=len(temperatures))
        self.value += _sweep(self.rows, self.vertices, self.inside, temperatures, self.draws, starts)
        self.sweeps += len(temperatures)
        if self.value > self.improvements[-1][1]:
            self.best = self.inside.copy()
            self.improvements.append((self.sweeps * len(self.vertices), self.value))

    def temperatures(self) -> tuple[float, float]:
        """The first and the last, from the losses at a local optimum."""
        losses = np.abs(self.rows.gains[self.vertices]).astype(float)
        losses = losses[losses > 0] if losses.any() else np.ones(1)
        return HOT * math.sqrt(np.mean(losses**2)), COLD * float(np.quantile(losses, 0.1))


def anneal(search: Search, form: CutForm) -> None:
    """From the best set so far, with all evaluations or time that are left. Each offer counts as one."""
    walk, goal, n = _Walk(search, form), search.goal, search.checks.instance.n
    most = search.evaluations // n
    at_once = max(min(OFFERS_AT_ONCE // n, most // 100), 1)

    def own(value: Any) -> Any:
        return value if search.checks.instance.dtype is np.int64 else value / form.scale

    def say() -> None:
        if search.shows_progress:
            watching.say("annealing", walk.sweeps * n, most * n, own(walk.improvements[-1][1]))

    with search.timed(0.98) as deadline:
        began = said = clock.now()
        walk.sweep(QUENCHES)
        hot, cold = walk.temperatures()
        while (count := min(at_once, most - len(QUENCHES) - walk.sweeps)) > 0:
            if (now := clock.now()) >= deadline or (
                goal is not None and own(walk.improvements[-1][1]) >= goal
            ):
                break
            progress = np.maximum((walk.sweeps + np.arange(count)) / most, (now - began) / (deadline - began))
            walk.sweep(hot * (cold / hot) ** progress**HASTE)
            if now - said >= watching.EVERY_SECONDS:
                said = now
                say()
        walk.sweep(QUENCHES)
    say()
    steps, values = map(np.array, zip(*walk.improvements, strict=True))
    values, final = own(values), walk.best[search.checks.constrained.is_free]
    if values[-1] != search.checks.instance.function(final):
        raise HeavytailError(
            "annealing has miscounted the cut. This is a fault of heavytail; please report it."
        )
    search.add(Run(values[-1:], np.array([final.sum()]), final, (steps, values), walk.sweeps * n))
