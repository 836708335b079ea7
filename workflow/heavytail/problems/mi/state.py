"""Mutual information under |S| ≤ k as the algorithms see it, with the plain formula's decisions."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel
from heavytail.compiling.instructions import call_python, handle
from heavytail.problems.interface import Instance, size_after
from heavytail.problems.mi.plain import MutualInformation
from heavytail.problems.mi.pricing import Workspace, price, workspace
from heavytail.problems.mi.sweep import TIE, Sweep, Swept, try_flip

RESET, SETTLE, FLIP = 0, 1, 2


class InformationState(NamedTuple):
    """An infeasible set is priced by its size alone. The matrices follow only a feasible set."""

    swept: Swept
    work: Workspace
    k: int
    excess: np.ndarray  # [1]: |S| − k
    request: np.ndarray  # the flips or the set that `sweep` is asked about
    sweep: np.ndarray  # a handle on `_answer`, for what needs LAPACK

    def reset(self, bits: np.ndarray) -> float:
        self.excess[0] = -self.k
        for bit in bits:
            self.excess[0] += bit
        return float(-self.excess[0]) if self.excess[0] > 0 else self.sweep_on(bits, self.request[:0])

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        excess = size_after(bits, flips, self.excess[0])
        if excess > 0:
            return float(-excess)
        if len(flips) == 0:
            return value
        if self.excess[0] > 0:
            return self.sweep_on(bits, flips)
        fitness = price(self.swept, self.work, flips, value, float(floor))
        return max(self.ask(SETTLE, flips, value, floor) if math.isnan(fitness) else fitness, 0.0)

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        was_infeasible = self.excess[0] > 0
        self.excess[0] = size_after(bits, flips, self.excess[0])
        if self.excess[0] <= 0:
            if was_infeasible:
                flips = self.request[: _flips_from(self.swept.inside, bits, flips, self.request)]
            if not try_flip(self.swept, flips):
                self.ask(FLIP, flips, 0.0, 0.0)

    def sweep_on(self, bits: np.ndarray, flips: np.ndarray) -> float:
        _copy_flipped(bits, flips, self.swept.inside)
        return max(self.ask(RESET, flips, 0.0, 0.0), 0.0)

    def ask(self, task: int, flips: np.ndarray, value: float, floor: float) -> float:
        for index in range(len(flips)):
            self.request[index] = flips[index]
        return call_python(self.sweep, task, len(flips), value, floor)


@kernel(allocates=False)
def _copy_flipped(bits: np.ndarray, flips: np.ndarray, copy: np.ndarray) -> None:
    for position in range(len(bits)):
        copy[position] = bits[position]
    for position in flips:
        copy[position] ^= 1


@kernel(allocates=False)
def _flips_from(swept_on: np.ndarray, bits: np.ndarray, flips: np.ndarray, listed: np.ndarray) -> int:
    """Fill `listed` with the flips from the swept set to the offspring, and return their number."""
    _copy_flipped(bits, flips, listed)
    count = 0
    for position in range(len(bits)):
        if listed[position] != swept_on[position]:
            listed[count] = position
            count += 1
    return count


def _answer(
    sweep: Sweep, request: np.ndarray, task: float, count: float, value: float, floor: float
) -> float:
    if task == RESET:
        return sweep.reset(sweep.state.inside)
    if task == SETTLE:
        return sweep.settle(request[: int(count)], value, floor)
    sweep.flip(request[: int(count)])
    return 0.0


def _new_state(information: MutualInformation, k: int) -> InformationState:
    sweep, request = Sweep(information), np.zeros(information.n, np.uint32)
    answer = handle(partial(_answer, sweep, request))
    return InformationState(sweep.state, workspace(information.n), k, np.zeros(1, np.int64), request, answer)


def mi_instance(information: MutualInformation, k: int) -> Instance:
    state = partial(_new_state, information, k)
    function = information.constrained(k)
    return Instance(
        information.n,
        function,
        state,
        np.float64,
        TIE,
        least_feasible=0.0,
        submodular=True,
        capacity=k,
        least_value=0.0,
    )
