"""Holding a user's state against the function that it stands for."""

import logging
import math
import reprlib
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice
from typing import Any

import numpy as np

from heavytail.compiling.decorators import classes_in, compiled_for
from heavytail.core.values import ROUNDING, SUM_ERROR, number_of
from heavytail.errors import HeavytailError
from heavytail.problems.declarations import shown_set
from heavytail.problems.interface import Instance
from heavytail.problems.users_state import StateMaker

log = logging.getLogger(__name__)

LEAST_STEPS, MOST_STEPS, FINAL_STEPS = 20, 600, 10
SECONDS = 0.3  # after which the further steps are left out


class StateCheck:
    """`instance` has the user's function and cost, and this `maker` as its state."""

    def __init__(self, instance: Instance, maker: StateMaker) -> None:
        self.instance, self.maker, self.compared, self.tolerance = instance, maker, 0, 0.0
        self._allows: Callable[[np.ndarray], bool] = lambda bits: True
        self._sets: Sequence[np.ndarray] = []
        self._values: list[Any] | None = None  # those of the first walk, while it lasts
        self._rng, self._seconds_left = np.random.default_rng(0), SECONDS

    def try_samples(self, sets: Sequence[np.ndarray], allows: Callable[[np.ndarray], bool]) -> None:
        """Walk among these sets, and others that the constraints allow. This also sets the `tolerance`."""
        self._sets, self._allows, self._state, self._other = sets, allows, self.maker(), self.maker()
        self._values = []
        for bits in sets[:6]:
            self._scored(bits)
        end = math.inf
        for step, _ in enumerate(
            islice((step for bits in cycle(sets) for step in self._walk(bits)), MOST_STEPS)
        ):
            end = time.monotonic() + SECONDS if step == 2 else end  # the first steps compile
            if step >= LEAST_STEPS and time.monotonic() > end:
                break
        self._warn_of_small_steps(np.unique(np.array(self._values, float)))
        self._values = None
        log.info("%s gives the function's value for %d sets", self.maker.cls.__name__, self.compared)

    def _warn_of_small_steps(self, values: np.ndarray) -> None:
        values = values[abs(values) > 1e-12]  # the rest may be what is left of sums that cancel
        steps = np.diff(values)
        steps = steps[
            (steps <= self.tolerance) & (steps > ROUNDING * np.maximum(abs(values[1:]), abs(values[:-1])))
        ]
        if len(steps):
            log.warning(
                "%s has values up to %.3g, so differences below %.3g count as rounding, though some sets "
                "differ by only %.3g. Forbid elements in place of a huge penalty, or use whole numbers.",
                *(self.maker.cls.__name__, abs(values).max(), self.tolerance, steps.max()),
            )

    def try_set(self, bits: np.ndarray) -> None:
        """Near a run's final set, where the state may take other branches than near random ones."""
        if self._seconds_left > 0 and self._sets:
            began = time.monotonic()
            list(islice(self._walk(bits), FINAL_STEPS))
            self._seconds_left -= time.monotonic() - began

    def _walk(self, start: np.ndarray) -> Iterator[None]:
        """A step for each set that is compared. Every other one becomes the current set."""
        bits = start.astype(np.uint8)
        value = self._call(self._state, "reset", bits)
        if not self._agree(value, expected := self._scored(bits)):
            self._refuse("reset", f"gives {value} for {shown_set(self.instance, bits)}", expected)
        self._call(self._other, "reset", self._any_sample().astype(np.uint8))
        yield
        for step, flips in enumerate(self._moves(bits)):
            offspring = bits.copy()
            offspring[flips] ^= 1
            if not self._allows(offspring.view(bool)):
                continue
            priced = self._priced(bits, flips, value, self._scored(offspring))
            if self.maker.has_cost:
                self._check_cost(bits, flips, offspring)
            if step % 2 == 0:
                self._call(self._state, "flip", bits, flips)
                bits[:], value = offspring, priced
            self.compared += 1
            yield

    def _moves(self, bits: np.ndarray) -> Iterator[np.ndarray]:
        """Few flips, swaps, and the way to another sample, on which many flips act on each other."""
        rng, n = self._rng, len(bits)
        for count in 1, 2, "far", 1, "swap", "half", 0, 3, 1, "far", "swap", 8, 2, 1:
            if isinstance(count, int):
                flips = rng.choice(n, min(count, n), replace=False)
            elif count == "swap":
                flips = np.concatenate([rng.permutation(np.flatnonzero(bits == side))[:1] for side in (0, 1)])
            else:
                flips = rng.permutation(np.flatnonzero(bits != self._any_sample()))
                flips = flips[: len(flips) // 2] if count == "half" else flips
            yield flips.astype(np.uint32)

    def _priced(self, bits: np.ndarray, flips: np.ndarray, value: Any, expected: Any) -> Any:
        """Runs give floors that the state's own values meet exactly, so no rounding excuses a lost tie."""
        own = self._call(self._state, "price", bits, flips, value, -math.inf)
        if not self._agree(own, expected):
            self._blame(bits, flips, own, expected, -math.inf)
        for floor in float(value), float(own):
            priced = self._call(self._state, "price", bits, flips, value, floor)
            if not self._agree(priced, expected) and not (priced < floor and own < floor):
                self._blame(bits, flips, priced, expected, floor)
        return own

    def _blame(self, bits: np.ndarray, flips: np.ndarray, priced: Any, expected: Any, floor: float) -> None:
        chosen = reprlib.repr(flips.tolist())
        what = f"gives {priced} for the flips {chosen} of {shown_set(self.instance, bits)}"
        value = self._call(self._state, "reset", bits)
        if not self._agree(self._call(self._state, "price", bits, flips, value, -math.inf), expected):
            self._refuse(
                "price", what, expected, " Do several flips act on each other?" if len(flips) > 1 else ""
            )
        if (
            not self._agree(self._call(self._state, "price", bits, flips, value, floor), expected)
            and floor > -math.inf
        ):
            self._refuse(
                "price",
                f"{what} with the floor {floor}",
                expected,
                " It may be inexact only below the floor, and not at it. Leave a margin for rounding.",
            )
        self._call(
            self._other, "reset", 1 - bits if self._allows(bits == 0) else self._sets[0].astype(np.uint8)
        )
        if not self._agree(self._call(self._state, "price", bits, flips, value, -math.inf), expected):
            cause = " Does price change the tables, or do two states share them? Make new ones for each."
            self._refuse("price", what, expected, cause)
        cause = " It is right after reset, so flip does not keep the tables true, or price changes them."
        self._refuse("flip", f"is followed by a price that {what}", expected, cause)

    def _check_cost(self, bits: np.ndarray, flips: np.ndarray, offspring: np.ndarray) -> None:
        function: Any = self.instance.cost
        cost, expected = (
            self._call(self._state, "cost", bits, flips, int(bits.sum())),
            function(offspring.view(bool)),
        )
        if not math.isclose(cost, expected, abs_tol=ROUNDING * self.instance.cost_unit):
            self._refuse("cost", f"gives {cost} for {shown_set(self.instance, offspring)}", expected)

    def _any_sample(self) -> np.ndarray:
        return self._sets[int(self._rng.integers(len(self._sets)))]

    def _scored(self, bits: np.ndarray) -> Any:
        value = number_of(self.instance.function(bits.astype(bool)))
        if (values := self._values) is not None and math.isfinite(value) and self.maker.dtype is np.float64:
            values.append(value)
            if self.tolerance or value % 1 or abs(value) > 2**53:
                self.tolerance = SUM_ERROR * max(map(abs, values))
        return value

    def _agree(self, value: Any, expected: Any) -> bool:
        return bool(value == expected or abs(value - expected) <= self.tolerance)

    def _call(self, state: Any, name: str, *arguments: Any) -> Any:
        try:
            return compiled_for(getattr(type(state), name), classes_in(state), name == "reset")(
                state, *arguments
            )
        except Exception as error:
            if cause := self.maker.explain(error):
                raise HeavytailError(cause) from error
            raise

    def _refuse(self, method: str, what: str, expected: Any, advice: str = "") -> None:
        raise HeavytailError(
            f"{self.maker.place_of(method)} {what}, and the function gives {expected}.{advice}"
        )
