"""The constraints as a user gives them, and all that can be checked without the instance."""

import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.core.parameters import STARTS, Declared, Parameters, checked, without_quotes
from heavytail.core.schema import checked as checked_settings
from heavytail.core.schema import schema
from heavytail.core.written import Word, resolved
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems.constraints.costs import (
    Costs,
    Numbered,
    amount,
    are_in_order,
    by_label,
    by_place,
    check_scale,
    is_one_number,
    plain_costs,
    read_costs,
)
from heavytail.problems.constraints.labels import Labels

AMOUNTS = ("costs", "variances")  # each has one for every element, and settings for reading its file


class Constraints(NamedTuple):
    k: int | None = None
    at_least: int = 0
    capacity: Any = None
    costs: Any = (
        ""  # a file, a mapping from labels to costs, a list in the order of the elements, or a number
    )
    variances: Any = ""
    kappa: Any = None
    required: Sequence[Any] = []
    forbidden: Sequence[Any] = []
    start: str | Sequence[Any] = "random"
    costs_read: Mapping[str, Any] = {}
    variances_read: Mapping[str, Any] = {}

    @property
    def has_limit(self) -> bool:
        """From above."""
        return self.k is not None or self.capacity is not None

    def has(self, name: str) -> bool:
        """One of the `AMOUNTS`."""
        return not (isinstance(given := getattr(self, name), str) and given == "")

    def file_of(self, name: str) -> Path | None:
        is_path = self.has(name) and isinstance(given := getattr(self, name), str | os.PathLike)
        return Path(given).expanduser() if is_path else None

    def read(self, name: str) -> Costs:
        return read_costs(self.file_of(name) or getattr(self, name), getattr(self, f"{name}_read"), name)


def split_constraints(given: Mapping[str, Any], own: Declared, owner: str) -> tuple[Parameters, Parameters]:
    """An instance's own parameters, and its constraints, less any defaults. A shared name is the former's."""
    general = {name: default for name, default in Constraints._field_defaults.items() if name not in own}
    stated = {name: value for name, value in given.items() if name not in general}
    if ".py:" not in owner:
        stated = without_quotes(stated)
    for name, value in given.items():
        if name in general and value is not None and not (isinstance(value, Word) and value.is_null):
            stated[name] = _constraint(name, value)
    parameters = checked(stated, {**own, **general}, owner)
    constraints = {name: parameters.pop(name) for name in general if name in parameters}
    _check(Constraints(**constraints))
    return parameters, constraints


def check_use_of_costs(constraints: Constraints, may_have_cost: bool, keeps_front: bool) -> None:
    """Costs and a capacity need each other, unless the instance has a cost, or a front shows them."""
    if constraints.has("costs") and constraints.capacity is None and not keeps_front:
        raise HeavytailError(
            "costs needs a capacity, the most that the chosen elements may cost together, or a front"
        )
    if constraints.capacity is not None and not constraints.has("costs") and not may_have_cost:
        raise HeavytailError("capacity needs costs. To limit the number of elements, give k.")


def by_text(constraints: Mapping[str, Any]) -> Parameters:
    """With text for each label, as a job's record stores them."""

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {str(label): cost for label, cost in value.items()}
        return list(map(str, value)) if isinstance(value, list) else value

    return {name: plain(value) for name, value in constraints.items()}


def of_elements(constraints: Constraints, name: str, labels: Labels, forbidden: np.ndarray) -> list[Fraction]:
    """One of the `AMOUNTS`, for all elements. That of a forbidden one counts as 0."""
    given, costs = getattr(constraints, name), constraints.read(name)
    if is_one_number(given):
        costs = costs._replace(amounts=costs.amounts * labels.n)
    if costs.labels is None or (isinstance(given, Numbered) and are_in_order(given, labels, name)):
        amounts = zip(by_place(costs, labels), forbidden, strict=True)
        return [Fraction(0) if is_forbidden else cost for cost, is_forbidden in amounts]
    return by_label(costs, labels, forbidden)


def _constraint(name: str, value: Any) -> Any:
    """In its plain form, and without words."""
    if name in ("k", "at_least", "capacity", "kappa"):
        number = resolved(without_quotes({name: value})[name], Word.meaning)
        return whole_number(_no_boolean(number), name, least=0) if name in ("k", "at_least") else number
    if name in AMOUNTS:
        if type(value) is dict and any(isinstance(label, Word) for label in value):
            value = {label.text if isinstance(label, Word) else label: cost for label, cost in value.items()}
        is_file = isinstance(value, Word) and (
            value.is_boolean or value.is_null or Path(value.text).is_file()
        )
        return plain_costs(value.text if is_file else resolved(value, Word.meaning), name)
    if name.removesuffix("_read") in AMOUNTS:
        settings = checked_settings(value, schema("costs_reading.schema.yaml"), (name,))
        return {key: setting for key, setting in settings.items() if setting is not None}
    return _labels(value, name)


def _no_boolean(value: Any) -> Any:
    return str(value) if isinstance(value, bool) else value


def _labels(value: Any, name: str) -> Any:
    """A list of them. One required or forbidden label may stand alone."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        if name == "start" and value not in STARTS:
            raise HeavytailError(f"start must be random, empty or a list of labels, not {str(value)!r}")
        if name == "start":
            return value
        value = [value]
    labels = [_label(label) if isinstance(label, Word) else label for label in value]
    if _is_mask(list(value.values()) if isinstance(value, Mapping) else labels):
        raise HeavytailError(
            f"{name} takes the labels of elements, and not a mask of booleans or of 0 and 1. Give those that "
            "the mask selects, as in np.flatnonzero(mask), labels[mask] or series.index[series]."
        )
    return labels


def _label(word: Word) -> Any:
    """A label is its text. A number in its usual spelling may stay one, since it has the same text."""
    return word.text if word.is_boolean or word.is_null else word.text_or_usual()


def _is_mask(values: list[Any]) -> bool:
    """As labels, a mask of 0 and 1 names the same elements again and again."""
    if any(isinstance(value, bool | np.bool_) for value in values):
        return True
    is_binary = all(isinstance(value, Real) and value in (0, 1) for value in values)
    return is_binary and len(set(values)) < len(values)


def _check(constraints: Constraints) -> None:
    required, forbidden, start = constraints.required, constraints.forbidden, constraints.start
    for name in AMOUNTS:
        if getattr(constraints, f"{name}_read") and not constraints.file_of(name):
            raise HeavytailError(f"{name}_read says how a file is read, but {name} names none")
    capacity = None if constraints.capacity is None else amount(constraints.capacity, "capacity")
    if constraints.has("costs"):
        costs = constraints.read("costs")
        if capacity is not None:
            check_scale(costs, capacity)
    if constraints.has("variances") or constraints.kappa is not None:
        if not (constraints.has("costs") and constraints.has("variances") and constraints.kappa is not None):
            raise HeavytailError(
                "a chance constraint needs all of costs, variances and kappa, since the cost is "
                "Σ costs + kappa·√(Σ variances). Write costs: 1 if each element costs 1."
            )
        amount(constraints.kappa, "kappa")
        constraints.read("variances")
    if constraints.k is not None and constraints.at_least > constraints.k:
        raise HeavytailError(f"at_least is {constraints.at_least}, and k allows {constraints.k}")
    banned = set(map(str, forbidden))
    for name, labels in ("required", required), ("start", [] if isinstance(start, str) else start):
        if both := [label for label in labels if str(label) in banned]:
            raise HeavytailError(f"{name} has {both[0]!r}, which is forbidden")
    if constraints.k is not None and (count := len(set(map(str, required)))) > constraints.k:
        raise HeavytailError(f"required has {count} elements, and k allows {constraints.k}")
