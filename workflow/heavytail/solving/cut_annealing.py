"""Annealing a cut that has no limit. `geometric_annealing` is far slower, also to compile."""

import math
import time

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.problems.cut.sweeps import enter, sweep
from heavytail.problems.structure import CutForm
from heavytail.search import rng, watching
from heavytail.search.engine import Run
from heavytail.solving.search import Search

SWEEPS, MOST_OFFERS, MOST_VISITS = 100_000, 2 * 10**8, 4 * 10**9  # visits are to entries of rows
OFFERS_AT_ONCE = 200_000  # between two looks at the clock and the value
HOT, COLD = 0.8, 0.12  # times a typical loss, and times a small one
TIES = 0.95
QUENCHES = 3  # sweeps at the temperature 0, at either end


def usual_offers(form: CutForm) -> int:
    n = len(form.rows.lengths)
    return n * max(min(SWEEPS, MOST_OFFERS // n, MOST_VISITS // int(form.rows.lengths.sum() + n)), 20)


def anneal(search: Search, form: CutForm) -> None:
    """From the best set so far, with all evaluations or time that are left. Each offer counts as one."""
    constrained, function = search.checks.constrained, search.checks.instance.function
    rows, vertices = (
        form.rows._replace(gains=form.rows.gains.copy()),
        np.flatnonzero(constrained.is_free).astype(np.uint32),
    )
    inside, stream = constrained.whole_set(search.best.final), rng.stream(search.seed, "library", "cut")
    enter(rows, inside)
    sweep(rows, vertices, inside, np.zeros(0), TIES, stream)  # compiles, before the clock starts
    most, at_once = search.evaluations // len(vertices), max(OFFERS_AT_ONCE // len(vertices), 1)
    at_once = max(min(at_once, most // 100), 1)
    value = best = round(search.value * form.scale) if form.scale != 1 else search.value
    goal, final, steps, done = search.goal, inside.copy(), [(1, best)], 0

    def sweep_at(temperatures: np.ndarray) -> None:
        nonlocal value, best, final, done
        value, done = (
            value + sweep(rows, vertices, inside, temperatures, TIES, stream),
            done + len(temperatures),
        )
        if value > best:
            best, final = value, inside.copy()
            steps.append((done * len(vertices), value))

    with search.timed(0.98) as deadline:
        began = said = time.monotonic()
        sweep_at(np.zeros(QUENCHES))
        hot, cold = _temperatures(np.abs(rows.gains[vertices]))
        while (goal is None or best / form.scale < goal) and (
            count := min(at_once, most - QUENCHES - done)
        ) > 0:
            if (now := time.monotonic()) >= deadline:
                break
            progress = np.maximum((done + np.arange(count)) / most, (now - began) / (deadline - began))
            sweep_at(hot * (cold / hot) ** progress)
            if search.shows_progress and now - said >= watching.EVERY_SECONDS:
                said = now
                watching.say("annealing", done * len(vertices), most * len(vertices), best / form.scale)
        sweep_at(np.zeros(QUENCHES))
    evaluations, values = (np.array(column) for column in zip(*steps, strict=True))
    values, final = values / form.scale if form.scale != 1 else values, final[constrained.is_free]
    if values[-1] != function(final):
        raise HeavytailError(
            "annealing has lost count of the cut. This is a fault of heavytail; please report it."
        )
    search.add(Run(values[-1:], np.array([final.sum()]), final, (evaluations, values), done * len(vertices)))
    if search.shows_progress:
        watching.say("annealing", done * len(vertices), most * len(vertices), values[-1].item())


def _temperatures(losses: np.ndarray) -> tuple[float, float]:
    """From the losses at a local optimum."""
    losses = losses[losses > 0].astype(float) if losses.any() else np.ones(1)
    return HOT * math.sqrt(np.mean(losses**2)), COLD * float(np.quantile(losses, 0.1))
