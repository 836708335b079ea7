"""Runs in which the algorithm sees one function, and the results go by another."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import made_in_python
from heavytail.search.contract import cost, raised_by, recall
from heavytail.search.walker import Walker


@made_in_python
class Judged(NamedTuple):
    """The state that the algorithm sees. The judge follows each of its steps, and has the run's ledger."""

    shown: Any
    judge: Walker

    def reset(self, bits: np.ndarray) -> Any:
        self.judge.start(bits)
        return self.shown.reset(bits)

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        self.judge.evaluate(flips, self.judge.ledger.best[0])
        return self.shown.price(bits, flips, value, floor)

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        judge = self.judge
        judge.move(flips, recall(judge.state, judge.bits, flips, judge.value[0]))
        self.shown.flip(bits, flips)

    def recall(self, bits: np.ndarray, flips: np.ndarray, value: Any) -> Any:
        return recall(self.shown, bits, flips, value)

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        return cost(self.shown, bits, flips, size)

    def raised_by(self, element: int, raised: np.ndarray) -> int:
        return raised_by(self.shown, element, raised)
