"""A researcher's own set function."""

import dataclasses
import logging
import math
import reprlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from functools import partial
from itertools import compress
from numbers import Integral, Number, Real
from typing import Any

import numpy as np

from heavytail.compiling.decorators import read_only
from heavytail.compiling.frozen import freeze
from heavytail.compiling.marking import compiled_part
from heavytail.core.booleans import BooleanFunction, as_booleans
from heavytail.core.memory import check_elements
from heavytail.core.names import NOT_FEATURES
from heavytail.core.values import Penalized, as_number
from heavytail.errors import HeavytailError, whole_number
from heavytail.problems.compiled_function import compiled_instance
from heavytail.problems.costed import NO_COST, checked_cost, unit_of, with_cost
from heavytail.problems.declarations import checked_front
from heavytail.problems.function_check import FunctionCheck
from heavytail.problems.interface import Instance
from heavytail.problems.matroids import Matroid
from heavytail.problems.state_check import StateCheck
from heavytail.problems.users_function import UsersFunction
from heavytail.problems.users_state import StateMaker

SetFunction = Callable[..., Any]

log = logging.getLogger(__name__)


class Problem:
    """Your own function to maximize, with what is known of it. `maximize` and suites take it.

    - `function`: It takes a frozenset of elements, and returns a number. If it is marked `@compiled` or is
      given `data`, it takes n booleans instead, and then the data.
    - `elements`: The distinct hashable values to choose from, or a number n for `range(n)`.
    - `matroid`: A constraint. The function then sees independent sets only. Any other set gets the paper's
      penalty, which is its rank minus its size.
    - `noisy`: Whether the function may give a set another value each time.
    - `submodular`: Your promise that adding an element never raises another's gain. It saves `greedy` many
      evaluations.
    - `data`: A tuple of further arguments of the function, such as arrays.
    - `optimum`: The largest value, if you know it.
    - `least_value`: A number that no value is below, if you know one.
    - `features`: Numbers that describe the problem, by name. They place it in a suite's footprints.
    - `cost`: A function with the same arguments as the first, whose value is to be kept low. It is 0 or more
      for every set. The constraint `capacity` limits it. By default, the cost of a set is its size.
    - `front`: The pairs `(cost, value)` of the whole front, if you know it.
    - `state`: A function without arguments that makes a new `State`. Algorithms then evaluate a set from the
      flips that lead to it, compiled, and heavytail holds the state against the function.
    - `true_value`: For a noisy problem, the function without its noise. Algorithms see the noise, and every
      result is the best true value among the sets that they have evaluated.

    >>> from heavytail import Problem, maximize
    >>> distinct_digits = Problem(lambda chosen: len({x % 10 for x in chosen}), [11, 21, 32], optimum=2)
    >>> maximize(distinct_digits).value
    2
    """

    def __init__(
        self,
        function: SetFunction,
        elements: int | Iterable[Hashable],
        matroid: Matroid | None = None,
        *,
        noisy: bool = False,
        submodular: bool = False,
        data: tuple[Any, ...] | None = None,
        optimum: Any = None,
        least_value: Any = None,
        features: Mapping[str, Any] | None = None,
        cost: SetFunction | None = None,
        front: Iterable[tuple[Any, Any]] | None = None,
        state: Callable[[], Any] | None = None,
        true_value: SetFunction | None = None,
    ) -> None:
        for name, claim in ("noisy", noisy), ("submodular", submodular):
            if isinstance(claim, str):  # "no" would count as true
                raise HeavytailError(f"{name} must be True or False, not {claim!r}")
        self.function, self.elements, self.matroid = function, _ground_set(elements), matroid
        self.noisy, self.submodular, self._least_feasible = noisy, bool(submodular), -math.inf
        self._claims_submodular = self.submodular
        self._set_type = frozenset if all(map(_has_fixed_hash, self.elements)) else OrderedSet
        if not callable(function):
            raise HeavytailError(
                f"the first argument must be a function of a set, not {reprlib.repr(function)}"
            )
        if matroid is not None and (
            isinstance(matroid, type) or not callable(getattr(matroid, "rank", None))
        ):
            raise HeavytailError(
                "matroid must be an object with a method rank(set), such as UniformMatroid(3), "
                f"not {matroid!r}"
            )
        if not isinstance(data, tuple | None):
            raise HeavytailError(f"data must be a tuple, such as (weights,), not {reprlib.repr(data)}")
        self.optimum, self.least_value = (
            optional_number(optimum, "optimum"),
            optional_number(least_value, "least_value"),
        )
        if self.least_value == math.inf:
            raise HeavytailError("least_value must be below infinity")
        self.features = _checked_features({} if features is None else features)
        takes_booleans = compiled_part(function) or isinstance(function, BooleanFunction)
        self.data = () if data is None and takes_booleans else data
        self.cost, self.front = self._companion(cost, "cost"), None if front is None else checked_front(front)
        self.state, self.true_value = state, self._companion(true_value, "true_value")
        if true_value is not None and not noisy:
            raise HeavytailError("true_value is for a noisy problem, so give noisy=True too")
        if state is not None and noisy:
            raise HeavytailError("a noisy problem takes no state, since a state could not be held against it")
        if isinstance(function, BooleanFunction):
            if len(self.elements) != function.n or isinstance(elements, Set):
                raise HeavytailError(
                    f"{function.name} takes {function.n:,} booleans, so elements must be {function.n} or "
                    f"a list with a name for each, not {reprlib.repr(elements)}"
                )
            self.submodular |= function.submodular
            self._least_feasible = function.least_feasible

    def _companion(self, function: Any, name: str) -> Any:
        """A further function, which has the arguments of the first."""
        if function is not None and not callable(function):
            hint = ". To give each element a cost, use the constraint costs" if name == "cost" else ""
            raise HeavytailError(f"{name} must be a function of a set, not {reprlib.repr(function)}{hint}")
        if self.data is None and compiled_part(function):
            raise HeavytailError(
                f"{name} is @compiled and so takes booleans, but {_name(self.function)} takes a set. Both "
                "must take the same arguments."
            )
        return function

    def instance(self) -> Instance:
        """The problem as the solvers see it. With `true_value`, they see its `shown` instance."""
        instance, checks = self._scored_by(self.function, self.fitness, self.noisy)
        instance, maker = instance._replace(noisy=self.noisy), self._state_maker()
        if maker:
            instance = instance._replace(state=maker, tableless_state=None, dtype=maker.dtype)
        forms = [instance]
        if self.true_value is not None:
            truth, of_truth = self._scored_by(self.true_value, self.true_fitness, noisy=False)
            forms, checks = [truth, instance], checks + of_truth
        if self.cost is not None:
            meter, of_cost = self._scored_by(self.cost, self.cost_of, noisy=False)
            meter, checks = (
                meter._replace(function=partial(self._checked_cost, meter.function)),
                checks + of_cost,
            )
            unit, is_in_state = unit_of(meter), bool(maker and maker.has_cost)
            forms = [with_cost(form, meter, is_in_state)._replace(cost_unit=unit) for form in forms]
        if not all(form.state for form in forms):
            if instance.state:
                log.warning(
                    "%s runs in Python, as its cost or true_value is not @compiled", _name(self.function)
                )
            forms, maker = [form.in_python() for form in forms], None
        least_feasible = self.fitness_of(self._least_feasible)
        instance, *shown = (
            form._replace(least_feasible=least_feasible, submodular=self.submodular, labels=self.elements)
            for form in forms
        )
        state_check = StateCheck(instance, maker) if maker else None
        return instance._replace(
            optimum=None if self.optimum is None else self.fitness_of(self.optimum),
            front=self.front and [(checked_cost(cost), self.fitness_of(value)) for cost, value in self.front],
            least_value=self.least_value,
            features=self.features,
            shown=shown[0] if shown else None,
            users_function=UsersFunction(checks, self._claims_submodular, state_check, bool(shown)),
        )

    def _state_maker(self) -> StateMaker | None:
        if self.state is None:
            return None
        if self.matroid is not None:
            log.warning("%s runs in Python without its state, as its matroid does", _name(self.function))
            return None
        if (maker := StateMaker(self.state, len(self.elements))).has_cost and self.cost is None:
            raise HeavytailError(f"{maker.place_of('cost')} needs the function that it stands for, as cost=…")
        return maker

    def _scored_by(
        self, function: SetFunction, in_python: Callable[[np.ndarray], Any], noisy: bool
    ) -> tuple[Instance, tuple[FunctionCheck, ...]]:
        """One of the user's functions, compiled if it can be."""
        if (marked := compiled_part(function)) is None or self.matroid is not None:
            if marked:
                log.warning("%s runs in Python, as its matroid does", marked.__name__)
            return Instance(len(self.elements), in_python), ()
        frozen = freeze(marked, self.data or ())
        instance = compiled_instance(frozen, len(self.elements))
        check = FunctionCheck(instance.function, marked, frozen, self.elements, noisy)
        return instance, (check,) if frozen.is_checked else ()

    def members(self, bits: np.ndarray) -> frozenset[Any]:
        """The elements that n booleans stand for."""
        inside = as_booleans(bits, len(self.elements), "a Problem")
        return self._set_type(compress(self.elements, inside.tolist()))

    def fitness(self, bits: np.ndarray) -> Any:
        """Of the set that n booleans stand for."""
        return self._fitness_by(self.function, bits)

    def true_fitness(self, bits: np.ndarray) -> Any:
        return self._fitness_by(self.true_value, bits)

    def _fitness_by(self, function: Any, bits: np.ndarray) -> Any:
        subset = self.members(bits)
        if self.matroid is not None and (penalty := _penalty(self.matroid, subset)):
            return Penalized(penalty, 0)
        return self.fitness_of(self._number(function, bits, subset))

    def cost_of(self, bits: np.ndarray) -> Any:
        """Of the set that n booleans stand for."""
        return self._number(self.cost, bits, self.members(bits))

    def _number(self, function: Any, bits: np.ndarray, subset: frozenset[Any]) -> Any:
        returned = function(subset) if self.data is None else function(read_only(bits), *self.data)
        if (value := as_number(returned)) is None:
            shown = "NaN" if isinstance(returned, Real) else reprlib.repr(returned)
            raise HeavytailError(
                f"the function {_name(function)} returned {shown} for {_show(subset)}; it must return one "
                "number for every set"
            )
        return value

    def _checked_cost(self, score: Callable[[np.ndarray], Any], bits: np.ndarray) -> Any:
        if not 0 <= (cost := score(bits)) < 1e300:
            raise HeavytailError(
                f"the function {_name(self.cost)} returned {cost} for {_show(self.members(bits))}; {NO_COST}"
            )
        if isinstance(cost, Integral) and float(cost) != int(cost):
            raise HeavytailError(
                f"the function {_name(self.cost)} returned {cost}; a whole cost must be below 2⁵³"
            )
        return cost

    def fitness_of(self, value: Any) -> Any:
        """Of an independent set with this value."""
        return value if self.matroid is None else Penalized(0, value)


class OrderedSet(frozenset[Any]):
    """A frozenset that keeps its order, so that a sum of floats over it rounds alike in every process."""

    _order: tuple[Any, ...]

    def __new__(cls, elements: Iterable[Any] = ()) -> "OrderedSet":
        order = tuple(elements)
        ordered = super().__new__(cls, order)
        ordered._order = order if len(order) == len(ordered) else tuple(dict.fromkeys(order))
        return ordered

    def __iter__(self) -> Iterator[Any]:
        return iter(self._order)

    def __and__(self, other: Set[Any]) -> "OrderedSet":
        return OrderedSet(element for element in self if element in other)

    def __sub__(self, other: Set[Any]) -> "OrderedSet":
        return OrderedSet(element for element in self if element not in other)


def optional_number(value: Any, name: str) -> Any:
    """An argument that is a number or None."""
    if value is not None and as_number(value) is None:
        raise HeavytailError(f"{name} must be a number, not {value!r}")
    return None if value is None else as_number(value)


def _checked_features(features: Any) -> dict[str, float]:
    if not hasattr(features, "items"):
        raise HeavytailError(f"features must be like {{'density': 0.1}}, not {reprlib.repr(features)}")
    numbers = {}
    for name, value in features.items():
        if not isinstance(name, str) or name in NOT_FEATURES:
            raise HeavytailError(
                f"features: {name!r} cannot name one. A name is text, and none of {', '.join(NOT_FEATURES)}."
            )
        if (number := as_number(value)) is None or abs(number) > 1e150:
            raise HeavytailError(f"features: {name} must be a finite number, not {reprlib.repr(value)}")
        numbers[name] = number if isinstance(number, int) and abs(number) < 2**53 else float(number)
    return numbers


def _has_fixed_hash(element: Any) -> bool:
    """Whether its hash, and so its place in a plain frozenset, is known to be the same in every process."""
    if dataclasses.is_dataclass(element):
        fields = tuple(getattr(element, field.name) for field in dataclasses.fields(element))
        return _has_fixed_hash(fields) and hash(element) == hash(fields)
    if isinstance(element, tuple | frozenset):
        return all(map(_has_fixed_hash, element))
    return isinstance(element, Number | np.bool_ | range)


def _ground_set(elements: Any) -> list[Hashable]:
    if not isinstance(elements, Iterable):
        elements = range(whole_number(elements, "elements", least=1))
    if isinstance(elements, range) and elements:
        check_elements((elements[-1] - elements[0]) // elements.step + 1, "elements")
        return list(elements)
    # A set's order changes from one Python process to the next, and the run would change with it.
    ground = sorted(elements, key=_stable_key) if isinstance(elements, Set) else list(elements)
    if not ground:
        raise HeavytailError("elements is empty: there is nothing to choose from")
    try:
        element, count = Counter(ground).most_common(1)[0]
    except TypeError as error:
        raise HeavytailError(f"elements must be hashable, such as numbers, text or tuples: {error}") from None
    if count > 1:
        raise HeavytailError(f"elements has {element!r} {count} times")
    return ground


def _stable_key(element: Any) -> str:
    return repr(sorted(map(_stable_key, element)) if isinstance(element, Set) else element)


def _penalty(matroid: Matroid, subset: frozenset[Any]) -> int:
    rank = matroid.rank(subset)
    if isinstance(rank, bool) or not isinstance(rank, Integral) or not 0 <= int(rank) <= len(subset):
        raise HeavytailError(
            f"{type(matroid).__name__}.rank returned {rank!r} for {_show(subset)}; a rank is a whole number "
            "from 0 to the size of the set"
        )
    return int(rank) - len(subset)


def _name(function: Any) -> str:
    return getattr(function, "__name__", type(function).__name__)


def _show(subset: frozenset[Any]) -> str:
    return f"the set {reprlib.repr(set(subset))}" if subset else "the empty set"
