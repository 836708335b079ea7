from heavytail import compiled


def restarts(problem, rng):
    """Try each bit once, and then start again from a random set."""
    while True:
        bits = rng.random(problem.n) < 0.5
        best = problem(bits)
        for element in rng.permutation(problem.n):
            bits[element] ^= True
            if (value := problem(bits)) >= best:
                best = value
            else:
                bits[element] ^= True


@compiled
def at_most(problem, rng, most=1):
    """Flip up to `most` bits at a time."""
    problem.start(problem.first_set())
    while problem.remains():
        flips = problem.positions(rng.integers(1, most + 1))
        value = problem.evaluate(flips)
        if value >= problem.fitness():
            problem.move(flips, value)
            problem.record("flips", len(flips))
