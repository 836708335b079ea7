"""The constraints as a user gives them, and all that can be checked without the instance."""

import logging
import os
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.parameters import STARTS, Declared, Parameters, checked
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems.constraints.costs import amount, read_costs
from heavytail.problems.constraints.labels import Labels

log = logging.getLogger(__name__)


class Constraints(NamedTuple):
    k: int | None = None
    capacity: Any = None
    costs: Any = ""  # a file, or a mapping from labels to costs
    required: Sequence[Any] = []
    forbidden: Sequence[Any] = []
    start: str | Sequence[Any] = "random"

    @property
    def has_limit(self) -> bool:
        return self.k is not None or self.capacity is not None

    @property
    def costs_file(self) -> Path | None:
        return Path(self.costs).expanduser() if self.costs and not isinstance(self.costs, Mapping) else None


def split_constraints(given: Mapping[str, Any], own: Declared, owner: str) -> tuple[Parameters, Parameters]:
    """An instance's own parameters, and its constraints, less any defaults. A shared name is the former's."""
    general = {name: default for name, default in Constraints._field_defaults.items() if name not in own}
    stated = {name: value for name, value in given.items() if value is not None or name not in general}
    for name in general.keys() & stated.keys() & {"required", "forbidden", "start"}:
        stated[name] = _labels(stated[name], name)
    found = checked(stated, {**own, **general}, owner)
    constraints = {name: found.pop(name) for name in general if name in found}
    if "k" in constraints:
        constraints["k"] = whole_number(_no_boolean(constraints["k"]), "k", least=0)
    _check(Constraints(**constraints))
    return found, constraints


def by_text(constraints: Mapping[str, Any]) -> Parameters:
    """With text for each label, as a job's record stores them."""

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {str(label): cost for label, cost in value.items()}
        return list(map(str, value)) if isinstance(value, list) else value

    return {name: plain(value) for name, value in constraints.items()}


def element_costs(constraints: Constraints, labels: Labels, forbidden: np.ndarray) -> list[Fraction]:
    """Of all elements. A forbidden one needs none."""
    file, costs, unknown = constraints.costs_file, {}, []
    for label, cost in read_costs(file or constraints.costs).items():
        if (element := labels.find(label)) is None:
            unknown.append(label)
        elif element in costs:
            raise HeavytailError(f"{file or 'costs'}: {label!r} has a cost already")
        else:
            costs[element] = cost
    others = f"{len(unknown):,} of its labels name no element, such as {unknown[0]!r}" if unknown else ""
    costs |= dict.fromkeys(np.flatnonzero(forbidden).tolist(), Fraction(0))
    if missing := [element for element in range(labels.n) if element not in costs]:
        raise HeavytailError(
            f"{file or 'costs'}: there is no cost for {labels.all[missing[0]]!r}"
            + f" and {len(missing) - 1:,} more" * (len(missing) > 1)
            + f"; {others}" * bool(others)
        )
    if others:
        log.warning("%s: %s", file or "costs", others)
    return [costs[element] for element in range(labels.n)]


def _no_boolean(value: Any) -> Any:
    return str(value) if isinstance(value, bool) else value


def _labels(value: Any, name: str) -> Any:
    """A list of them. One required or forbidden label may stand alone."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    if name != "start":
        return [value]
    if value not in STARTS:
        raise HeavytailError(f"start must be random, empty or a list of labels, not {value!r}")
    return value


def _check(constraints: Constraints) -> None:
    _, capacity, costs, required, forbidden, start = constraints
    if not isinstance(costs, str | os.PathLike | Mapping):
        raise HeavytailError(
            f"costs must be a file or a mapping of labels to costs, not {reprlib.repr(costs)}"
        )
    if capacity is None and costs != "":
        raise HeavytailError("costs needs a capacity, the most that the chosen elements may cost together")
    if capacity is not None:
        amount(capacity, "capacity")
        if not costs:
            raise HeavytailError("capacity needs costs. To limit the number of elements, give k.")
        read_costs(constraints.costs_file or constraints.costs)
    banned = set(map(str, forbidden))
    for name, labels in ("required", required), ("start", [] if isinstance(start, str) else start):
        if both := [label for label in labels if str(label) in banned]:
            raise HeavytailError(f"{name} has {both[0]!r}, which is forbidden")
    if constraints.k is not None and (count := len(set(map(str, required)))) > constraints.k:
        raise HeavytailError(f"required has {count} elements, and k allows {constraints.k}")
