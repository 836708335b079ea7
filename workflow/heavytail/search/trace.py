"""The evaluations at which a run improved, and the values that it reached."""

import math
from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import kernel

CAPACITY = 2**14
_ROUNDING = 1e-14  # of a value, by which it may fall short of the multiple that it stands for


class Trace(NamedTuple):
    """Every improvement, while they fit. Past that, the last one and the first to reach each multiple of
    `spacing`, so the time to hit any such multiple stays exact. The spacing doubles as needed. It is a power
    of two times the values' common step, and so does not depend on their unit.
    """

    evaluations: np.ndarray
    reached: np.ndarray
    length: np.ndarray  # of the entries that stay
    end: np.ndarray  # one more, if the last is there only until the next
    spacing: np.ndarray  # 0 while nothing is left out
    next_multiple: np.ndarray  # above the last value

    def add(self, evaluation: int, value: Any) -> None:
        while self.length[0] == CAPACITY:
            self.thin()
        self.append(evaluation, value)

    def append(self, evaluation: int, value: Any) -> None:
        at, spacing = np.uint64(self.length[0]), self.spacing[0]
        self.evaluations[at], self.reached[at] = evaluation, value
        self.length[0] += value >= self.next_multiple[0]
        self.end[0] = at + np.uint64(1)
        if spacing:
            slack = min(_ROUNDING * (abs(value) + spacing), spacing / 4)
            self.next_multiple[0] = (np.floor((value + slack) / spacing) + 1) * spacing - slack

    def correct_last(self, value: Any) -> None:
        self.reached[self.end[0] - 1] = value

    def thin(self) -> None:
        if not self.spacing[0]:
            step = _common_step(self.reached)
            rise = np.rint((self.reached[-1] - self.reached[1]) / step * 2**20) / 2**20
            self.spacing[0] = step * 2.0 ** math.floor(math.log2(rise / CAPACITY))
        self.spacing[0] *= 2
        self.length[0], self.next_multiple[0] = 0, -np.inf
        for index in range(CAPACITY):
            self.append(self.evaluations[index], self.reached[index])

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        return self.evaluations[: self.end[0]], self.reached[: self.end[0]]


@kernel(allocates=False)
def _common_step(reached: np.ndarray) -> float:
    """The largest number of which the later half of these rising values are multiples; 1 if there is none."""
    last, step = float(reached[-1]), 0.0
    noise = 10 * _ROUNDING * max(abs(last), abs(float(reached[len(reached) // 2])))
    for index in range(len(reached) // 2, len(reached) - 1):
        rise = float(reached[index + 1]) - float(reached[index])
        while rise > 1000 * noise:  # Euclid's algorithm
            step, rise = rise, abs(step - np.rint(step / rise) * rise)
    if step == 0:
        return 1.0
    for index in range(len(reached) - 2, len(reached) // 2, -1):  # a longer rise measures it more exactly
        rise = last - float(reached[index])
        if rise > step / 2:
            step = rise / np.rint(rise / step)
    count = np.rint(last / step)
    if step < 1e6 * noise or abs(last / step - count) > 1e-5:
        return 1.0
    return last / count if count else step


class WholeTrace(list[tuple[int, Any]]):
    """Every improvement of a run in Python, whose values may be of any type."""

    spacing = (0.0,)

    def add(self, evaluation: int, value: Any) -> None:
        self.append((evaluation, value))

    def correct_last(self, value: Any) -> None:
        self[-1] = self[-1][0], value

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        return np.array([step for step, _ in self], np.int64), np.array([value for _, value in self], object)


def empty_trace(dtype: type) -> Any:
    if dtype is object:
        return WholeTrace()
    return Trace(
        np.empty(CAPACITY, np.int64),
        np.empty(CAPACITY, dtype),
        *np.zeros((2, 1), np.int64),
        *np.array([[0], [-np.inf]]),
    )
