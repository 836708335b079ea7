"""Numbers that no feasible set of an instance exceeds, where they are cheap to find."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from heavytail.compiling import clock
from heavytail.compiling.decorators import classes_in, compiled_for
from heavytail.core.values import SUM_ERROR, exceeds, lowered, number_of
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.interface import Instance
from heavytail.problems.structure import CutForm, Similarities, WeightedCover
from heavytail.search.from_scratch import FromScratch
from heavytail.solving.linear import limits_of
from heavytail.solving.relaxation import relax

FACILITY_WORK, FACILITY_PASSES = 2 * 10**9, 300  # entries that are read in all, and passes over the matrix


class _TimeIsUp(Exception):
    pass


def upper_bound(
    checks: CheckedRuns, best: np.ndarray, value: Any, known: Any = math.inf, deadline: float = math.inf
) -> Any:
    """The least of the bounds that apply, or None. `best` is a feasible whole set, which has this value.

    A bound from the instance's structure may be `known` already. A user's function is called for feasible
    sets only, and only under a limit.
    """
    constrained, original = checks.constrained, checks.constrained.original
    if checks.instance.noisy:
        return None
    bounds = [known]
    if original.optimum is not None and "optimum" not in checks.withdrawn:
        if exceeds(value, optimum := number_of(original.optimum)):  # no run under constraints has shown that
            checks.withdraw(
                "optimum", f"a set scores {value}, which is above the declared optimum, {optimum}"
            )
        else:
            bounds.append(optimum)
    if value >= lowered(min(bounds)):
        return value
    form = original.structure and original.structure()
    form = form.cover if isinstance(form, CutForm) else form
    if isinstance(form, WeightedCover) and known == math.inf:
        cover = free_cover(form, constrained)
        most = relax(cover, limits_of(constrained), deadline).priced.most
        bounds.append(whole_if_due(most + cover.rounding, constrained))
    elif isinstance(form, Similarities) and known == math.inf:
        bounds.append(facility_bound(form, constrained, best[constrained.is_free], value, deadline=0))
    if not (isinstance(form, Similarities) or (form and (form.is_exact or original.dtype is np.float64))):
        if (
            original.submodular
            and not original.users_function
            and original.state
            and not original.has_penalties
        ):
            bounds += _submodular_bounds(constrained, best)
        elif _has_feasible_subsets(constrained) and checks.is_submodular():
            bounds += _bounds_from_singles(checks, best, value, deadline)
    return None if min(bounds) == math.inf else max(min(bounds), value)  # rounding may have taken it below


def free_cover(cover: WeightedCover, constrained: Constrained) -> WeightedCover:
    return cover.given(constrained.required, constrained.is_free)


def whole_if_due(bound: float, constrained: Constrained) -> Any:
    """Rounded down, if all values are whole. The bound must allow for its own rounding."""
    return math.floor(bound) if _are_whole(constrained) and math.isfinite(bound) else float(bound)


def _are_whole(constrained: Constrained) -> bool:
    return constrained.original.dtype is not None and np.dtype(constrained.original.dtype).kind == "i"


def facility_bound(
    form: Similarities, constrained: Constrained, best: np.ndarray, value: float, deadline: float
) -> float:
    """For any levels u, a set that is not empty has at most Σ_j u_j + Σ_{i ∈ S} Σ_j max(s_ij − u_j, 0).

    The levels start at what the `best` set of free elements gives each column, and follow the subgradient.
    """
    from heavytail.problems.facility.state import column_maxima, sums_above

    matrix, limits, required = form.matrix, limits_of(constrained), constrained.required
    chosen = np.flatnonzero(constrained.whole_set(best))
    levels = column_maxima(matrix, chosen) if len(chosen) else np.zeros(matrix.shape[1])
    bound, pace, direction = math.inf, 1.0, np.zeros(len(levels))
    for _ in range(min(max(FACILITY_WORK // matrix.size, 1), FACILITY_PASSES)):
        gains = sums_above(matrix, levels)
        most, surplus = limits.priced(gains[constrained.is_free])
        most += levels.sum() + gains[required].sum()
        bound, pace = min(bound, most), pace * (1.1 if most < bound else 0.9)
        if clock.now() > deadline or bound - value <= SUM_ERROR * abs(value):
            break
        taken = np.flatnonzero(constrained.whole_set(limits.rounded((surplus >= 0) * (1 + surplus))))
        direction = 0.7 * direction + 0.3 * (
            sum(matrix[row] > levels for row in taken) - np.ones(len(levels))
        )
        if not direction.any():
            break
        levels += 0.1 * pace * (bound - value) / (direction @ direction) * direction
    may_be_empty = not (required.any() or limits.at_least)
    return (
        value
        if bound - value <= SUM_ERROR * abs(value) and value >= 0
        else float(max(bound, 0) if may_be_empty else bound)
    )


def _has_feasible_subsets(constrained: Constrained) -> bool:
    """Whether there is a limit, under which each part of a feasible set is feasible too."""
    limits, given = constrained.limits, constrained.constraints
    return given.has_limit and not limits.at_least and (given.has("costs") or given.capacity is None)


def _bounds_from_singles(checks: CheckedRuns, best: np.ndarray, value: Any, deadline: float) -> list[Any]:
    """No bound, if the best set is worth more than its elements are one by one, as no submodular one is."""
    constrained = checks.constrained

    def in_time(inside: np.ndarray) -> Any:
        if clock.now() > deadline:
            raise _TimeIsUp
        return constrained.instance.function(inside)

    try:
        empty, gains = _changes(
            constrained.instance._replace(function=in_time), np.zeros(constrained.instance.n, bool)
        )
    except _TimeIsUp:
        return []
    own = np.maximum(gains[best[constrained.is_free]], 0)
    if exceeds(float(value), float(empty + own.sum()), empty, float(own.sum())):
        checks.withdraw(
            "submodular", f"a set scores {value}, and its elements' gains add up to {empty + own.sum()}"
        )
        return []
    return [_linear_bound(constrained, empty, gains)]


def _submodular_bounds(constrained: Constrained, best: np.ndarray) -> Iterator[Any]:
    """For any set A in V, f(T) ≤ f(A) + Σ_{j ∈ T∖A} f(j | A) − Σ_{j ∈ A∖T} f(j | V∖j)."""
    original, is_free = constrained.original, constrained.is_free
    last_gains = -_changes(original, ~constrained.forbidden)[1]
    for around in constrained.required, best:
        value, changes = _changes(original, around)
        gains = np.where(around, last_gains, changes)
        yield _linear_bound(constrained, value - last_gains[around & is_free].sum(), gains[is_free])


def _linear_bound(constrained: Constrained, constant: float, gains: np.ndarray) -> Any:
    """The most that the constant and the gains of some free elements add up to, within the limits."""
    if not (math.isfinite(constant) and (gains < math.inf).all()):
        return math.inf
    added = limits_of(constrained)._replace(at_least=0).priced(np.maximum(gains, 0)).most
    rounding = SUM_ERROR * (abs(constant) + added) if _are_whole(constrained) else 0
    return whole_if_due(constant + added + rounding, constrained)


def _changes(instance: Instance, inside: np.ndarray) -> tuple[float, np.ndarray]:
    """A set's value, and how each single flip changes it; −∞ where the flip leads to an infeasible set."""
    values: np.ndarray = np.empty(
        instance.n + 1, instance.dtype if instance.state and instance.dtype else object
    )
    if instance.state and instance.dtype:
        state = instance.state()
        fill = compiled_for(_fill_neighbours, classes_in(state), True)
        fill(state, inside.astype(np.uint8), np.zeros(1, np.uint32), values)
    else:
        _fill_neighbours(FromScratch(instance), inside.astype(np.uint8), np.zeros(1, np.uint32), values)
    if values.dtype == object:
        is_feasible = np.array([instance.feasible(neighbour) for neighbour in values[:-1]])
        values = np.array([number_of(neighbour) for neighbour in values], object)
    else:
        is_feasible = values[:-1] >= instance.least_feasible
    with np.errstate(invalid="ignore"):  # ∞ − ∞
        return float(values[-1]), np.where(is_feasible, (values[:-1] - values[-1]).astype(float), -np.inf)


def _fill_neighbours(state: Any, bits: np.ndarray, flips: np.ndarray, values: np.ndarray) -> None:
    """The fitness after each single flip, and last that of the set itself."""
    values[-1] = value = state.reset(bits)
    for element in range(len(bits)):
        flips[0] = element
        values[element] = state.price(bits, flips, value, -np.inf)
