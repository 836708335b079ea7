"""Numbers that no feasible set of an instance exceeds, where they are cheap to find."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from heavytail.compiling.decorators import classes_in, compiled_for
from heavytail.core.values import exceeds, lowered, number_of
from heavytail.problems.checked_runs import CheckedRuns
from heavytail.problems.constraints.instance import Constrained
from heavytail.problems.interface import Instance
from heavytail.search.from_scratch import FromScratch

ROOF_ENTRIES = 1_000_000  # of a graph's rows, up to which its maximum flow takes a second or so


def upper_bound(checks: CheckedRuns, best: np.ndarray, value: Any, is_built_in: bool) -> Any:
    """The least of the bounds that apply, or None. `best` is a feasible whole set, which has this value.

    A user's function is called for feasible sets only, and only under a limit.
    """
    constrained, original = checks.constrained, checks.constrained.original
    if checks.instance.noisy:
        return None
    bounds = (
        [] if original.optimum is None or "optimum" in checks.withdrawn else [number_of(original.optimum)]
    )
    if bounds and exceeds(value, bounds[0]):  # under constraints, no run has been held against it
        checks.withdraw(
            "optimum", f"a set scores {value}, which is above the declared optimum, {bounds.pop()}"
        )
    if bounds and value >= lowered(bounds[0]):
        return value
    if is_built_in and original.state:
        bounds += _cut_bounds(original)
    if original.submodular and is_built_in and original.state and original.least_feasible == -math.inf:
        bounds += _submodular_bounds(constrained, best)
    elif _has_feasible_subsets(constrained) and checks.is_submodular():
        bounds += _bounds_from_singles(checks, best, value)
    least = min(bounds, default=math.inf)
    return None if least == math.inf else max(least, value)  # rounding may have taken it below


def _has_feasible_subsets(constrained: Constrained) -> bool:
    """Whether there is a limit, under which each part of a feasible set is feasible too."""
    limits, given = constrained.limits, constrained.constraints
    return given.has_limit and not limits.at_least and (given.has("costs") or given.capacity is None)


def _bounds_from_singles(checks: CheckedRuns, best: np.ndarray, value: Any) -> list[Any]:
    """No bound, if the best set is worth more than its elements are one by one, as no submodular one is."""
    constrained = checks.constrained
    empty, gains = _changes(constrained.instance, np.zeros(constrained.instance.n, bool))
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
    k, costs = constrained.limits.k, constrained.load.costs
    capacity = constrained.limits.capacity - constrained.load.fixed_cost
    gains = np.maximum(gains, 0)
    added = np.sort(gains)[::-1][:k].sum()
    if len(costs):  # the knapsack in which an element may be taken in part
        is_paid = (costs > 0) & (costs <= capacity)
        paid, prices = gains[is_paid], costs[is_paid]
        order = np.argsort(-paid / prices)
        room = capacity - (np.cumsum(prices[order]) - prices[order])
        shares = np.clip(room / prices[order], 0, 1)
        added = min(added, gains[costs == 0].sum() + paid[order][shares > 0] @ shares[shares > 0])
    bound = float(constant + added)
    if not math.isfinite(bound):
        return math.inf
    is_whole = constrained.original.dtype is not None and np.dtype(constrained.original.dtype).kind == "i"
    return math.floor(bound + 1e-12 * (abs(constant) + added)) if is_whole else bound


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
    return float(values[-1]), np.where(is_feasible, (values[:-1] - values[-1]).astype(float), -np.inf)


def _fill_neighbours(state: Any, bits: np.ndarray, flips: np.ndarray, values: np.ndarray) -> None:
    """The fitness after each single flip, and last that of the set itself."""
    values[-1] = value = state.reset(bits)
    for element in range(len(bits)):
        flips[0] = element
        values[element] = state.price(bits, flips, value, -np.inf)


def _cut_bounds(instance: Any) -> list[int]:
    """Of an unweighted cut, whatever the constraints: all its edges, or roof duality where that is better."""
    if (arcs := getattr(instance.state(), "arcs", None)) is None:
        return []
    if arcs.weight != 1 or len(arcs.neighbours) + instance.n > ROOF_ENTRIES:
        return [int(arcs.out.sum(dtype=np.int64)) // arcs.weight]
    from scipy import sparse

    from heavytail.problems.cut.optimum_roof import Quadratic, persistent

    rows = (
        np.ones(len(arcs.neighbours), np.int32),
        arcs.neighbours.astype(np.int32),
        arcs.offsets.astype(np.int32),
    )
    weights = sparse.csr_array(rows, shape=(instance.n,) * 2)
    weights.sum_duplicates()
    cut = Quadratic(arcs.out.astype(np.int64), weights)
    fixed, undecided = persistent(cut)
    return [cut.value(fixed) + int(cut.given(fixed).gains[undecided].sum()) // 2]
