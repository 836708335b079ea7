"""A graph's best known set and its bound, as a NumPy `.npz` archive."""

import zipfile
import zlib
from typing import NamedTuple

import numpy as np

from heavytail.core.files import PathLike, atomic_write
from heavytail.errors import HeavytailError


class Optimum(NamedTuple):
    """The optimum is proven if `value` equals `upper_bound`."""

    inside: np.ndarray  # n booleans
    value: int
    upper_bound: int


def write_optimum(optimum: Optimum, graph: str, path: PathLike) -> None:
    with atomic_write(path) as file:
        np.savez_compressed(file, graph=graph, **optimum._asdict())


def read_optimum(path: PathLike) -> tuple[str, Optimum]:
    """The graph's name, and its optimum."""
    try:
        with open(path, "rb") as file, np.load(file) as stored:
            optimum = Optimum(stored["inside"], int(stored["value"]), int(stored["upper_bound"]))
            return str(stored["graph"]), optimum
    except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise HeavytailError(f"{path}: not a stored optimum ({error}). Delete it and run again.") from error
