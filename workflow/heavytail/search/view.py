"""The `problem` that an algorithm `(problem, rng)` gets. It trusts nothing that it is handed."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import helper, kernel, read_only, returns_array, takes_literals
from heavytail.compiling.words import list_differences, toggle, unpack
from heavytail.errors import HeavytailError
from heavytail.search.contract import Instance, recall
from heavytail.search.mutation import Chance
from heavytail.search.population import MOST_MEMBERS, Population
from heavytail.search.quantities import as_float, spelling_of
from heavytail.search.walker import Walker

_NONE = -1
_COST_ROUNDING = 6e-12  # of a cost, which is kept with 12 digits
_NOT_WHOLE = (
    "problem.move(flips, value) got a value that this problem cannot hold. If it is a mean, let the noisy "
    "function return floats"
)


class RunEnded(Exception):
    """Ends a compiled algorithm that evaluates after its run."""


class Misuse(HeavytailError):
    """A mistake of the algorithm, and not of the problem."""


class View(NamedTuple):
    """An algorithm is a function `(problem, rng, **parameters)`, and this is its `problem`.

    The problem holds a current set, counts the evaluations, and records the best set that was evaluated.
    `flips` are distinct positions, as a list, an array or a tuple. An array that a method returns is valid
    until the next such call, so `.copy()` what you keep. The methods of the population, from `keep` on, cost
    no evaluation, and return new arrays.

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
    population_: Population
    is_at_origin_: np.ndarray  # [1]: whether the population's `origin` is the current set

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
        self.evaluated_[0], self.is_at_origin_[0] = _NONE, False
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
        """Make these `flips`, which were evaluated and gave this `value`. That costs no evaluation.

        On a noisy problem, any `value` becomes the current fitness, such as the mean of several evaluations.
        """
        walker = self.walker_
        if self.tolerance_ == np.inf:  # the function is noisy, so any value may be true, such as a mean
            _take(self, flips)
            self.value_[0] = value
            if self.value_[0] != value:
                raise Misuse(_NOT_WHOLE)
        elif not _was_just_evaluated(self, flips):
            count = _take(self, flips)
            self.value_[0] = recall(walker.state, walker.bits, self.flips_[:count], walker.value[0])
        if not (value == self.value_[0] or abs(value - self.value_[0]) <= self.tolerance_):
            raise Misuse("problem.move(flips, value) got a value that is not the fitness after these flips")
        self.evaluated_[0] = _NONE
        walker.move(self.flips_[: len(flips)], self.value_[0])
        if self.is_at_origin_[0]:
            toggle(self.population_.origin, self.flips_[: len(flips)])

    def cost_after(self, flips: np.ndarray) -> float:
        """The cost after these `flips`, or the size if there are no costs. That is no evaluation."""
        if not _was_just_evaluated(self, flips):
            _take(self, flips)
        return float(self.walker_.cost_after(self.flips_[: len(flips)]))

    @takes_literals
    def record(self, name: str, number: Any) -> None:
        """Note a `number` under a `name`. The last one is stored wherever the run's fitness is."""
        self.walker_.quantities.set(spelling_of(name), as_float(number), self.walker_.spent())

    def keep(self) -> int:
        """Add the current set to the population, and return the number that names this member for good."""
        population, none = _at_origin(self), self.flips_[:0]
        row = population.add(none, self.walker_.fitness(), float(self.walker_.cost_after(none)))
        return population.names[row]

    def population_size(self) -> int:
        """The number of members."""
        return self.population_.size[0]

    @returns_array
    def members(self) -> np.ndarray:
        """The members of the population, the oldest first."""
        return _members(self.population_)

    @returns_array
    def members_between(self, least: float, most: float) -> np.ndarray:
        """The members whose cost is from `least` to `most`, the oldest first."""
        return _members_between(self.population_, _widened(float(least), -1), _widened(float(most), 1))

    def go_to(self, member: int) -> None:
        """Make this `member` the current set."""
        row, self.evaluated_[0] = _row(self.population_, member), _NONE
        _at_origin(self).visit(self.walker_, row)

    def drop(self, member: int) -> None:
        """Remove this `member` from the population. The current set stays."""
        self.population_.remove(_row(self.population_, member))

    def fitness_of(self, member: int) -> Any:
        """The fitness that this `member` had when it was kept."""
        return self.population_.values[_row(self.population_, member)]

    def cost_of(self, member: int) -> float:
        """The cost of this `member`."""
        return self.population_.costs[_row(self.population_, member)]

    @returns_array
    def bits_of(self, member: int) -> np.ndarray:
        """The set of this `member`, as n booleans."""
        return _booleans(self.population_.sets[_row(self.population_, member)], self.n)

    @returns_array
    def differences(self, member: int) -> np.ndarray:
        """The positions in which this `member` differs from the current set, in ascending order."""
        return _differences(_at_origin(self), _row(self.population_, member))

    def is_dominated(self, value: Any, cost: float) -> bool:
        """Whether a member is better than this fitness `value` or this `cost`, and no worse in the other."""
        population, least, most = self.population_, _widened(float(cost), -1), _widened(float(cost), 1)
        for place in range(population.settled[0], population.size[0]):
            if population.dominates(population.by_age[place], value, least, most):
                return True
        return population.dominates(population.fittest_within(most), value, least, most)

    def drop_dominated(self) -> None:
        """Drop each member that another dominates. Of those equal in fitness and cost, the youngest stays."""
        self.population_.drop_dominated()


def view_of(
    walker: Walker, chance: Chance, population: Any, instance: Instance, budget: int, read_budget: np.ndarray
) -> View:
    n = instance.n
    return View(
        n=n,
        capacity=float(instance.capacity),
        cost_unit=float(instance.cost_unit),
        bits=read_only(walker.bits.view(bool)),
        budget_=budget,
        read_budget_=read_budget,
        walker_=walker,
        chance_=chance,
        positions_=read_only(chance.permutation),
        flips_=np.zeros(n, np.uint32),
        evaluated_=np.array([_NONE]),
        value_=np.zeros_like(walker.value),
        listed_=np.zeros(n, np.uint8),
        tolerance_=np.inf if instance.noisy else 2.0 * instance.tolerance,
        population_=population,
        is_at_origin_=np.zeros(1, bool),
    )


@helper
def _at_origin(view: View) -> Population:
    if not view.is_at_origin_[0]:
        if view.walker_.spent() == 0:
            raise Misuse("there is no current set yet: call problem.start first")
        view.population_.start_from(view.walker_.bits)
        view.is_at_origin_[0] = True
    return view.population_


@helper
def _row(population: Population, member: int) -> int:
    row = member & (MOST_MEMBERS - 1)
    if member < MOST_MEMBERS:
        raise Misuse("a member is a number that problem.keep() or problem.members() gave, and not an index")
    if row >= population.used[0] or population.names[row] != member:
        raise Misuse("that member is not in the population: it has been dropped, or was never kept")
    return row


@helper
def _members(population: Population) -> np.ndarray:
    members = np.empty(population.size[0], np.int64)
    for place in range(len(members)):
        members[place] = population.names[np.uint64(population.by_age[place])]
    return members


@helper
def _widened(cost: float, side: int) -> float:
    """So that 3 · 0.1 is 0.3, and 1/3 is what a member has of it."""
    return cost if abs(cost) > 2**30 else cost + side * _COST_ROUNDING * abs(cost)


@helper
def _members_between(population: Population, least: float, most: float) -> np.ndarray:
    first, end = population.within(np.nextafter(least, -np.inf)), population.within(most)
    members, count = np.empty(max(end - first, 0) + population.size[0] - population.settled[0], np.int64), 0
    for place in range(first, end):
        name, at = population.names[population.front[place]], count
        while at and members[at - 1] > name:  # a window is short
            members[at], at = members[at - 1], at - 1
        members[at], count = name, count + 1
    for row in population.by_age[population.settled[0] : population.size[0]]:
        if least <= population.costs[row] <= most:
            members[count], count = population.names[row], count + 1
    return members[:count]


@helper
def _booleans(words: np.ndarray, n: int) -> np.ndarray:
    bits = np.empty(n, np.uint8)
    unpack(words, bits)
    return bits.view(np.bool_)


@helper
def _differences(population: Population, row: int) -> np.ndarray:
    count = list_differences(population.origin, population.sets[row], population.flips)
    return population.flips[:count].astype(np.int64)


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
