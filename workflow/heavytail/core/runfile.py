"""Run files: all runs of one operator on one instance, as a NumPy `.npz` archive."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError

FORMAT = 4
POINTS_A_DECADE = 10
_ARRAYS: dict[int, tuple[str, ...]] = {1: ("evaluations", "fitness", "size", "final")}
_ARRAYS[2] = (*_ARRAYS[1], "packed_improvements", "packed_ends")
_ARRAYS[3] = (*_ARRAYS[2], "first_feasible", "spent")
_ARRAYS[4] = _ARRAYS[3]  # it adds only optional ones
_OPTIONAL = ("separate", "front_changes", "front_sets", "whole_front", "recorded")
NEVER = 2**63 - 1


class AtBudgets(NamedTuple):
    """What a study with only that budget would find, for each budget."""

    evaluations: np.ndarray  # the budgets, ascending
    fitness: np.ndarray  # [run, budget], as are the rest
    size: np.ndarray
    feasible: np.ndarray
    spent: np.ndarray


def separate_runs(rows: Iterable[tuple[Any, ...]], dtype: Any) -> np.ndarray:
    """`Runs.separate`, where `dtype` is that of the fitness."""
    columns = {"run": np.int64, "budget": np.int64, "fitness": dtype, "size": np.int64, "feasible": bool}
    return np.array(list(rows), [*columns.items(), ("spent", np.int64), ("last_improvement", np.int64)])


def front_changes(count: int, dtype: Any) -> np.ndarray:
    """Rows for `Runs.front_changes`, where `dtype` is that of the fitness."""
    columns = {"run": np.int64, "budget": np.int64, "evaluation": np.int64, "cost": float, "fitness": dtype}
    return np.zeros(count, [*columns.items(), ("is_final", bool)])


def recorded_rows(rows: Iterable[tuple[int, int, str, float]]) -> np.ndarray:
    """`Runs.recorded`."""
    return np.array(
        list(rows), [("run", np.int64), ("evaluations", np.int64), ("quantity", "U64"), ("value", float)]
    )


@dataclass(frozen=True)
class Runs:
    """All runs of one solver on one instance, as `read_runs` returns them.

    - `settings`: A dict with `problem`, `instance`, `operator`, `seed`, `n`, `runs`, `budgets`, `direction`
      or `k`, the `optimum` if it is known, and the checksums `input`, `code` and `files`. It has no timing,
      so that equal runs give equal bytes.
    - `evaluations`: The ascending numbers of evaluations at which the runs were recorded.
    - `fitness`, `size`: Those of the best set so far, with a row for each run and a column for each number in
      `evaluations`.
    - `spent`: The evaluations that each run made.
    - `recorded`: What the algorithm has recorded, with the fields `run`, `evaluations`, `quantity` and
      `value`.

    A run that read its budget was repeated for each smaller budget, and `at_budgets` gives those results.
    Everything else is the history of the run with the largest budget.

    >>> from heavytail import read_runs
    >>> runs = read_runs("tests/formats/3/ring.npz")
    >>> results = runs.at_budgets()
    >>> print(results.evaluations, results.fitness[0], runs.final_set(0).sum())
    [ 10 100] [11 14] 14
    """

    settings: dict[str, Any]
    evaluations: np.ndarray  # ascending; holds every budget
    fitness: np.ndarray  # [run, evaluations]
    size: np.ndarray  # [run, evaluations]
    final: np.ndarray  # [run, ⌈n/8⌉]: the best set at the largest budget, by np.packbits
    # Each run's `pack_improvements`, end to end, and where each ends. Format 1 has none.
    packed_improvements: np.ndarray = field(default_factory=lambda: np.empty(0, np.uint8))
    packed_ends: np.ndarray = field(default_factory=lambda: np.empty(0, np.int64))
    # The evaluation from which each run's best set is feasible, or `NEVER`. Formats 1 and 2 have none.
    first_feasible: np.ndarray = field(default_factory=lambda: np.empty(0, np.int64))
    spent: np.ndarray = field(default_factory=lambda: np.empty(0, np.int64))  # by each run; else the budget
    separate: np.ndarray = field(default_factory=lambda: separate_runs([], np.int64))
    # Thinned improvements keep the first to reach each multiple of their run's spacing; else it is 0.
    spacing: np.ndarray = field(default_factory=lambda: np.empty(0))

    # Each set that was on a run's front when it was evaluated, by run, budget and evaluation. Of a shorter
    # run, only those that stayed.
    front_changes: np.ndarray = field(default_factory=lambda: front_changes(0, np.int64))
    front_sets: np.ndarray = field(default_factory=lambda: np.empty((0, 0), np.uint8))  # see `front`
    whole_front: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))  # cost and fitness, if known
    recorded: np.ndarray = field(default_factory=lambda: recorded_rows([]))

    def __post_init__(self) -> None:
        if not len(self.spent):
            object.__setattr__(self, "spent", np.full(len(self.fitness), self.evaluations[-1]))
        if not len(self.spacing):
            object.__setattr__(self, "spacing", np.zeros(len(self.fitness)))

    @property
    def feasible(self) -> np.ndarray:
        """Whether the best set meets the constraint, as [run, evaluations]. Else its fitness is a penalty."""
        if len(self.first_feasible):
            return self.evaluations >= self.first_feasible[:, None]
        return self.size <= self.settings.get("k", self.settings["n"])

    def at_budgets(self) -> AtBudgets:
        """The `evaluations`, `fitness`, `size`, `feasible` and `spent` at each of the study's budgets.

        They come from the separate runs, where there are any.
        """
        is_budget = np.isin(self.evaluations, self.settings["budgets"])
        budgets = self.evaluations[is_budget]
        columns = {name: getattr(self, name)[:, is_budget] for name in ("fitness", "size", "feasible")}
        columns["spent"] = np.minimum(self.spent[:, None], budgets)
        for name, column in columns.items():
            column[self.separate["run"], budgets.searchsorted(self.separate["budget"])] = self.separate[name]
        return AtBudgets(budgets, **columns)

    def final_set(self, run: int) -> np.ndarray:
        """The best set of the `run` with this number from 0, as n booleans."""
        return np.unpackbits(self.final[run], count=self.settings["n"]).astype(bool)

    def front(self, run: int) -> list[tuple[float, Any, np.ndarray]]:
        """The `(cost, fitness, n booleans)` of this `run`'s last front, by rising cost."""
        if "reference" not in self.settings:
            raise HeavytailError("these runs have kept no fronts. Give their suite the setting front: true.")
        final = self.final_points()
        rows = np.flatnonzero(final["run"] == range(len(self.fitness))[run])
        sets = [np.unpackbits(self.front_sets[row], count=self.settings["n"]).astype(bool) for row in rows]
        points = zip(final["cost"][rows].tolist(), final["fitness"][rows].tolist(), sets, strict=True)
        return sorted(points, key=lambda point: point[0])

    def final_points(self) -> np.ndarray:
        """The rows of `front_changes` that `front_sets` has a row for."""
        changes = self.front_changes
        return changes[changes["is_final"] & (changes["budget"] == self.evaluations[-1])]

    def improvements(self, run: int) -> tuple[np.ndarray, np.ndarray]:
        """Two arrays: the evaluations at which this `run` improved, and its fitness from then on.

        A file of format 1 knows only the recorded evaluations, so there an improvement may be late.
        """
        if not len(self.packed_ends):
            rises = np.diff(self.fitness[run], prepend=-np.inf) > 0
            return self.evaluations[rises], self.fitness[run, rises]
        packed = self.packed_improvements[self.packed_ends[run - 1] if run else 0 : self.packed_ends[run]]
        return unpack_improvements(packed, self.fitness.dtype)


def pack_improvements(evaluations: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The differences of both, as 64-bit integers, a byte at a time, deflated: about 1.5 bytes for each."""
    differences = np.diff(np.stack([evaluations, values.view(np.int64)], axis=1), axis=0, prepend=0)
    deflate = zlib.compressobj(strategy=zlib.Z_RLE)
    planes = differences.astype("<i8", copy=False).view(np.uint8).T.tobytes()
    return np.frombuffer(deflate.compress(planes) + deflate.flush(), np.uint8)


def unpack_improvements(packed: np.ndarray, dtype: np.dtype) -> tuple[np.ndarray, np.ndarray]:
    planes = np.frombuffer(zlib.decompress(packed.data), np.uint8).reshape(16, -1)
    steps, values = planes.T.copy().view("<i8").cumsum(axis=0).T.copy()
    return steps, values.view(dtype)


def recorded_evaluations(budgets: Iterable[int]) -> np.ndarray:
    """The budgets, and log-spaced counts up to the largest. The spacing does not depend on the budgets."""
    wanted = np.array(list(budgets), dtype=np.int64)
    steps = np.arange(int(POINTS_A_DECADE * np.log10(wanted.max())) + 1)
    spaced = np.rint(10 ** (steps / POINTS_A_DECADE)).astype(np.int64)
    return np.union1d(spaced[spaced <= wanted.max()], wanted)


def unfinished_file(output: Path) -> Path:
    """Where a job keeps its finished runs. Snakemake does not know this file, so it never removes it."""
    return output.with_suffix(".unfinished")


def write_runs(runs: Runs, path: PathLike) -> None:
    """Write a run file, whole or not at all."""
    optional = [name for name in _OPTIONAL if len(getattr(runs, name))] + (
        ["spacing"] if runs.spacing.any() else []
    )
    header = {"format": FORMAT, "settings": runs.settings} | ({"optional": optional} if optional else {})
    arrays = {name: getattr(runs, name) for name in (*_ARRAYS[max(_ARRAYS)], *optional)}
    with atomic_write(path) as file:
        save = np.savez_compressed if len(runs.front_changes) + len(runs.recorded) else np.savez
        save(file, header=json.dumps(header, sort_keys=True), **arrays)


def read_runs(path: PathLike) -> Runs:
    """Read the run file at `path` as `Runs`, and check it against its own checksums.

    A study keeps these files under `results/<study>/runs/`.

    >>> from heavytail import read_runs
    >>> runs = read_runs("tests/formats/3/ring.npz")
    >>> print(runs.settings["operator"], runs.fitness[:, -1])
    pmut_1.5 [14 15 14]
    """
    ours = True  # unless it is a whole archive with none of our arrays, such as a user's own .npz
    try:
        with open(path, "rb") as file, zipfile.ZipFile(file) as archive:
            file.seek(0)  # the first entry's name stands here too, should the archive's list be damaged
            ours = "header.npy" in archive.namelist() or b"header.npy" in file.read(40)

            def array(name: str) -> np.ndarray:
                return np.load(io.BytesIO(archive.read(f"{name}.npy")))

            header = json.loads(str(array("header")))
            if header["format"] > FORMAT:
                raise HeavytailError(
                    f"{path}: run file of format {header['format']}, and this heavytail reads up to "
                    f"{FORMAT}. Upgrade heavytail."
                )
            names = *_ARRAYS[header["format"]], *header.get("optional", ())
            runs = Runs(header["settings"], **{name: array(name) for name in names})
        if runs.fitness.shape != (runs.settings["runs"], len(runs.evaluations)):
            raise ValueError("runs are missing")
    except HeavytailError:
        raise
    except FileNotFoundError as error:
        raise HeavytailError(f"{path}: there is no such run file") from error
    except (OSError, EOFError, KeyError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise HeavytailError(
            f"{path}: damaged run file ({error}). Delete it and run again; only its own runs repeat."
            if str(path).endswith((".npz", ".unfinished")) and ours
            else f"{path}: not a run file of heavytail ({error})."
        ) from error
    return runs
