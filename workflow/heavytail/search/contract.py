"""Every part that a problem gives to the solvers. docs/contribute/extending.md has an example.

In all of them, `bits` is the current set, with a byte an element, and `flips` are distinct elements, perhaps
none. Problems import these names from `problems.interface`.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from heavytail.compiling.decorators import helper, optional_method
from heavytail.core.values import Penalized


class State(Protocol):
    """Tables that make a problem fast near the current set. Every algorithm is compiled together with them.

    A state is a `NamedTuple` of arrays, numbers and such tuples. It has the three methods below, any of the
    `OPTIONAL_METHODS` in `search/contract.py`, and any of its own. Only `reset` may allocate. `bits` is the
    current set, with a byte for each element, and `flips` are distinct elements, perhaps none.

    >>> from typing import NamedTuple
    >>> import numpy as np
    >>> class Linear(NamedTuple):
    ...     weights: np.ndarray
    ...     def reset(self, bits):
    ...         return (self.weights * bits).sum()
    ...     def price(self, bits, flips, value, floor):
    ...         for element in flips:
    ...             value += -self.weights[element] if bits[element] else self.weights[element]
    ...         return value
    ...     def flip(self, bits, flips):
    ...         pass
    >>> state, bits = Linear(np.array([1, 2, 4])), np.array([1, 0, 0], np.uint8)
    >>> print(state.price(bits, np.array([0, 2]), state.reset(bits), -np.inf))
    4
    """

    def reset(self, bits: np.ndarray) -> Any:
        """Set up the tables for the set `bits`, and return its fitness."""

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        """The fitness of `bits` after the `flips`, given that it is `value` before them.

        If that fitness is below `floor`, any number below `floor` will do.
        """

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        """Update the tables for these `flips`. `bits` does not have them yet."""


class Instance(NamedTuple):
    """A built-in problem's function to maximize. Only the first two arguments are required.

    - `n`: The number of elements.
    - `function`: The fitness of n booleans, computed from scratch.
    - `state`: A function that makes a new `State`. Without it, algorithms run in Python.
    - `dtype`: The type of the fitness. By default it is the type that the compiled state returns.
    - `tolerance`: How far a state's value may be from the function's.
    - `tableless_state`: Makes a state that reads only `bits` and has an empty `flip`. It serves algorithms
      that jump between distant sets.
    - `noisy`: Whether the function may give a set another value each time.
    - `least_feasible`: A feasible set has at least this fitness, and any other set has less.
    - `submodular`: Whether adding an element never raises another's gain, nor makes it feasible to add.
    - `facts`: Further entries for the run file's settings, which describe the data.
    - `cost`: The cost of n booleans, which is not negative. By default it is the size.
    - `linear_cost`: Whether an element adds the same cost to every set.
    - `capacity`: The limit on the cost.
    - `first_set`: The n booleans to start from. By default a run starts from a uniform set.
    - `optimum`: The largest fitness, if it is known.
    - `least_value`: A fitness that no feasible set is below, if one is known.
    - `labels`: What the user calls each element. By default that is its number from 0.
    - `cost_unit`: A small step of the cost, in the unit in which costs are given.
    - `features`: Numbers that describe the instance, by name, for its place in the footprints.
    - `front`: The pairs `(cost, fitness)` of the whole front by rising cost, if it is known.
    - `reference`: The pair `(cost, fitness)` from which hypervolumes are measured, in place of the default.
    - `users_function`, `shown`, `at_least`, `structure`, `effort`, `moves_slowly`: Private. The first three
      are set by `Problem` and the constraints, and the others serve the default of `maximize`.

    >>> import numpy as np
    >>> from heavytail.problems.interface import Instance
    >>> ones = Instance(3, np.count_nonzero, optimum=3)
    >>> print(ones.function(np.array([True, False, True])))
    2
    """

    n: int
    function: Callable[[np.ndarray], Any]
    state: Callable[[], State] | None = None
    dtype: type | None = None
    tolerance: float = 0.0
    tableless_state: Callable[[], State] | None = None
    noisy: bool = False
    least_feasible: Any = -math.inf
    submodular: bool = False
    facts: Mapping[str, Any] = {}
    cost: Callable[[np.ndarray], float] | None = None
    linear_cost: bool = True
    capacity: float = math.inf
    first_set: np.ndarray | None = None
    optimum: Any = None
    least_value: Any = None
    labels: Sequence[Any] | None = None
    cost_unit: float = 1.0
    users_function: Any = None
    features: Mapping[str, float] = {}
    front: Sequence[tuple[float, Any]] | None = None
    reference: tuple[float, float] | None = None
    shown: Any = None  # the instance that algorithms see, if only the results go by this one
    at_least: int = 0  # elements, up to which an algorithm that builds a set up must go on
    structure: Callable[[], Any] | None = None  # makes one of the forms in `problems/structure.py`
    effort: int | None = None  # the evaluations that are worth spending on improving one answer
    moves_slowly: bool = False  # whether a move takes as long as thousands of evaluations

    @property
    def has_penalties(self) -> bool:
        """Whether some sets may be infeasible."""
        return isinstance(self.least_feasible, Penalized) or self.least_feasible > -math.inf

    def in_python(self) -> "Instance":
        """The same instance without its states, so that each set is scored from scratch."""
        shown = self.shown and self.shown.in_python()
        return self._replace(state=None, tableless_state=None, dtype=None, shown=shown)

    @property
    def shows_noise(self) -> bool:
        """To algorithms, whether or not results go by a true value."""
        return bool((self.shown or self).noisy)

    def feasible(self, fitness: Any) -> bool:
        """Whether a set of this fitness is allowed."""
        return bool(fitness >= self.least_feasible)


@helper
def size_after(bits: np.ndarray, flips: np.ndarray, size: int) -> int:
    """The size of the set `bits` after the `flips`, given its `size` before them.

    >>> import numpy as np
    >>> from heavytail.problems.interface import size_after
    >>> size_after(np.array([1, 0, 0], np.uint8), np.array([1, 2]), 1)
    3
    """
    for index in range(len(flips)):
        size += 1 - 2 * int(bits[flips[np.uint64(index)]] != 0)
    return size


# The optional methods of a state. Each body is what happens for a state that lacks the method.


@optional_method
def cost(self: Any, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
    """The offspring's cost, given the set's size. It is required if the instance has a `cost`."""
    return size_after(bits, flips, size)


@optional_method
def raised_by(self: Any, element: int, raised: np.ndarray) -> int:
    """Put the elements whose gain may rise when this one is added into `raised`, and return their number."""
    for other in range(len(raised)):
        raised[other] = other
    return len(raised)


@optional_method
def skip_losers(self: Any, chance: Any, most: int) -> tuple[int, int]:
    """Draw past up to `most` mutations that lose or flip nothing. Return how many, and the next one's count.

    That mutation is then at the start of `chance.permutation`.
    """
    return 0, len(chance.mutation())


@optional_method
def around_run(self: Any, run: Callable[[], Any]) -> Any:
    """In Python: return `run()`, which makes a whole run anew at each call.

    A run that cannot be repeated, such as that of a user's function, is made without this method.
    """
    return run()


@optional_method
def recall(self: Any, bits: np.ndarray, flips: np.ndarray, value: Any) -> Any:
    """The fitness of an offspring that should have been evaluated before. Only wrappers of states have it."""
    return self.price(bits, flips, value, -np.inf)


REQUIRED_METHODS = (State.reset, State.price, State.flip)
OPTIONAL_METHODS = (cost, raised_by, skip_losers, around_run)
