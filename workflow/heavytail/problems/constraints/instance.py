"""Putting an instance under constraints."""

import math
from collections.abc import Callable, Sequence
from itertools import compress, cycle, islice
from typing import Any

import numpy as np

from heavytail.errors import HeavytailError
from heavytail.problems.constraints.costs import amount
from heavytail.problems.constraints.given import Constraints, element_costs
from heavytail.problems.constraints.labels import Labels
from heavytail.problems.constraints.penalty import Penalty, penalty_for
from heavytail.problems.constraints.scaling import cost_step, scaled
from heavytail.problems.constraints.state import Limited, LimitedWithOwnCost, Limits, Pending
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
        self.required_size = int(self.required.sum())
        self.required_cost, self.scale, self.cost_step, self.penalty_shift = 0, 1.0, 1, 0
        if (self.required & self.forbidden).any():
            raise HeavytailError("an element is both required and forbidden")
        if not self.is_free.any():
            raise HeavytailError("every element is required or forbidden: there is nothing to choose from")
        self.limits = self._limits()
        is_restricted = constraints.has_limit or not self.is_free.all()
        self.instance = (self._restricted() if is_restricted else original)._replace(first_set=self._first())

    @property
    def free_labels(self) -> Sequence[Any]:
        return self.labels.all if self.is_free.all() else list(compress(self.labels.all, self.is_free))

    def samples(self, count: int) -> list[np.ndarray]:
        """About so many whole sets within the limits, of all sizes. Together they hold many elements."""
        rng, (k, capacity, costs, _), sets = np.random.default_rng(0), self.limits, [self.required.copy()]
        unused = np.zeros(0, int)
        for share in islice(cycle((1, 1, 0.5, 0.5, 1, 0.1, 0.5, 0.9)), count - 1):
            if not len(unused):
                unused = rng.permutation(self.instance.n)
                unused = unused[costs[unused] <= capacity] if len(costs) else unused
            room = min(k, np.cumsum(costs[unused]).searchsorted(capacity, "right") if len(costs) else k)
            chosen, unused = np.split(unused, [math.ceil(share * min(room, self.instance.n))])
            sets.append(self.whole_set(np.isin(np.arange(self.instance.n), chosen)))
        return sets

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

    def _limits(self) -> Limits:
        k, capacity = self.constraints[:2]
        left = (self.original.n if k is None else min(k, self.original.n)) - self.required_size
        if capacity is None:
            return Limits(left, 0, np.zeros(0, np.int64), 1)
        given = element_costs(self.constraints, self.labels, self.forbidden)
        whole, room, scale = scaled(given, amount(capacity, "capacity"))
        costs, self.scale = np.array(whole, np.int64), float(scale)
        self.required_cost = int(costs[self.required].sum())
        if self.required_cost > room:
            raise HeavytailError(
                f"required costs {self.required_cost / self.scale:.15g} in all, and capacity is {capacity}"
            )
        self.cost_step = cost_step(whole)
        # Dropping any element that has a cost must lower the penalty, which is a whole number.
        unit = min([self.cost_step, *filter(None, whole)])
        return Limits(left, room - self.required_cost, costs[self.is_free], unit)

    def _restricted(self) -> Instance:
        original, limits = self.original, self.limits
        if original.state and original.dtype is None:
            original = original._replace(dtype=fitness_type(new_state(original, original.state), original.n))
        is_limited = original.has_penalties and self.required_size
        if is_limited and not original.feasible(original.function(self.required.copy())):
            raise HeavytailError("the required elements alone break the instance's own limit or its matroid")
        instance = original._replace(
            n=int(self.is_free.sum()), optimum=None, labels=None, tableless_state=None, **self._cost_fields()
        )
        penalty = penalty_for(original)
        self.penalty_shift = penalty.shift

        def function(inside: np.ndarray) -> Any:
            spent = int(limits.costs[inside].sum()) if len(limits.costs) else 0
            if excess := limits.excess(int(np.count_nonzero(inside)), spent):
                return penalty.of(excess)
            return penalty.checked(original.function(self.whole_set(inside)))

        return instance._replace(
            function=function,
            state=original.state and self._state_maker(original, penalty),
            dtype=None if penalty.is_apart else original.dtype,
            least_feasible=penalty.least_feasible,
        )

    def _cost_fields(self) -> dict[str, Any]:
        """What greedy and GSEMO weigh: the given costs, else the instance's own, else the size."""
        (k, capacity, *_), costs, own_cost = self.constraints, self.limits.costs, self.original.cost
        if capacity is not None:
            return {
                "cost": lambda inside: (self.required_cost + int(costs[inside].sum())) / self.scale,
                "capacity": float(amount(capacity, "capacity")),
                "linear_cost": True,
                "cost_unit": self.cost_step / self.scale,
            }
        if own_cost:
            return {"cost": lambda inside: own_cost(self.whole_set(inside))}
        return {
            "cost": lambda inside: float(self.required_size + np.count_nonzero(inside)),
            "capacity": min(self.original.capacity, math.inf if k is None else k),
        }

    def _state_maker(self, original: Any, penalty: Penalty) -> Callable[[], State]:
        n, number = original.n, np.dtype(original.dtype).type
        cls = LimitedWithOwnCost if original.cost and self.constraints.capacity is None else Limited
        return lambda: cls(
            inner=new_state(original, original.state),
            limits=self.limits,
            free=np.flatnonzero(self.is_free).astype(np.uint32),
            required=self.required.astype(np.uint8),
            top=number(penalty.top),
            step=number(penalty.step),
            least=penalty.least,
            required_size=self.required_size,
            required_cost=self.required_cost,
            scale=self.scale,
            anchor=np.zeros(n, np.uint8),
            anchor_value=np.zeros(1, number),
            anchor_size=np.zeros(1, np.int64),
            is_untouched=np.zeros(1, bool),
            pending=Pending(np.zeros(n, np.uint32), np.zeros(1, np.int64), np.zeros(n, np.uint32)),
            size=np.zeros(1, np.int64),
            spent=np.zeros(1, np.int64),
            scratch=np.zeros(n, np.int64),
        )
