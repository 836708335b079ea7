"""How an algorithm sees a problem. This is the one place where evaluations are counted and recorded.

The classes run as they stand in Python, and are compiled into an algorithm where the problem has a state.
"""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel, made_in_python, returns_array, takes_literals
from heavytail.compiling.words import unpack
from heavytail.search.contract import Instance, cost, size_after, skip_losers
from heavytail.search.quantities import Quantities, as_float, spelling_of
from heavytail.search.trace import Trace, empty_trace

NOBODY = -1
NEVER = 2**63 - 1
LONGEST_SKIP = 2**20  # mutations, after which Ctrl-C is noticed


class NotSubmodular(Exception):
    """An algorithm that rests on `Walker.submodular` has seen a gain rise."""


class Ledger(NamedTuple):
    """A run's evaluations, and the best set among them: the latest, of equals. Numbers are arrays of one.

    Copying the best set would cost O(n). So while it has an `owner`, it is that walker's set, with the flips
    in `journal[:journaled]` undone. Otherwise it is `best_set`.
    """

    spent: np.ndarray
    limit: np.ndarray  # the budget, or the evaluation that reached the goal; 0 after an end from outside
    goal: np.ndarray  # empty, if there is none
    best: np.ndarray
    best_size: np.ndarray
    best_set: np.ndarray
    owner: np.ndarray
    journal: np.ndarray
    journaled: np.ndarray
    checkpoints: np.ndarray  # the ascending evaluations after which the best is recorded; then ∞
    passed: np.ndarray  # how many of them are in `values` and `sizes`
    values: np.ndarray
    sizes: np.ndarray
    trace: Trace
    tolerance: float  # a rise by no more than this may be rounding, and is no improvement
    improved_to: np.ndarray  # the best value when it last rose by more

    def evaluations(self) -> int:
        """Those that count. An algorithm may have made a few more, past the end of its run."""
        return int(min(self.spent[0], self.limit[0] or self.checkpoints[-2]))

    def is_best(self, value: Any) -> bool:
        return value >= self.best[0] and self.spent[0] <= self.limit[0]

    def record(self, value: Any, size: int, owner: int) -> None:
        """The current evaluation, of a walker's set, is the best so far."""
        spent = self.spent[0]
        self.pass_checkpoints_before(spent)
        self.owner[0], self.journaled[0] = owner, 0
        if spent == 1 or value > self.best[0]:
            if spent == 1 or not self.tolerance or value - self.improved_to[0] > self.tolerance:
                self.trace.add(spent, value)
                self.improved_to[0] = value
            else:
                self.trace.correct_last(value)
            if len(self.goal) and value >= self.goal[0]:
                self.limit[0] = spent
        self.best[0], self.best_size[0] = value, size

    def pass_checkpoints_before(self, evaluation: int) -> None:
        index = np.uint64(self.passed[0])
        while self.checkpoints[index] < evaluation:
            self.values[index], self.sizes[index] = self.best[0], self.best_size[0]
            index += np.uint64(1)
        self.passed[0] = index

    def add_to_journal(self, flips: np.ndarray) -> None:
        start = self.journaled[0]
        for index in range(len(flips)):
            self.journal[np.uint64(start + index)] = flips[index]
        self.journaled[0] += len(flips)


@kernel(allocates=False)
def copy_set(bits: np.ndarray, copy: np.ndarray) -> int:
    """Copy a set, and return its size."""
    size = 0
    for element in range(len(bits)):
        copy[element] = bits[element]
        size += bits[element]
    return size


@kernel(allocates=False)
def _toggle(bits: np.ndarray, flips: np.ndarray) -> None:
    for element in flips:
        bits[element] ^= 1


@made_in_python
class Walker(NamedTuple):
    """A current set, from which a built-in algorithm evaluates other sets and moves to them.

    Evaluations past the end of the run are not recorded, so an algorithm need only check `remains` to end.
    The walker does not check its arguments, as the `problem` of a user's algorithm does.

    >>> from heavytail.search.solvers import algorithm
    >>> @algorithm(operator="unif_1")
    ... def strict(walker, chance):
    ...     walker.start(chance.first_set())
    ...     while walker.remains():
    ...         flips = chance.mutation()
    ...         value = walker.evaluate(flips, walker.fitness())
    ...         if value > walker.fitness():
    ...             walker.move(flips, value)
    """

    state: Any
    bits: np.ndarray
    value: np.ndarray
    size: np.ndarray
    ledger: Ledger
    quantities: Quantities
    number: int  # among the run's walkers
    keeps_tables: bool  # whether the state must learn of each flip
    lowest: Any  # a floor below every fitness
    least_feasible: Any  # these are the `Instance`'s
    at_least: int
    submodular: bool
    linear_cost: bool
    noisy: bool

    def remains(self) -> bool:
        """Whether the run goes on."""
        return self.ledger.spent[0] < self.ledger.limit[0]

    def spent(self) -> int:
        """The run's evaluations so far."""
        return self.ledger.spent[0]

    def fitness(self) -> Any:
        """The fitness of the current set."""
        return self.value[0]

    def start(self, bits: np.ndarray) -> Any:
        """Evaluate any set `bits` from scratch, make it the current one, and return its fitness."""
        self.store_best()
        self.size[0] = copy_set(bits, self.bits)
        self.value[0] = value = self.state.reset(self.bits)
        self.ledger.spent[0] += 1
        if self.ledger.spent[0] == 1 or self.ledger.is_best(value):
            self.ledger.record(value, self.size[0], self.number)
        return value

    def evaluate(self, flips: np.ndarray, floor: Any) -> Any:
        """The fitness after these `flips`, or any number below `floor` if it is below. The set stays."""
        value = self.priced(flips, floor)
        if self.ledger.is_best(value):
            self.record_offspring(flips, value)
        return value

    def probe(self, flips: np.ndarray, floor: Any) -> Any:
        """`evaluate`, except that a set which only equals the best does not replace it until its `pick`."""
        value = self.priced(flips, floor)
        if self.ledger.is_best(value) and value > self.ledger.best[0]:
            self.record_offspring(flips, value)
        return value

    def pick(self, flips: np.ndarray, value: Any) -> None:
        """`move` to a set that was probed."""
        self.move(flips, value)
        if self.ledger.is_best(value):
            self.ledger.record(value, self.size[0], self.number)

    def record_offspring(self, flips: np.ndarray, value: Any) -> None:
        self.ledger.record(value, size_after(self.bits, flips, self.size[0]), self.number)
        self.ledger.add_to_journal(flips)

    def priced(self, flips: np.ndarray, floor: Any) -> Any:
        self.ledger.spent[0] += 1
        return self.state.price(self.bits, flips, self.value[0], min(floor, self.ledger.best[0]))

    def move(self, flips: np.ndarray, value: Any) -> None:
        """Make these `flips`, which were evaluated and gave this `value`. That costs no evaluation."""
        if self.ledger.owner[0] == self.number:
            if self.ledger.journaled[0] + len(flips) > len(self.ledger.journal):
                self.store_best()
            else:
                self.ledger.add_to_journal(flips)
        self.state.flip(self.bits, flips)
        self.value[0] = value
        for index in range(len(flips)):
            element = flips[np.uint64(index)]
            self.bits[element] ^= 1
            self.size[0] += 2 * np.int64(self.bits[element]) - 1

    def overwrite(self, words: np.ndarray, value: Any) -> None:
        """`move` to a set that is given as words. The state is not told, so `keeps_tables` must be false."""
        self.store_best()
        self.value[0], self.size[0] = value, unpack(words, self.bits)

    def offer(self, flips: np.ndarray, floor: Any) -> None:
        """Evaluate an offspring, and move to it if its fitness is at least `floor`, or the best so far."""
        value = self.priced(flips, floor)
        is_best = self.ledger.is_best(value)
        if is_best:
            self.ledger.owner[0] = NOBODY  # the former best need not be kept
        if is_best or value >= floor:
            self.move(flips, value)
        if is_best:
            self.ledger.record(value, self.size[0], self.number)

    @returns_array
    def promising_mutation(self, chance: Any) -> np.ndarray:
        """The next mutation, less any that the problem knows at a glance to lose. Each of those counts."""
        most = min(self.ledger.limit[0] - self.ledger.spent[0] - 1, LONGEST_SKIP)
        skipped, count = skip_losers(self.state, chance, max(most, 0))
        self.ledger.spent[0] += skipped
        return chance.permutation[:count]

    def exceeds_rounding(self, rise: Any, value: Any) -> bool:
        """Whether a difference of sums near the current fitness and this `value` is surely not 0."""
        size = max(abs(value), abs(self.value[0]))
        return not self.noisy and rise > 4 * self.ledger.tolerance and rise * 10**6 > size

    def cost_after(self, flips: np.ndarray) -> float:
        """The cost after these `flips`, or the size if there are no costs. That is no evaluation."""
        return cost(self.state, self.bits, flips, self.size[0])

    @takes_literals
    def record(self, name: str, number: Any) -> None:
        """Note a `number` under a `name`, as `problem.record` does."""
        self.quantities.set(spelling_of(name), as_float(number), self.ledger.spent[0])

    def store_best(self) -> None:
        ledger = self.ledger
        if ledger.owner[0] == self.number:
            copy_set(self.bits, ledger.best_set)
            _toggle(ledger.best_set, ledger.journal[: ledger.journaled[0]])
            ledger.owner[0] = NOBODY


def new_ledger(instance: Instance, dtype: Any, checkpoints: np.ndarray, goal: np.ndarray) -> Ledger:
    spent, best_size, journaled, passed = np.zeros((4, 1), np.int64)
    return Ledger(
        spent=spent,
        limit=checkpoints[-1:].copy(),
        goal=goal,
        best=np.zeros(1, dtype),
        best_size=best_size,
        best_set=np.empty(instance.n, np.uint8),
        owner=np.array([NOBODY]),
        journal=np.empty(2 * instance.n, np.uint32),
        journaled=journaled,
        checkpoints=np.append(checkpoints, NEVER),
        passed=passed,
        values=np.zeros(len(checkpoints), dtype),
        sizes=np.zeros(len(checkpoints), np.int64),
        trace=empty_trace(dtype),
        tolerance=float(instance.tolerance),
        improved_to=np.zeros(1, dtype),
    )


def new_walker(
    instance: Instance, state: Any, ledger: Ledger, quantities: Quantities, number: int, keeps_tables: bool
) -> Walker:
    return Walker(
        state=state,
        bits=np.zeros(instance.n, np.uint8),
        value=np.zeros_like(ledger.best),
        size=np.zeros(1, np.int64),
        ledger=ledger,
        quantities=quantities,
        number=number,
        keeps_tables=keeps_tables,
        lowest=-NEVER if ledger.best.dtype.kind == "i" else -np.inf,
        least_feasible=instance.least_feasible,
        at_least=instance.at_least,
        submodular=instance.submodular,
        linear_cost=instance.linear_cost,
        noisy=bool(instance.noisy),
    )
