from typing import NamedTuple

import numpy as np

from heavytail import Problem, UniformMatroid, instance


def coverage():
    """Choose four numbers, so that their multiples cover as many of those below 200 as possible."""

    def covered(chosen):
        return len({multiple for number in chosen for multiple in range(0, 200, number)})

    return Problem(covered, range(5, 25), UniformMatroid(4))


def ring_cut():
    return Problem(lambda chosen: sum((vertex + 1) % 40 not in chosen for vertex in chosen), 40)


class Linear(NamedTuple):
    weights: np.ndarray

    def reset(self, bits):
        return (self.weights * bits).sum()

    def price(self, bits, flips, value, floor):
        for element in flips:
            value += -self.weights[element] if bits[element] else self.weights[element]
        return value

    def flip(self, bits, flips):
        pass


def weighted_ones():
    weights = np.random.default_rng().integers(1, 100, 30)
    return Problem(lambda bits: weights @ bits, 30, data=(), least_value=0, state=lambda: Linear(weights))


def multiples():
    return instance("coverage", {number: range(0, 200, number) for number in range(5, 25)})
