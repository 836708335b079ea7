"""`facility:<file>`: The sum of each column's largest entry among the chosen rows of a table."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.files import sha256
from heavytail.core.parameters import declared_by
from heavytail.data.mirror import Mirror
from heavytail.errors import HeavytailError
from heavytail.problems.interface import Instance
from heavytail.problems.registry import Needs

ARGUMENT = "file"
EXAMPLES: list[str] = []  # each of its instances needs a file

log = logging.getLogger(__name__)


def needs(argument: str, mirror: Mirror) -> Needs:
    if not (file := Path(argument).expanduser()).is_file():
        raise HeavytailError(f"facility:{argument}: there is no such file. It takes a table of similarities.")
    size = file.stat().st_size
    return Needs(
        file,
        megabytes=1000 + 20 * size // 10**6,
        seconds=5e-6 + 1e-9 * size**0.5,
        parameters=declared_by(load, skip=2),
    )


def check(argument: str, **parameters: Any) -> None:
    choices = {"header": (True, False), "labels": (True, False), "decimal": ("auto", "point", "comma")}
    for name in choices.keys() & parameters.keys():
        if parameters[name] not in choices[name]:
            allowed = ", ".join(str(choice).lower() for choice in choices[name])
            raise HeavytailError(
                f"facility:{argument}: {name} must be one of {allowed}, not {parameters[name]!r}"
            )


def load(
    argument: str, file: str, header: Any = None, labels: Any = None, decimal: str = "auto", sheet: str = ""
) -> Instance:
    from heavytail.data.similarities import read_similarities

    matrix, names = read_similarities(Path(file), header, labels, decimal, sheet)
    return _instance(matrix, names, file)._replace(facts={"input": sha256(file)})


def from_data(data: Any) -> Instance:
    from heavytail.problems.from_data.matrices import matrix_of

    return _instance(*matrix_of(data), "the matrix")


def _instance(matrix: np.ndarray, labels: Sequence[Any], name: str) -> Instance:
    from heavytail.problems.facility.state import facility_instance
    from heavytail.problems.from_data.matrices import finite_range

    least, largest = finite_range(matrix, labels, name)
    if max(-least, largest) * matrix.shape[1] > (2**53 if matrix.dtype.kind in "iu" else 1e300):
        raise HeavytailError(f"{name}: its entries are too large to be added up. Scale them down.")
    if largest <= 0:
        log.warning(
            "%s has no positive entry, so the empty set is best wherever at_least does not forbid it",
            name,
        )
    return facility_instance(matrix, least)._replace(labels=labels)
