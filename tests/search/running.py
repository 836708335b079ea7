from heavytail.search.engine import Engine
from heavytail.search.rng import stream
from heavytail.search.solvers import solver


def run_ea(instance, operator, random, evaluations, goal=None):
    return Engine(instance, solver(None, operator), evaluations, goal).run(random)


def run(instance, algorithm, evaluations, seed=1):
    """One run, checked against the instance's plain function."""
    engine = Engine(instance, solver(algorithm), evaluations)
    return engine.checked(engine.run(stream(seed)))
