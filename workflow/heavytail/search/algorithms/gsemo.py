"""GSEMO: keep the sets that no other beats in both fitness and cost, and mutate a uniform one of them.

Where the problem has no costs, a set's cost is its size.
"""

from heavytail.compiling.decorators import allocation_free
from heavytail.search.front import Front, enlarged, front_of
from heavytail.search.mutation import Chance
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm(operator="unif_1_plain", jumps=True)
def gsemo(walker: Walker, chance: Chance) -> None:
    walker.start(chance.first_set())
    front = front_of(walker)
    while walker.remains():
        front = enlarged(front)
        _evolve(walker, chance, front)


@allocation_free
def _evolve(walker: Walker, chance: Chance, front: Front) -> None:
    """Until the run ends, or the front needs more room."""
    while walker.remains() and not front.is_full():
        flips = chance.mutation()
        front.visit(walker, int(chance.uniform() * front.size()))
        cost = float(walker.cost_after(flips))
        rival = front.fittest_within(cost)
        value = walker.evaluate(flips, front.fitness_of(rival))
        if not front.beats(rival, value, cost):
            front.drop_no_better_than(value, cost)
            front.add(flips, value, cost)
