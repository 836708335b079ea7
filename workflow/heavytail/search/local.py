"""The steps that the local searches share."""

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.search.exact import exact
from heavytail.search.walker import Walker


@helper
def start_at_best_single(walker: Walker) -> None:
    """Evaluate each set of one element, and go to the best: the last, of equals."""
    n = len(walker.bits)
    first, flips = np.zeros(n, np.uint8), np.zeros(2, np.uint32)
    first[0] = 1
    best, chosen = walker.start(first), 0
    for element in range(1, n):
        if not walker.remains():
            break
        flips[1] = element
        value = walker.evaluate(flips, best)
        if value >= best:
            best, chosen = value, element
    if chosen:
        flips[1] = chosen
        walker.move(flips, best)


@helper
def improves(walker: Walker, flips: np.ndarray, epsilon: float) -> bool:
    """Evaluate a move, and take it if it gains a factor above 1 + ε/n²."""
    if not walker.remains():
        return False
    current = walker.fitness()
    value = walker.evaluate(flips, current)
    if value > current and value > current + abs(current) * exact(epsilon) / len(walker.bits) ** 2:
        walker.move(flips, value)
        return True
    return False


@helper
def one_flip_improves(walker: Walker, side: int, epsilon: float) -> bool:
    """Take the first improving removal (side 1) or addition (side 0), if there is one."""
    flips = np.zeros(1, np.uint32)
    for element in range(len(walker.bits)):
        flips[0] = element
        if walker.bits[element] == side and improves(walker, flips, epsilon):
            return True
    return False
