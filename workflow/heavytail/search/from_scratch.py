"""What stands in for the state of a problem that has none. Algorithms then run in Python."""

from typing import Any, NamedTuple

import numpy as np

from heavytail.compiling.decorators import classes_in
from heavytail.search.contract import Instance, size_after

REMEMBERED = 10**6  # sets, which take about 100 MB


class FromScratch(NamedTuple):
    instance: Instance

    def reset(self, bits: np.ndarray) -> Any:
        return self.instance.function(bits.astype(bool))

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        return self.instance.function(_offspring(bits, flips))

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        pass

    def cost(self, bits: np.ndarray, flips: np.ndarray, size: int) -> float:
        cost = self.instance.cost
        return cost(_offspring(bits, flips)) if cost else size_after(bits, flips, size)


class Remembering(FromScratch):
    """Checks the value that an algorithm hands to `move` without a further call of a slow function."""

    def __init__(self, instance: Instance) -> None:
        self.values: dict[int, Any] = {}  # by the hash of each set

    def reset(self, bits: np.ndarray) -> Any:
        return self._evaluate(bits.astype(bool))

    def price(self, bits: np.ndarray, flips: np.ndarray, value: Any, floor: Any) -> Any:
        return self._evaluate(_offspring(bits, flips))

    def recall(self, bits: np.ndarray, flips: np.ndarray, value: Any) -> Any:
        known = self.values.get(hash((inside := _offspring(bits, flips)).tobytes()))
        return self._evaluate(inside) if known is None else known

    def _evaluate(self, inside: np.ndarray) -> Any:
        if len(self.values) == REMEMBERED:
            self.values.clear()
        self.values[hash(inside.tobytes())] = value = self.instance.function(inside)
        return value


def is_compiled(state: Any) -> bool:
    """Whether kernels can take this state, which may be wrapped around others."""
    return not any(issubclass(cls, FromScratch) for cls in classes_in(state))


def _offspring(bits: np.ndarray, flips: np.ndarray) -> np.ndarray:
    inside = bits.astype(bool)
    inside[flips] ^= True
    return inside
