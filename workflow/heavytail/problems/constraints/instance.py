"""Putting an instance under constraints."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress, cycle, islice
from typing import Any

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.problems.constraints.costs import amount
from heavytail.problems.constraints.given import Constraints, check_use_of_costs, of_elements
from heavytail.problems.constraints.labels import Labels
from heavytail.problems.constraints.penalty import Penalty, penalty_for
from heavytail.problems.constraints.scaling import cost_step, rounded_cost
from heavytail.problems.constraints.state import Limited, LimitedWithOwnCost, Limits, Pending
from heavytail.problems.constraints.sums import Load, load_of
from heavytail.problems.interface import Instance, State
from heavytail.search.contract_checks import fitness_type, new_state
from heavytail.search.engine import Run


class Constrained:
    """An instance under constraints. `instance` is what the solvers see: its elements are the free ones,
    which are neither required nor forbidden, and a set beyond the limits gets a penalty.
    """

    def __init__(self, original: Instance, constraints: Constraints) -> None:
        self.original, self.constraints = original, constraints
        self.labels = Labels(original.labels, original.n)
        self.required = self.labels.set_of(constraints.required, "required")
        self.forbidden = self.labels.set_of(constraints.forbidden, "forbidden")
        self.is_free = ~(self.required | self.forbidden)
        self.required_size, self.penalty_shift = int(self.required.sum()), 0
        if (self.required & self.forbidden).any():
            raise HeavytailError("an element is both required and forbidden")
        if not self.is_free.any():
            raise HeavytailError("every element is required or forbidden: there is nothing to choose from")
        check_use_of_costs(constraints, may_have_cost=original.cost is not None, keeps_front=True)
        if constraints.has("costs") and original.cost and original.capacity == math.inf:
            raise HeavytailError(
                "the instance has a cost of its own, so it takes no costs. capacity limits it."
            )
        self.load, self.limits, self._cost_fields = self._costs_and_limits()
        self.instance = self._under(original, self.limits)

    @property
    def free_labels(self) -> Sequence[Any]:
        return self.labels.all if self.is_free.all() else list(compress(self.labels.all, self.is_free))

    @property
    def has_limit(self) -> bool:
        """Whether some sets of free elements may be infeasible."""
        return bool(self.constraints.has_limit or self.constraints.at_least or self.original.has_penalties)

    @cached_property
    def with_small_sets(self) -> Instance:
        """What an algorithm sees that builds a set up. Only the empty set stays below `at_least`."""
        limits = self.limits._replace(at_least=min(self.limits.at_least, 0 if self.required_size else 1))
        return self._under(self.original.shown or self.original, limits)

    def excess(self, inside: np.ndarray, limits: Limits) -> int:
        """Of a set of free elements."""
        excess = limits.excess(int(np.count_nonzero(inside)), self.load.spent_by(inside))
        return (
            excess + limits.beyond(self._cost_fields["cost"](inside)) if limits.bound < math.inf else excess
        )

    def allows(self, whole: np.ndarray) -> bool:
        """Whether a set of the original instance meets the constraints."""
        is_placed = whole[self.required].all() and not whole[self.forbidden].any()
        return bool(is_placed) and not self.excess(whole[self.is_free], self.limits)

    def samples(self, count: int) -> list[np.ndarray]:
        """Up to so many whole sets within the limits, of all sizes. Together they hold many elements."""
        rng, limits, costs, n = np.random.default_rng(0), self.limits, self.load.costs, self.instance.n
        capacity, sets, unused = (
            limits.capacity - self.load.fixed_cost,
            [self._base(limits)],
            np.zeros(0, int),
        )
        for share in islice(cycle((1, 1, 0.5, 0.5, 1, 0.1, 0.5, 0.9)), count - 1):
            if len(unused) < max(limits.at_least, 1):
                unused = rng.permutation(n)
                unused = unused[costs[unused] <= capacity] if len(costs) else unused
            fitting = np.cumsum(costs[unused]).searchsorted(capacity, "right") if len(costs) else n
            size = max(math.ceil(share * min(limits.k, fitting)), limits.at_least)
            while size > limits.at_least and self.excess(np.isin(np.arange(n), unused[:size]), limits):
                size = max(size // 2, limits.at_least)
            chosen, unused = np.split(unused, [size])
            sets.append(np.isin(np.arange(n), chosen))
        return [self.whole_set(inside) for inside in sets if not self.excess(inside, limits)]

    def whole_set(self, inside: np.ndarray) -> np.ndarray:
        """The set of the original instance that holds these free elements."""
        whole = self.required.copy()
        whole[self.is_free] = inside
        return whole

    def whole_run(self, run: Run) -> Run:
        return run._replace(size=run.size + self.required_size, final=self.whole_set(run.final))

    def readable(self, fitness: np.ndarray) -> np.ndarray:
        """Values as they are, and penalties as minus the excess, wherever the solvers saw them."""
        if not self.penalty_shift:
            return fitness
        return np.where(fitness >= self.instance.least_feasible, fitness, fitness + self.penalty_shift)

    def _first(self) -> np.ndarray | None:
        if (start := self.constraints.start) == "random":
            return None if self.original.first_set is None else self.original.first_set[self.is_free]
        return self.labels.set_of([] if start == "empty" else start, "start")[self.is_free]

    def _base(self, limits: Limits) -> np.ndarray:
        """The cheapest set of free elements that is large enough."""
        inside = np.zeros(int(self.is_free.sum()), bool)
        if limits.at_least:
            order = np.argsort(self.load.costs, kind="stable") if len(self.load.costs) else range(len(inside))
            inside[order[: limits.at_least]] = True
        return inside

    def _costs_and_limits(self) -> tuple[Load, Limits, dict[str, Any]]:
        """The last has the instance's fields for what greedy and GSEMO weigh: the given costs, else the
        instance's own, else the size.
        """
        given, original, free = self.constraints, self.original, int(self.is_free.sum())
        k = original.n if given.k is None else min(given.k, original.n)
        limits = Limits(k - self.required_size, max(given.at_least - self.required_size, 0))
        if limits.at_least > free:
            raise HeavytailError(
                f"at_least is {given.at_least}, and a set can have only {free + self.required_size} elements"
            )
        capacity = None if given.capacity is None else amount(given.capacity, "capacity")
        bound = math.inf if capacity is None else float(capacity)
        if given.has("costs"):
            return self._under_costs(limits, capacity, bound)
        if own_cost := original.cost:
            fields = {"cost": lambda inside: own_cost(self.whole_set(inside))}
            limits = limits._replace(bound=float(rounded_cost(bound)), step=float(original.cost_unit))
            return Load(), limits, fields | {"capacity": min(original.capacity, limits.bound)}
        fields = {"cost": lambda inside: float(self.required_size + np.count_nonzero(inside))}
        return (
            Load(),
            limits,
            fields | {"capacity": min(original.capacity, math.inf if given.k is None else given.k)},
        )

    def _under_costs(
        self, limits: Limits, capacity: Any, bound: float
    ) -> tuple[Load, Limits, dict[str, Any]]:
        given = self.constraints
        load, room = load_of(of_elements(given, "costs", self.labels, self.forbidden), capacity)
        if given.has("variances"):
            variances = of_elements(given, "variances", self.labels, self.forbidden)
            load = load.with_variances(variances, float(amount(given.kappa, "kappa")))
        step = cost_step(whole := load.costs.tolist())
        # Dropping any element that has a cost must lower the penalty, which is a whole number.
        unit, load = min([step, *filter(None, whole)]), load.restricted(self.is_free, self.required)
        limits = limits._replace(capacity=room, unit=unit)
        if len(load.variances):
            limits = limits._replace(bound=(bound := float(rounded_cost(bound))), step=unit / load.scale)
        if load.fixed_cost > room or limits.beyond(load.of_set(np.zeros(len(load.costs), bool))):
            least = load.of_set(np.zeros(len(load.costs), bool))
            raise HeavytailError(f"required costs {least:.15g} in all, and capacity is {given.capacity}")
        if (cheapest := load.fixed_cost + int(np.sort(load.costs)[: limits.at_least].sum())) > room:
            raise HeavytailError(
                f"at_least is {given.at_least}, but so many elements cost {cheapest / load.scale:.15g} or "
                f"more, and capacity is {given.capacity}"
            )
        fields = {"cost": load.of_set, "capacity": bound, "cost_unit": step / load.scale}
        return load, limits, fields | {"linear_cost": not len(load.variances), "reference": None}

    def _under(self, original: Instance, limits: Limits) -> Instance:
        given = self.constraints
        if given.has_limit or given.at_least or given.has("costs") or not self.is_free.all():
            original = self._restricted(original, limits)
        shown = original.shown and self._under(original.shown, limits)
        return original._replace(first_set=self._first(), shown=shown)

    def _restricted(self, original: Instance, limits: Limits) -> Instance:
        is_judged = original is self.original and limits is self.limits
        if original.state and original.dtype is None:
            original = original._replace(dtype=fitness_type(new_state(original, original.state), original.n))
        is_limited = original.has_penalties and self.required_size and not limits.at_least
        if is_limited and not original.feasible(original.function(self.required.copy())):
            raise HeavytailError("the required elements alone break the instance's own limit or its matroid")
        penalty = penalty_for(original)
        if is_judged:
            self.penalty_shift = penalty.shift

        def function(inside: np.ndarray) -> Any:
            if excess := self.excess(inside, limits):
                return penalty.of(excess)
            return penalty.checked(original.function(self.whole_set(inside)))

        return original._replace(
            n=int(self.is_free.sum()),
            function=function,
            state=original.state and self._state_maker(original, limits, penalty),
            tableless_state=None,
            dtype=None if penalty.is_apart else original.dtype,
            least_feasible=penalty.least_feasible,
            at_least=self.limits.at_least,
            optimum=None,
            front=None,
            labels=None,
            **self._cost_fields,
        )

    def _state_maker(self, original: Any, limits: Limits, penalty: Penalty) -> Callable[[], State]:
        n, number = original.n, np.dtype(original.dtype).type
        has_own_cost = bool(original.cost) and not self.constraints.has("costs")
        return lambda: (LimitedWithOwnCost if has_own_cost else Limited)(
            inner=new_state(original, original.state),
            limits=limits,
            load=self.load.for_state(),
            free=np.flatnonzero(self.is_free).astype(np.uint32),
            base=self.whole_set(self._base(limits)).astype(np.uint8),
            top=number(penalty.top),
            step=number(penalty.step),
            least=penalty.least,
            required_size=self.required_size,
            asks_inner=has_own_cost and limits.bound < math.inf,
            anchor=np.zeros(n, np.uint8),
            anchor_value=np.zeros(1, number),
            anchor_size=np.zeros(1, np.int64),
            is_untouched=np.zeros(1, bool),
            pending=Pending(np.zeros(n, np.uint32), np.zeros(1, np.int64), np.zeros(n, np.uint32)),
            size=np.zeros(1, np.int64),
            excess=np.zeros(1, np.int64),
            scratch=np.zeros(n, np.int64),
        )
