"""The theory's problems, and its baselines' source of chance, as the algorithms see them."""

from typing import NamedTuple

import numpy as np

from heavytail.compiling.decorators import returns_array
from heavytail.problems.interface import Instance

_BATCH = 256


class Tabulated(NamedTuple):
    """A function with a value for each of the 2ⁿ sets. Bit v of an index says whether v is in the set."""

    table: np.ndarray
    here: np.ndarray

    def reset(self, bits: np.ndarray) -> float:
        self.here[0] = 0
        for element in range(len(bits)):
            self.here[0] |= np.int64(bits[element]) << element
        return self.table[self.here[0]]

    def price(self, bits: np.ndarray, flips: np.ndarray, value: float, floor: float) -> float:
        return self.table[self.index_after(flips)]

    def flip(self, bits: np.ndarray, flips: np.ndarray) -> None:
        self.here[0] = self.index_after(flips)

    def index_after(self, flips: np.ndarray) -> int:
        index = self.here[0]
        for element in flips:
            index ^= 1 << np.int64(element)
        return index


def tabulated(table: np.ndarray) -> Instance:
    """Of a table whose negative entries are penalties."""
    powers = 1 << np.arange(len(table).bit_length() - 1)
    state = Tabulated(table, np.zeros(1, np.int64))
    return Instance(
        len(powers),
        lambda bits: table[bits @ powers],
        lambda: state._replace(here=state.here.copy()),
        np.float64,
        least_feasible=0.0,
    )


class Coins(NamedTuple):
    """A `Chance` that tosses a coin for each element, 256 sets ahead, as the baselines' seeds require."""

    random: np.random.Generator
    tosses: np.ndarray  # [uniform sets or mutations at rate 1/n, set, element]
    used: np.ndarray
    flips: np.ndarray

    @returns_array
    def random_set(self) -> np.ndarray:
        return self.tosses[0, self.next_row(0, 0.5)]

    @returns_array
    def first_set(self) -> np.ndarray:
        return self.random_set()

    @returns_array
    def mutation(self) -> np.ndarray:
        row, count = self.next_row(1, 1 / len(self.flips)), 0
        for element in range(len(self.flips)):
            self.flips[count] = element
            count += self.tosses[1, row, element]
        return self.flips[:count]

    def uniform(self) -> float:
        return self.random.random()

    def next_row(self, kind: int, rate: float) -> int:
        if self.used[kind] % _BATCH == 0:
            for row in range(_BATCH):
                for element in range(len(self.flips)):
                    self.tosses[kind, row, element] = self.random.random() < rate
        self.used[kind] += 1
        return (self.used[kind] - 1) % _BATCH


def coins(stream: np.ndarray, n: int) -> Coins:
    tosses = np.empty((2, _BATCH, n), np.uint8)
    return Coins(np.random.default_rng(stream), tosses, np.zeros(2, np.int64), np.empty(n, np.uint32))
