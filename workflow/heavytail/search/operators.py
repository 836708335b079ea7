"""Mutation operators: a name, and a distribution over the number of bits to flip."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial, wraps
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from heavytail.core.parameters import REQUIRED, Parameters, checked, declared_by, named
from heavytail.errors import HeavytailError, suggest
from heavytail.runtime import user_code
from heavytail.search import laws

Weights = Callable[[int], Any]

_FAMILIES = {
    "pmut_{}": laws.pmut,
    "fmut_{}": laws.fmut,
    "fmut_{}_redraw": laws.fmut_redraw,
    "unif_{}": laws.unif,
    "unif_{}_shift": laws.unif_shift,
    "unif_{}_plain": laws.unif_plain,
    "cmut_{}": laws.cmut,
}
_PARAMETERS = {"pmut": "beta", "fmut": "beta", "unif": "p", "cmut": "p"}
BUILT_IN_NAME = r"cyclic|([pfc]mut|unif)_\d.*"
_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?"


@dataclass(frozen=True)
class Operator:
    """A mutation operator. It draws a count k, and flips k distinct positions that are chosen uniformly.

    Build one yourself only if the distribution of k changes during a run. Otherwise use `operator`.

    - `name`: What tables call the operator.
    - `log_weights`: A function of n and the phase, which gives an array of log P(k) for k = 0..n, up to a
      constant.
    - `period`: A function of n, which gives the number of phases. Mutation t of a run, counted from 0, has
      the phase t mod `period(n)`. By default there is one phase.

    >>> from heavytail import Operator, operator
    >>> turns = [operator("cmut_1"), operator("pmut_2")]
    >>> alternate = Operator("alternate", lambda n, phase: turns[phase].log_law(n), period=lambda n: 2)
    >>> print(alternate.law(2, phase=0), alternate.law(2, phase=1))
    [0. 1. 0.] [0.  0.8 0.2]
    """

    name: str
    log_weights: Callable[[int, int], np.ndarray]
    period: Callable[[int], int] = lambda n: 1

    def log_law(self, n: int, phase: int = 0) -> np.ndarray:
        """The natural logarithms of `law(n, phase)`, which keep the smallest probabilities too."""
        try:
            weights = self.log_weights(n, phase)
        except HeavytailError as error:
            raise HeavytailError(f"operator {self.name}: {error}") from error
        weights = weights - weights.max()
        return weights - np.log(np.exp(weights).sum())

    def law(self, n: int, phase: int = 0) -> np.ndarray:
        """The probabilities P(k) for k = 0..n, on `n` bits and in this `phase`."""
        return np.exp(self.log_law(n, phase))

    @classmethod
    def from_weights(cls, weights: Weights, name: str | None = None) -> "Operator":
        """The operator for a function `weights` of n, with the function's name or another `name`.

        The function gives `{k: weight}`, or n + 1 weights for k = 0..n. They need not sum to 1.
        """
        return cls(name or weights.__name__, lambda n, phase: _user_log_weights(weights, n))


OperatorLike = Operator | str | Weights | Mapping[str, Any]


def operator(spec: OperatorLike) -> Operator:
    """The `Operator` that a name or a function stands for.

    The `spec` is a built-in name, or a function of n that gives weights, or `"file.py:function"`. The last
    can have parameters, as `{"use": "file.py:function", "with": {parameter: value}}`. An `Operator` is
    returned as it is.

    >>> from heavytail import operator
    >>> print(operator("pmut_2").law(2))
    [0.  0.8 0.2]
    """
    if isinstance(spec, Operator):
        return spec
    if callable(spec):
        return Operator.from_weights(spec)
    use, given = (spec, {}) if isinstance(spec, str) else (spec["use"], spec["with"])
    file, name = user_code.split_spec(use)
    return _built_in(name) if file is None else _from_file(file, name, given)


def operator_spec(use: str, given: Mapping[str, Any]) -> OperatorLike:
    """For an operator with parameters. A family gets its usual name: pmut with beta 2 is `pmut_2`."""
    file, name = user_code.split_spec(use)
    if given and file:
        parameters = _parameters(user_code.load(file, name, "operator", Operator), given, use)
        return {"use": use, "with": parameters} if parameters else use
    declared = {_PARAMETERS[use]: REQUIRED} if use in _PARAMETERS and given else {}
    return "_".join(
        [use, *(str(value).removesuffix(".0") for value in checked(given, declared, use).values())]
    )


def family_of(name: str) -> tuple[str, dict[str, str]]:
    """A built-in operator's name without its number, and that number as a parameter."""
    if not (number := re.search(f"_({_NUMBER})", name)):
        return name, {}
    return name.replace(number[0], "", 1), {_PARAMETERS[name[: number.start()]]: number[1]}


def _parameters(definition: Any, given: Mapping[str, Any], owner: str) -> Parameters:
    return checked(given, {} if isinstance(definition, Operator) else declared_by(definition, 1), owner)


def _built_in(name: str) -> Operator:
    if name == "cyclic":
        return Operator(name, laws.cyclic, laws.cyclic_period)
    number = re.search(_NUMBER, name)
    family = name.replace(number[0], "{}", 1) if number else None
    if number is None or family not in _FAMILIES:
        nearby = [family.format(number[0] if number else "1.5") for family in _FAMILIES]
        raise HeavytailError(
            f"unknown operator {name!r}.{suggest(name, [*nearby, 'cyclic'])} Operators are pmut_<β>, "
            "fmut_<β>, fmut_<β>_redraw, unif_<p>, unif_<p>_shift, unif_<p>_plain, cmut_<p>, cyclic, or "
            "<file>.py:<function>."
        )
    law, value = _FAMILIES[family], float(number[0])
    if law in (laws.pmut, laws.fmut, laws.fmut_redraw) and value <= 1:
        raise HeavytailError(f"operator {name}: β must be above 1")
    if law is laws.cmut and not 0 <= value <= 1:
        raise HeavytailError(f"operator {name}: p is a probability, from 0 to 1")
    if name.startswith("unif") and value <= 0:
        raise HeavytailError(f"operator {name}: p must be above 0")
    return Operator(name, lambda n, phase: law(n, value))


def _from_file(file: Path, name: str, given: Mapping[str, Any]) -> Operator:
    if re.fullmatch(BUILT_IN_NAME, name):
        raise HeavytailError(
            f"operator {file}:{name}: a built-in operator has this name. Rename the function."
        )
    definition = user_code.load(file, name, "operator", Operator)
    parameters = _parameters(definition, given, f"{file}:{name}")
    if isinstance(definition, Operator):
        return Operator(
            name, *(user_code.from_file(file, part) for part in (definition.log_weights, definition.period))
        )
    return Operator.from_weights(
        wraps(definition)(partial(definition, **parameters)), named(name, parameters)
    )


def _user_log_weights(function: Weights, n: int) -> np.ndarray:
    file = user_code.file_of(function)
    try:
        given = function(n)
    except Exception as error:
        raise HeavytailError(f"for n = {n}, {user_code.describe(error, file)}") from error
    if isinstance(given, Mapping):
        for k in given:
            if not isinstance(k, Integral) or not 0 <= int(k) <= n:
                raise HeavytailError(f"{file}, for n = {n}: k = {k!r} is not a whole number from 0 to n")
        given = [given.get(k, 0) for k in range(n + 1)]
    try:
        weights = np.array(given, dtype=float)
    except (TypeError, ValueError) as error:
        raise HeavytailError(f"{file}, for n = {n}: the weights are not numbers ({error})") from error
    if weights.size == 0 or not weights.any():
        raise HeavytailError(f"{file}, for n = {n}: the distribution is empty: no k has a positive weight")
    if weights.shape != (n + 1,):
        raise HeavytailError(
            f"{file}, for n = {n}: got {weights.size} weights; return {{k: weight}}, or a list of n + 1 for "
            "k = 0..n"
        )
    if bad := np.flatnonzero(~np.isfinite(weights) | (weights < 0)).tolist():
        raise HeavytailError(
            f"{file}, for n = {n}: the weight of k = {bad[0]} is {weights[bad[0]]}; it must be finite and "
            "not negative"
        )
    with np.errstate(divide="ignore"):
        return np.log(weights)
