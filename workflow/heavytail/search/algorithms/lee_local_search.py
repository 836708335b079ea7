"""The local search of Lee, Mirrokni, Nagarajan and Sviridenko, for symmetric functions under a matroid.

From the best single element, it removes, adds or swaps elements while that gains a factor above 1 +
`epsilon`/n² (the paper's Definition 5).
"""

import numpy as np

from heavytail.compiling.decorators import helper
from heavytail.search.local import improves, one_flip_improves, start_at_best_single
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm()
def lee_local_search(walker: Walker, chance: Chance, epsilon: float = 0.1) -> None:
    start_at_best_single(walker)
    while (
        one_flip_improves(walker, 1, epsilon)
        or one_flip_improves(walker, 0, epsilon)
        or _swap_improves(walker, epsilon)
    ):
        pass


@helper
def _swap_improves(walker: Walker, epsilon: float) -> bool:
    inside = np.flatnonzero(walker.bits)
    for new in np.flatnonzero(walker.bits == 0):
        for old in inside:
            if not walker.remains():
                return False
            if improves(walker, np.array([old, new], np.uint32), epsilon):
                return True
    return False
