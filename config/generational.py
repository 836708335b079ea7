# The (1+λ) GSEMO of Ye and others, for the study in runtimes.yaml.
from heavytail import compiled


@compiled
def generational_gsemo(problem, rng, offspring=10):
    problem.start(problem.first_set())
    problem.keep()
    while problem.remains():
        parents = problem.members()
        for _ in range(offspring):
            problem.go_to(parents[rng.integers(0, len(parents))])
            flips = problem.mutation()
            problem.move(flips, problem.evaluate(flips))
            problem.keep()
        problem.drop_dominated()
