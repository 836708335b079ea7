"""Between the runs that an engine makes, and the arrays of a run file."""

from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.runfile import (
    NEVER,
    Runs,
    front_changes,
    pack_improvements,
    recorded_rows,
    separate_runs,
    unpack_improvements,
)
from heavytail.core.values import number_of
from heavytail.problems.constraints.instance import Constrained
from heavytail.search.engine import Engine, Run


class Done(NamedTuple):
    """One run, as its file holds it. The column `run` of its tables is filled in when runs are `joined`."""

    fitness: np.ndarray
    size: np.ndarray
    final: np.ndarray
    improvements: np.ndarray
    first_feasible: int
    spent: int
    spacing: float
    separate: np.ndarray
    front_changes: np.ndarray
    recorded: np.ndarray
    front_sets: np.ndarray

    def with_shorter(self, short: "Done", budget: int) -> "Done":
        """Add the results of the same run with a smaller budget."""
        last = unpack_improvements(short.improvements, short.fitness.dtype)[0][-1]
        row = 0, budget, short.fitness[0], short.size[0], short.first_feasible <= budget, short.spent, last
        return self._replace(
            separate=_stacked([self.separate, separate_runs([row], short.fitness.dtype)]),
            front_changes=_stacked(
                [self.front_changes, short.front_changes[short.front_changes["is_final"]]]
            ),
        )


_TABLES = ("separate", "front_changes", "recorded")


def stored(run: Run, engine: Engine, constrained: Constrained) -> Done:
    (steps, values), fitness, is_feasible = run.improvements, run.fitness, engine.instance.feasible
    first = min(
        next((step for step, value in zip(*points, strict=True) if is_feasible(value)), NEVER)
        for points in ((steps, values), (engine.checkpoints, fitness))  # a long history is thinned
    )
    on_front = run.front.changes.values if run.front else fitness[:0]
    values, fitness, on_front = _as_numbers(
        constrained.readable(values), constrained.readable(fitness), on_front
    )
    changes, sets = front_changes(len(on_front), fitness.dtype), []
    if front := run.front:
        changes["budget"], changes["evaluation"] = engine.checkpoints[-1], front.changes.evaluations
        changes["cost"], changes["fitness"], changes["is_final"][front.final] = (
            front.changes.costs,
            on_front,
            True,
        )
        inside = (front.set_at(place, engine.instance.n) for place in np.argsort(front.final))
        sets = [np.packbits(constrained.whole_set(bits)) for bits in inside]
    run = constrained.whole_run(run)
    final, packed = np.packbits(run.final), pack_improvements(steps, values)
    recorded = recorded_rows(
        (0, engine.checkpoints[at], name, numbers[at])
        for name, numbers in sorted(run.recorded.items())
        for at in np.flatnonzero(~np.isnan(numbers))
    )
    tables = (
        separate_runs([], fitness.dtype),
        changes,
        recorded,
        np.array(sets, np.uint8).reshape(-1, len(final)),
    )
    return Done(fitness, run.size, final, packed, first, run.spent, run.spacing, *tables)


def _as_numbers(*parts: np.ndarray) -> list[np.ndarray]:
    """Python's numbers as integers if all are, and else as floats."""
    if all(part.dtype != object for part in parts):
        return list(parts)
    exact = [list(map(number_of, part)) for part in parts]
    are_whole = all(
        isinstance(number, Integral) and abs(int(number)) < 2**63 for part in exact for number in part
    )
    return [np.array(part, np.int64 if are_whole else float) for part in exact]


def _stacked(tables: list[np.ndarray]) -> np.ndarray:
    """By budget. Their fitness becomes floats if it is so in any."""
    rows = np.concatenate(tables)
    return rows[np.argsort(rows["budget"], kind="stable")]


def joined(
    settings: dict[str, Any], evaluations: np.ndarray, done: list[Done], whole_front: np.ndarray
) -> Runs:
    """A file has one type of numbers, though a user's function may give whole ones in some runs only."""
    fitness, size, final, packed, firsts, spent, spacing, *_, sets = zip(*done, strict=True)
    for number, run in enumerate(done):
        for name in _TABLES:
            getattr(run, name)["run"] = number
    tables = {name: np.concatenate([getattr(run, name) for run in done]) for name in _TABLES}
    if len({part.dtype for part in fitness} | {tables["separate"]["fitness"].dtype}) > 1:
        fitness = tuple(part.astype(float) for part in fitness)
        histories = (unpack_improvements(run.improvements, run.fitness.dtype) for run in done)
        packed = tuple(pack_improvements(steps, values.astype(float)) for steps, values in histories)
    return Runs(
        settings,
        evaluations,
        fitness=np.array(fitness),
        size=np.array(size),
        final=np.array(final),
        packed_improvements=np.concatenate(packed),
        packed_ends=np.cumsum(list(map(len, packed))),
        first_feasible=np.array(firsts),
        spent=np.array(spent),
        spacing=np.array(spacing),
        front_sets=np.concatenate(sets),
        whole_front=whole_front,
        **tables,
    )


def split(saved: Runs) -> list[Done]:
    def by_run(rows: np.ndarray, numbers: np.ndarray) -> list[np.ndarray]:
        return np.split(rows, numbers.searchsorted(np.arange(1, len(saved.fitness))))

    packed = np.split(saved.packed_improvements, saved.packed_ends[:-1])
    columns = saved.fitness, saved.size, saved.final, packed, saved.first_feasible, saved.spent, saved.spacing
    tables = [by_run(rows := getattr(saved, name), rows["run"]) for name in _TABLES]
    sets = by_run(saved.front_sets.reshape(-1, saved.final.shape[1]), saved.final_points()["run"])
    return list(map(Done, *columns, *tables, sets))
