"""Between the runs that an engine makes, and the arrays of a run file."""

from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.runfile import NEVER, Runs, pack_improvements, separate_runs, unpack_improvements
from heavytail.core.values import number_of
from heavytail.problems.constraints.instance import Constrained
from heavytail.search.engine import Engine, Run


class Done(NamedTuple):
    """One run, as its file holds it."""

    fitness: np.ndarray
    size: np.ndarray
    final: np.ndarray
    improvements: np.ndarray
    first_feasible: int
    spent: int
    spacing: float
    separate: tuple[tuple[Any, ...], ...] = ()  # its rows of `separate_runs`, without the first column


def stored(run: Run, engine: Engine, constrained: Constrained) -> Done:
    run = constrained.whole_run(run)
    (steps, values), fitness, is_feasible = run.improvements, run.fitness, engine.instance.feasible
    first = min(
        next((step for step, value in zip(*points, strict=True) if is_feasible(value)), NEVER)
        for points in ((steps, values), (engine.checkpoints, fitness))  # a long history is thinned
    )
    values, fitness = constrained.readable(values), constrained.readable(fitness)
    if values.dtype == object:
        exact = list(map(number_of, (*values, *fitness)))
        are_whole = all(isinstance(number, Integral) and abs(int(number)) < 2**63 for number in exact)
        values, fitness = np.split(np.array(exact, np.int64 if are_whole else float), [len(values)])
    packed = pack_improvements(steps, values)
    return Done(fitness, run.size, np.packbits(run.final), packed, first, run.spent, run.spacing)


def joined(settings: dict[str, Any], evaluations: np.ndarray, done: list[Done]) -> Runs:
    """A file has one type of numbers, though a user's function may give whole ones in some runs only."""
    fitness, size, final, packed, firsts, spent, spacing, separate = zip(*done, strict=True)
    rows = [(run, *row) for run, of_run in enumerate(separate) for row in of_run]
    dtypes = {part.dtype for part in fitness} | {row[1].dtype for shorter in separate for row in shorter}
    if len(dtypes) > 1:
        fitness = tuple(part.astype(float) for part in fitness)
        histories = (unpack_improvements(run.improvements, run.fitness.dtype) for run in done)
        packed = tuple(pack_improvements(steps, values.astype(float)) for steps, values in histories)
    arrays = fitness, size, final, np.concatenate(packed), np.cumsum(list(map(len, packed))), firsts, spent
    return Runs(
        settings, evaluations, *map(np.asarray, (*arrays, separate_runs(rows, fitness[0].dtype), spacing))
    )


def split(saved: Runs) -> list[Done]:
    packed = np.split(saved.packed_improvements, saved.packed_ends[:-1])
    rows = np.split(saved.separate, saved.separate["run"].searchsorted(np.arange(1, len(saved.fitness))))
    separate = [tuple(tuple(row)[1:] for row in of_run) for of_run in rows]
    columns = saved.fitness, saved.size, saved.final, packed, saved.first_feasible, saved.spent, saved.spacing
    return list(map(Done, *columns, separate))
