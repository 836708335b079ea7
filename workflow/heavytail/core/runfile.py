"""Run files: all runs of one operator on one instance, as a NumPy `.npz` archive."""

import json
import zipfile
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError

FORMAT = 1
POINTS_A_DECADE = 10
_ARRAYS = ("evaluations", "fitness", "size", "final")


@dataclass(frozen=True)
class Runs:
    """The content of a run file.

    `settings` has `problem` (`dicut` or `mi`), `instance`, `operator`, `seed`, `n`, `runs`, `budgets`,
    `input` (the prepared data's checksum), `code`, and `direction` or `k`. Timing is left to the log, so
    that equal runs give equal bytes.
    """

    settings: dict[str, Any]
    evaluations: np.ndarray  # ascending; holds every budget
    fitness: np.ndarray  # [run, evaluations]
    size: np.ndarray  # [run, evaluations]
    final: np.ndarray  # [run, ⌈n/8⌉]: the set at the largest budget, by np.packbits

    def final_set(self, run: int) -> np.ndarray:
        """A run's last set, as n booleans."""
        return np.unpackbits(self.final[run], count=self.settings["n"]).astype(bool)


def recorded_evaluations(budgets: Iterable[int]) -> np.ndarray:
    """The budgets, and log-spaced counts up to the largest. The spacing does not depend on the budgets."""
    wanted = np.array(list(budgets), dtype=np.int64)
    steps = np.arange(int(POINTS_A_DECADE * np.log10(wanted.max())) + 1)
    spaced = np.rint(10 ** (steps / POINTS_A_DECADE)).astype(np.int64)
    return np.union1d(spaced[spaced <= wanted.max()], wanted)


def write_runs(runs: Runs, path: PathLike) -> None:
    """Write a run file, whole or not at all."""
    header = json.dumps({"format": FORMAT, "settings": runs.settings}, sort_keys=True)
    with atomic_write(path) as file:
        np.savez(file, header=header, **{name: getattr(runs, name) for name in _ARRAYS})


def read_runs(path: PathLike) -> Runs:
    """Read a run file, and check it against the archive's own checksums."""
    try:
        with zipfile.ZipFile(path) as archive:
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"wrong checksum of {damaged}")
        with np.load(path) as arrays:
            header = json.loads(str(arrays["header"]))
            if header["format"] > FORMAT:
                raise HeavytailError(
                    f"{path}: run file of format {header['format']}, and this heavytail reads up to "
                    f"{FORMAT}. Upgrade heavytail."
                )
            runs = Runs(header["settings"], *(arrays[name] for name in _ARRAYS))
        if runs.fitness.shape != (runs.settings["runs"], len(runs.evaluations)):
            raise ValueError("runs are missing")
    except HeavytailError:
        raise
    except FileNotFoundError as error:
        raise HeavytailError(f"{path}: there is no such run file") from error
    except (OSError, EOFError, KeyError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise HeavytailError(
            f"{path}: damaged run file ({error}). Delete it and run again; only its own runs repeat."
        ) from error
    return runs
