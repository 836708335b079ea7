"""The `problem` that an algorithm `(problem, rng)` gets. It trusts nothing that it is handed."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, kernel, optional_method, read_only, returns_array
from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance
from heavytail.search.mutation import Chance
from heavytail.search.walker import Walker

_NONE = -1


class RunEnded(Exception):
    """Ends a compiled algorithm that evaluates after its run."""


class Misuse(HeavytailError):
    """A mistake of the algorithm, and not of the problem."""


class View(NamedTuple):
    """An algorithm is a function `(problem, rng, **parameters)`, and this is its `problem`.

    The problem holds a current set, counts the evaluations, and records the best set that was evaluated.
    `flips` are distinct positions, as a list, an array or a tuple. An array that a method returns is valid
    until the next such call, so `.copy()` what you keep.

    - `n`: The number of elements.
    - `capacity`: The limit on the cost, or infinity.
    - `cost_unit`: A small step of the cost, which is 100 times as large if costs are in cents and not in
      euros. It is 1 if the cost is the size.
    - `bits`: The current set, as n booleans that you cannot write to.
    - `problem(bits)`: Evaluates any set, and leaves the current one alone. It is not available under
      `@compiled`.

    >>> from heavytail import maximize
    >>> def hill_climber(problem, rng):
    ...     problem.start(problem.first_set())
    ...     while problem.remains():
    ...         flips = [rng.integers(problem.n)]
    ...         value = problem.evaluate(flips)
    ...         if value >= problem.fitness():
    ...             problem.move(flips, value)
    >>> maximize(len, 10, algorithm=hill_climber, evaluations=200).value
    10
    """

    n: int
    capacity: float  # the limit on the cost, or infinity
    cost_unit: float
    bits: np.ndarray  # the current set, as booleans that cannot be written to
    budget_: int
    read_budget_: np.ndarray  # [1]: whether the algorithm has asked for it
    walker_: Walker
    chance_: Chance
    positions_: np.ndarray  # the permutation of `chance_`, which cannot be written to
    flips_: np.ndarray  # the flips of the last call, checked
    evaluated_: np.ndarray  # [1]: their number, if they were evaluated from the current set; else `_NONE`
    value_: np.ndarray  # [1]: and their fitness
    listed_: np.ndarray  # a byte an element, all 0 between calls
    tolerance_: float  # how far two evaluations of one set may be apart

    @property
    def budget(self) -> int:
        """The evaluations allowed. If an algorithm reads this, a study runs it anew for each budget."""
        self.read_budget_[0] = True
        return self.budget_

    def remains(self) -> bool:
        """Whether the run goes on. An evaluation after its end ends the algorithm."""
        return self.walker_.remains()

    def spent(self) -> int:
        """The evaluations so far."""
        return self.walker_.spent()

    def fitness(self) -> Any:
        """The fitness of the current set."""
        return self.walker_.fitness()

    def feasible(self, value: Any) -> bool:
        """Whether a set with the fitness `value` meets the constraints. If not, that is a penalty."""
        return value >= self.walker_.least_feasible

    @returns_array
    def first_set(self) -> np.ndarray:
        """The set that the instance's `start` names, as booleans. A random one is drawn anew at each call."""
        return self.chance_.first_set().view(np.bool_)

    @returns_array
    def positions(self, k: int) -> np.ndarray:
        """`k` distinct positions, chosen uniformly."""
        if k < 0 or k > self.n:
            raise Misuse("problem.positions(k) needs a k from 0 to problem.n")
        self.chance_.shuffle(k)
        return self.positions_[:k]

    @returns_array
    def mutation(self) -> np.ndarray:
        """The positions that the solver's operator flips next."""
        return self.positions_[: len(self.chance_.mutation())]

    def start(self, bits: np.ndarray) -> Any:
        """Evaluate any set of n booleans `bits`, make it the current one, and return its fitness."""
        if not self.walker_.remains():
            raise RunEnded
        if len(bits) != self.n:
            raise Misuse("problem.start(bits) takes problem.n booleans, and got another number")
        if not _copy_booleans(bits, self.listed_):
            raise Misuse("problem.start(bits) takes booleans, and got another value than 0 or 1")
        self.evaluated_[0] = _NONE
        value = self.walker_.start(self.listed_)
        _clear(self.listed_)
        return value

    def evaluate(self, flips: np.ndarray) -> Any:
        """Evaluate the current set with these `flips`, and return the fitness. The current set stays."""
        if not self.walker_.remains():
            raise RunEnded
        count = _take(self, flips)
        self.value_[0] = value = self.walker_.evaluate(self.flips_[:count], -np.inf)
        self.evaluated_[0] = count
        return value

    def move(self, flips: np.ndarray, value: Any) -> None:
        """Make these `flips`, which were evaluated and gave this `value`. That costs no evaluation."""
        walker = self.walker_
        if not _was_just_evaluated(self, flips):
            count = _take(self, flips)
            if self.tolerance_ == np.inf:  # the function is noisy, so any value may be true
                self.value_[0] = value
            else:
                self.value_[0] = recall(walker.state, walker.bits, self.flips_[:count], walker.value[0])
        if not (value == self.value_[0] or abs(value - self.value_[0]) <= self.tolerance_):
            raise Misuse("problem.move(flips, value) got a value that is not the fitness after these flips")
        self.evaluated_[0] = _NONE
        walker.move(self.flips_[: len(flips)], self.value_[0])

    def cost_after(self, flips: np.ndarray) -> float:
        """The cost after these `flips`, or the size if there are no costs. That is no evaluation."""
        if not _was_just_evaluated(self, flips):
            _take(self, flips)
        return float(self.walker_.cost_after(self.flips_[: len(flips)]))


def view_of(walker: Walker, chance: Chance, instance: Instance, budget: int) -> View:
    n = instance.n
    return View(
        n=n,
        capacity=float(instance.capacity),
        cost_unit=float(instance.cost_unit),
        bits=read_only(walker.bits.view(bool)),
        budget_=budget,
        read_budget_=np.zeros(1, bool),
        walker_=walker,
        chance_=chance,
        positions_=read_only(chance.permutation),
        flips_=np.zeros(n, np.uint32),
        evaluated_=np.array([_NONE]),
        value_=np.zeros_like(walker.value),
        listed_=np.zeros(n, np.uint8),
        tolerance_=np.inf if instance.noisy else 2.0 * instance.tolerance,
    )


@optional_method
def recall(self: Any, bits: np.ndarray, flips: np.ndarray, value: Any) -> Any:
    """The fitness of an offspring that should have been evaluated before."""
    return self.price(bits, flips, value, -np.inf)


@kernel(allocates=False)
def _copy_booleans(bits: np.ndarray, copy: np.ndarray) -> bool:
    """False if one of them is neither 0 nor 1."""
    are_booleans = True
    for element in range(len(copy)):
        copy[element] = bits[element] != 0
        are_booleans &= copy[element] == bits[element]
    return are_booleans


@kernel(allocates=False)
def _clear(listed: np.ndarray) -> None:
    for element in range(len(listed)):
        listed[element] = 0


@helper
def _was_just_evaluated(view: View, flips: np.ndarray) -> bool:
    if len(flips) != view.evaluated_[0]:
        return False
    same = True
    for index in range(len(flips)):
        same &= view.flips_[np.uint64(index)] == flips[index]
    return same


@helper
def _take(view: View, flips: np.ndarray) -> int:
    """Check the flips, and copy them to `flips_`: the problems' kernels check no index."""
    count, view.evaluated_[0] = len(flips), _NONE
    if view.walker_.spent() == 0:
        raise Misuse("there is no current set yet: call problem.start first")
    if count > view.n:
        raise Misuse("the flips hold a position twice")
    for index in range(count):
        position = flips[index]
        if not 0 <= position < view.n or position != int(position):
            raise Misuse("the flips hold a position that is not from 0 to problem.n - 1")
        view.flips_[np.uint64(index)] = position
    if count > 1:
        repeats = 0
        for index in range(count):
            repeats += view.listed_[view.flips_[np.uint64(index)]]
            view.listed_[view.flips_[np.uint64(index)]] = 1
        for index in range(count):
            view.listed_[view.flips_[np.uint64(index)]] = 0
        if repeats:
            raise Misuse("the flips hold a position twice")
    return count
