"""The (1+1) EA of Algorithm 1, evaluating each offspring from scratch: the engine's reference."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from heavytail.search.mutation import Sampler, new_chance


class PlainRun(NamedTuple):
    """What one run found."""

    fitness: np.ndarray  # after each recorded number of evaluations
    size: np.ndarray  # of the set, at the same moments
    final: np.ndarray  # the last set, as booleans


def parents(
    fitness: Callable[[np.ndarray], Any], n: int, law: Sampler, stream: np.ndarray
) -> Iterator[tuple[np.ndarray, Any]]:
    """The parent and its fitness after evaluation 1, 2, …, without end. Fitness is anything with `>=`.

    The start is evaluation 1 and each offspring is one more, also when no bit flipped.
    """
    chance = new_chance(stream, law, n)
    parent = chance.random_set().astype(bool)
    best = fitness(parent)
    yield parent, best
    while True:
        offspring = parent.copy()
        offspring[chance.mutation()] ^= True
        value = fitness(offspring)
        if value >= best:
            parent, best = offspring, value
        yield parent, best


def run_plain(
    fitness: Callable[[np.ndarray], float],
    n: int,
    law: Sampler,
    stream: np.ndarray,
    evaluations: Sequence[int] | np.ndarray,
) -> PlainRun:
    """Maximize a function of n booleans, and record it after each of the ascending `evaluations`."""
    search = parents(fitness, n, law, stream)
    (parent, best), spent = next(search), 1
    values, sizes = [], []
    for stop in evaluations:
        for _ in range(stop - spent):
            parent, best = next(search)
        spent = stop
        values.append(best)
        sizes.append(np.count_nonzero(parent))
    return PlainRun(np.array(values), np.array(sizes), parent)
