"""The costs of elements, in each form that a user may give them, and the elements that they belong to."""

import logging
import math
import os
import re
import reprlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from heavytail.data.costs import CostTable, read_cost_table
from heavytail.data.tabular.cells import text_of
from heavytail.data.tabular.numbers import meanings
from heavytail.errors import HeavytailError
from heavytail.problems.constraints.labels import Labels

_NUMBER = re.compile(r"[+-]?(\d{1,400}\.?\d{0,400}|\.\d{1,400})(e[+-]?\d{1,3})?", re.IGNORECASE)
SIMPLE_DENOMINATOR = 100_000  # a day has 86,400 seconds

log = logging.getLogger(__name__)


class Costs(NamedTuple):
    name: str  # `costs` or `variances`
    source: str  # for messages
    amounts: list[Fraction]
    labels: list[Any] | None = None  # None if the amounts are in the order of the elements
    table: CostTable | None = None  # that they were read from


class Numbered(dict[int, Any]):
    """The costs of a Series with the index 0, 1, 2, …, which may be labels or only count its rows."""


def amount(value: Any, what: str) -> Fraction:
    """A cost or a capacity. A float counts as the decimal that it prints as, so 0.1 + 0.2 is 0.3."""
    is_number = isinstance(value, Fraction) or _NUMBER.fullmatch(str(value).strip())
    if not is_number or not 0 <= (number := Fraction(str(value))) < 10**300:
        raise HeavytailError(f"{what} must be a finite number, 0 or more, not {value!r}")
    return _unrounded(number) if isinstance(value, float | str) else number


def _unrounded(number: Fraction) -> Fraction:
    """A change of unit, as in 3 * 0.1 or 20 / 60, has rounded a short decimal or a simple fraction."""
    if number.denominator == 1:
        return number
    near = 4 * math.ulp(number)
    if abs((short := Fraction(f"{float(number):.12g}")) - number) <= near:
        return short
    simple = number.limit_denominator(SIMPLE_DENOMINATOR)
    is_simple = simple.numerator * simple.denominator <= SIMPLE_DENOMINATOR**2
    return simple if is_simple and abs(simple - number) <= near else number


def plain_costs(costs: Any, name: str = "costs") -> Any:
    """A path, a mapping, a list or one number, also for an array or a Series. `name` may be `variances`."""
    if isinstance(costs, str | os.PathLike | Mapping) or is_one_number(costs):
        return costs
    if isinstance(costs, list | tuple | range):
        return list(costs)
    if getattr(costs, "ndim", None) != 1:
        raise HeavytailError(
            f"{name} must be a file, a mapping or Series from labels to {name}, a list or array with a "
            f"{name[:-1]} for each element, or one number for all, not {reprlib.repr(costs)}"
        )
    amounts = list(np.asanyarray(costs))  # as Python's float, a float32 would print with more digits
    if not hasattr(costs, "index"):
        return amounts
    if not costs.index.is_unique:
        repeated = costs.index[costs.index.duplicated()].tolist()[0]
        raise HeavytailError(f"{name}: {repeated!r} has a {name[:-1]} already")
    labels = costs.index.tolist()
    is_numbered = costs.index.name is None and labels == list(range(len(labels)))
    return (Numbered if is_numbered else dict)(zip(labels, amounts, strict=True))


def is_one_number(costs: Any) -> bool:
    return isinstance(costs, Real) and not isinstance(costs, bool)


def read_costs(costs: Any, settings: Mapping[str, Any] = {}, name: str = "costs") -> Costs:
    """From a `Path`, with the `settings` of `costs_read`, or from what `plain_costs` gives."""
    if is_one_number(costs):
        return Costs(name, name, [amount(costs, name)])
    if not isinstance(costs, Path):
        _check_marks(costs.values() if isinstance(costs, Mapping) else costs, name)
    if isinstance(costs, Mapping):
        amounts = [amount(cost, f"{name}: the {name[:-1]} of {label!r}") for label, cost in costs.items()]
        return Costs(name, name, amounts, list(costs))
    if isinstance(costs, list):
        return Costs(name, name, [amount(cost, f"{name}[{place}]") for place, cost in enumerate(costs)])
    try:
        table, amounts, seen = read_cost_table(costs, settings, name == "variances"), [], set[str]()
    except HeavytailError as error:
        advice = str(error).replace("costs_read", f"{name}_read").replace("the costs", f"the {name}")
        raise HeavytailError(advice) from error
    for row, (line, cost) in enumerate(zip(table.lines, table.costs, strict=True)):
        what = f"{table.sheet.at(line)}: the {name[:-1]}"
        if table.labels:
            if (label := table.labels[row]) in seen:
                raise HeavytailError(f"{table.sheet.at(line)}: {label!r} has a {name[:-1]} already")
            seen.add(label)
            what += f" of {label!r}"
        amounts.append(amount(cost, what))
    return Costs(name, table.sheet.name, amounts, table.labels, table)


def _check_marks(costs: Iterable[Any], name: str) -> None:
    """Text such as "1.200" has two meanings, unless another cost shows that the point marks decimals."""
    texts = {cost: meanings(cost.strip()) for cost in costs if isinstance(cost, str)}
    if not any(list(fitting) == ["point"] for fitting in texts.values()):
        for text in (text for text, fitting in texts.items() if len(set(fitting.values())) > 1):
            raise HeavytailError(
                f"{name}: the mark in {text!r} may separate thousands or decimals. Give numbers, and not "
                "text."
            )


def check_scale(costs: Costs, capacity: Fraction) -> None:
    """Points that separate thousands give themselves away by a capacity that then limits nothing."""
    if (table := costs.table) and table.may_be_thousands and capacity >= sum(costs.amounts):
        raise HeavytailError(
            f"{table.sheet.at(table.lines[0])}: the mark in {table.costs[0]!r} may separate thousands or "
            "decimals. As decimals, all costs fit into the capacity. Set costs_read.decimal to point or "
            "comma."
        )


def are_in_order(costs: Numbered, labels: Labels, name: str) -> bool:
    """Whether a Series that numbers its rows goes by the elements' order, and not by their labels."""
    if len(costs) != labels.n:
        return False
    elements = list(map(labels.find, costs))
    if None not in elements and elements != list(costs):
        raise HeavytailError(
            f"{name}: the Series' index 0, 1, 2, … may be labels or places, and the elements are in another "
            f"order. Give {name}.to_dict() for labels, or {name}.to_numpy() for places."
        )
    return True


def by_place(costs: Costs, labels: Labels) -> list[Fraction]:
    """Those that have no labels."""
    if len(costs.amounts) != labels.n:
        raise HeavytailError(
            f"{costs.source}: there are {len(costs.amounts):,} {costs.name} without labels, but {labels.n:,} "
            f"elements. Give one for each element, in their order, or give each {costs.name[:-1]} its label. "
            "This list is never a sweep, so give an entry for each value that is to be tried."
        )
    if costs.table and isinstance(labels.all[0], str):  # a file's names are sorted, which may surprise
        first = ", ".join(f"{labels.all[e]!r} {float(costs.amounts[e]):g}" for e in range(min(3, labels.n)))
        log.warning(
            "%s has no labels, so its %s go to the elements in order: %s, …", costs.source, costs.name, first
        )
    return costs.amounts


def by_label(costs: Costs, labels: Labels, forbidden: np.ndarray) -> list[Fraction]:
    """Those that have labels, in the order of the elements. A forbidden element needs none."""
    amounts, unknown = {}, []
    for label, cost in zip(costs.labels or [], costs.amounts, strict=True):
        if (element := labels.find(label)) is None and costs.table:
            element = labels.find(text_of(label))
        if element is None:
            unknown.append(label)
        elif element in amounts:
            raise HeavytailError(f"{costs.source}: {label!r} has a {costs.name[:-1]} already")
        else:
            amounts[element] = cost
    others = f"{len(unknown):,} of its labels name no element, such as {unknown[0]!r}" if unknown else ""
    amounts |= dict.fromkeys(np.flatnonzero(forbidden).tolist(), Fraction(0))
    if missing := [element for element in range(labels.n) if element not in amounts]:
        more = f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        cause = f"{costs.source}: there is no {costs.name[:-1]} for {labels.all[missing[0]]!r}{more}"
        raise HeavytailError(f"{cause}; {others}" if others else cause)
    if others:
        log.warning("%s: %s", costs.source, others)
    return [amounts[element] for element in range(labels.n)]
