from heavytail import Problem, UniformMatroid


def coverage():
    """Choose four numbers, so that their multiples cover as many of those below 200 as possible."""

    def covered(chosen):
        return len({multiple for number in chosen for multiple in range(0, 200, number)})

    return Problem(covered, range(5, 25), UniformMatroid(4))


def ring_cut():
    return Problem(lambda chosen: sum((vertex + 1) % 40 not in chosen for vertex in chosen), 40)
