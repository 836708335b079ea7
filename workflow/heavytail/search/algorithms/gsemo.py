"""GSEMO: keep the sets that no other beats in both fitness and cost, and mutate a uniform one of them.

Where the problem has no costs, a set's cost is its size.
"""

from heavytail.search.mutation import Chance
from heavytail.search.population import Population
from heavytail.search.solvers import algorithm
from heavytail.search.walker import Walker


@algorithm(operator="unif_1_plain", allocates=False, jumps=True, keeps_sets=True)
def gsemo(walker: Walker, chance: Chance, population: Population) -> None:
    value, flips = walker.start(chance.first_set()), population.flips[:0]
    population.start_from(walker.bits)
    population.add(flips, value, float(walker.cost_after(flips)))
    population.drop_dominated()
    walker.record("population size", population.size[0])
    while walker.remains():
        flips = chance.mutation()
        population.visit(walker, population.by_age[int(chance.uniform() * population.size[0])])
        cost = float(walker.cost_after(flips))
        rival = population.fittest_within(cost)
        value = walker.evaluate(flips, population.fitness_of(rival))
        if not population.dominates(rival, value, cost, cost):
            population.add(flips, value, cost)
            population.drop_dominated()
            walker.record("population size", population.size[0])
