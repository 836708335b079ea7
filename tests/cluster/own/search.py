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
